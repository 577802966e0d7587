import math
import os
import subprocess
import sys
from decimal import Decimal
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from calibrations.metrology import budget, rounding
from calibrations.metrology.weights import MPE
from calibrations.procedures import cg18, evaluate
from calibrations.procedures.common import model, runs
from calibrations.procedures.common.model import STEPS
from calibrations.validation.report import validate
from tests.calibrations.certificates.factories import text_of
from tests.calibrations.procedures.records import published
from tests.people import logged_in

# Procedure, place, printed and right: each figure that a source is known to have wrong.
MISPRINTS = {
    ("cg18-4", "H2/A", "3.369 g", "3.373 g"),
    ("cg18-4", "H2/A", "7.926 g", "7.933 g"),
    ("cg18-4", "H2/A", "10.266 g", "10.284 g"),
    ("cg18-4", "H2/A", "12.254 g", "12.158 g"),
    ("cg18-4", "H3", "14.60 kg", "14.61 kg"),
    ("cg18-4", "H3", "29 kg", "30 kg"),
    ("cg18-4", "H3", "15.64 kg", "15.65 kg"),
    ("cg18-4", "H3", "22.79 kg", "22.81 kg"),
    ("cg18-4", "H3", "23.85 kg", "23.88 kg"),
    ("jjf1247-2010", "C.4.1", "0.70 kg", "0.69 kg"),
    ("jjf1247-2010", "C.4.2", "0.68 %", "0.69 %"),
    ("jjf1212-2008", "3.2–3.4", "105 kg", "104 kg"),
    ("jjf1212-2008", "3.2.1", "1.0 e", "1.5 e"),
    ("jjf1212-2008", "Table 1", "0.3 kg", "0.58 kg"),
    ("jjf1212-2008", "Table 2", "6.9 kg", "6.8 kg"),
    ("jjf1212-2008", "Table 2", "48 kg", "49 kg"),
    ("jjf1212-2008", "Table 2", "96 kg", "99 kg"),
    ("jjg907-2006", "2.2.1", "(A − Aref) / Aref − 1", "0.70 %"),
    ("jjg907-2006", "3.1", "2.94 kg", "4.13 kg"),
    ("jjg907-2006", "3.1", "0.93 kg", "1.31 kg"),
    ("jjg907-2006", "3.1", "1.27 kg", "1.57 kg"),
    ("jjg907-2006", "3.1", "2.5 kg", "3.1 kg"),
    ("jjg907-2006", "3.2", "0.13 kg", "0.12 %"),
    ("jjg907-2006", "3.2", "0.07 kg", "0.07 %"),
    ("jjg907-2006", "3.2", "0.06 kg", "0.06 %"),
    ("jjg907-2006", "3.2", "0.26 kg", "0.25 %"),
    ("jjg907-2006", "3.2", "0.14 kg", "0.14 %"),
    ("jjg907-2006", "3.2", "0.12 kg", "0.12 %"),
    ("jjg781-2002", "4–7", "5.4 kg", "5.3 kg"),
    ("test-load", "C.5", "7.5 g", "75 g"),
    ("test-load", "C.5", "8.0 g", "75.2 g"),
    ("test-load", "C.5", "11.0 g", "75.6 g"),
    ("test-load", "C.5", "22 g", "151 g"),
    ("test-load", "C.5", "0.02 kg", "0.15 kg"),
}
FAULTS = {
    "coverage factor": lambda patch: patch.setattr(budget, "COVERAGE_FACTOR", 1.96),
    "range coefficient": lambda patch: patch.setitem(budget.RANGE_METHOD, 3, (1.70, 1.8)),
    "MPE of a weight": lambda patch: patch.setitem(MPE, ("M1", Decimal(1000)), Decimal("0.051")),
    "step of a reading": lambda patch: patch.setitem(STEPS, "fine", Decimal("0.1")),
    "rounding of U": lambda patch: patch.setattr(rounding, "LEAST_KEPT", 0),
    "worst run": lambda patch: patch.setattr(runs, "largest_error", lambda *_: runs.Fraction(0)),
    "changeover point": lambda patch: patch.setattr(model, "before_rounding", lambda shown, d, added: shown),
    "a crash": lambda patch: patch.setattr(runs, "spread", None),
    "not a number": lambda patch: patch.setattr(budget, "ROOT_3", math.nan),
}


def test_every_figure_agrees_and_every_misprint_is_shown_with_its_reason():
    report = validate()
    assert [check for check in report.checks if not check.agrees] == []
    assert {
        (section.procedure.id, str(case.place), check.printed, check.right)
        for section in report.sections
        for case, checks in section.cases
        for check in checks
        if check.right and check.figure.reason
    } == MISPRINTS
    assert report.conclusion.en.startswith("All 200 figures agree: 166 with the printed value, and 34 with")
    assert "JJF 1212—2023" in report.scope[-1].en


@pytest.mark.parametrize("fault", FAULTS)
def test_a_broken_computation_fails_the_command(fault, monkeypatch):
    FAULTS[fault](monkeypatch)
    output = StringIO()
    with pytest.raises(CommandError, match=r"[1-9]\d* of 200 figures disagree") as failure:
        call_command("validate", stdout=output)
    assert failure.value.returncode == 1
    assert "Disagrees" in output.getvalue()


def test_the_worked_example_of_r_76_rests_on_the_correction_for_zero(monkeypatch):
    def of_r_76():
        [section] = [each for each in validate().sections if each.procedure.id == "jjg539-2016"]
        return [(check.computed, check.agrees) for _case, checks in section.cases for check in checks]

    assert of_r_76() == [("1001.00 g", True), ("1.00 g", True), ("0.500 g", True)]
    monkeypatch.setattr(model, "corrected_error", lambda error, zero: error + zero)
    assert of_r_76()[-1] == ("1.500 g", False)


def test_example_h2a_gives_the_guides_figures_with_its_drift(monkeypatch):
    whole = cg18.model.u_drift
    monkeypatch.setattr(cg18.model, "u_drift", lambda mpe: whole(mpe / 2))
    results = evaluate(published("cg18-h2a")).results
    in_grams = [1000 * results[f"static/{load}"].U for load in (0, 10, 20, 40)]
    assert in_grams == pytest.approx([3.120, 3.369, 7.926, 10.266], abs=0.0006)


def test_reproducing_a_misprint_is_a_disagreement(monkeypatch):
    monkeypatch.setattr(budget, "COVERAGE_FACTOR", 1)
    (check,) = [check for check in validate().checks if check.right == "0.58 kg"]
    assert (round(check.value, 1), check.printed, check.agrees) == (Decimal("0.3"), "0.3 kg", False)


@pytest.mark.process
def test_the_command_needs_no_database_and_writes_the_pdf(tmp_path):
    absent = tmp_path / "absent" / "lab.sqlite3"
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "weighlab.settings",
        "DATABASE_URL": f"sqlite:///{absent}",
        "WEIGHLAB_DATA": str(tmp_path),
        "PYTHONIOENCODING": "ascii",
    }
    command = [sys.executable, settings.ASSET_DIR / "manage.py", "validate", "--pdf", tmp_path / "report.pdf"]
    run = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "printed 2.94 kg, computed 4.1312 kg" in run.stdout
    text = text_of((tmp_path / "report.pdf").read_bytes())
    for words in (
        "软件确认报告",
        "All 200 figures agree",
        f"Weighlab {validate().version}",
        "Validated by",
        "4.1312",
    ):
        assert words in text


@pytest.mark.process
def test_a_failed_validation_still_writes_its_pdf(tmp_path, monkeypatch):
    FAULTS["a crash"](monkeypatch)
    with pytest.raises(CommandError, match="disagree"):
        call_command("validate", pdf=tmp_path / "report.pdf", stdout=StringIO())
    text = text_of((tmp_path / "report.pdf").read_bytes())
    assert "figures disagree" in text and "TypeError" in text


@pytest.mark.usefixtures("unprinted")
def test_a_pdf_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(CommandError, match="No such file or directory"):
        call_command("validate", pdf=tmp_path / "absent" / "report.pdf", stdout=StringIO())


@pytest.mark.process
def test_the_page_and_its_pdf(technician, monkeypatch):
    client = logged_in(technician)
    page = client.get("/validation/").text
    assert "All 200 figures agree" in page and "The three weighings of the reference car" in page
    assert "ten readings give s = 4.13 kg" in page and "Disagrees" not in page
    assert "示例计量测试所" in text_of(b"".join(client.get("/validation/report.pdf").streaming_content))
    FAULTS["coverage factor"](monkeypatch)
    assert "figures disagree" in client.get("/validation/").text
