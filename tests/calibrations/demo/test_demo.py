"""The sample lab is built once, by the real command, beside a real lab and after a run that was killed."""

import json
import re
from datetime import date, timedelta
from types import SimpleNamespace
from urllib.request import urlopen

import pytest
from django.core.management import CommandError, call_command

from calibrations.demo.people import LOGINS, PASSWORD
from calibrations.demo.story import CERTIFICATES
from calibrations.documents.kinds import Kind
from calibrations.procedures import PROCEDURES
from tests.installation import Installation

REAL_LAB = b"not for the demo to open"


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    (folder / "lab.sqlite3").write_bytes(REAL_LAB)
    site = Installation(folder, DATABASE_URL=f"sqlite:///{folder / 'lab.sqlite3'}")
    with site.start("demo", "--no-serve") as interrupted:
        first = next((line for line in interrupted.stdout if f"1/{CERTIFICATES}" in line), None)
        interrupted.kill()
    assert first
    with site.start("demo", "--no-serve") as process:
        output, _ = process.communicate()
    assert process.returncode == 0, output
    survey = Installation(folder, WEIGHLAB_DEMO="true").python(
        "from tests.calibrations.demo.survey import survey; survey()"
    )
    return SimpleNamespace(site=site, output=output, **json.loads(survey.splitlines()[-1]))


@pytest.mark.process
def test_the_sample_lab(demo):
    """One test, so that parallel workers do not each build a lab."""
    check_files(demo)
    check_certificates(demo)
    check_history(demo)
    check_open_jobs(demo)
    check_statistics(demo)
    check_control_charts(demo)
    check_home_pages(demo)
    check_it_is_served_as_it_stands(demo)


def check_files(demo):
    assert f"{CERTIFICATES}/{CERTIFICATES}" in demo.output
    assert len(demo.certificates) == CERTIFICATES
    assert (demo.site.folder / "lab.sqlite3").read_bytes() == REAL_LAB
    assert not list(demo.site.folder.glob("*unfinished*"))


def check_certificates(demo):
    issued = demo.certificates
    assert all(each["is_pdf"] for each in issued)
    assert {each["procedure"] for each in issued} == set(PROCEDURES)
    assert set(demo.kinds) == {procedure.kind.id for procedure in PROCEDURES.values()}
    assert {each["kind"] for each in issued} == set(Kind)
    assert {each["status"] for each in issued} == {"valid", "replaced", "withdrawn"}
    adjusted = [each for each in issued if len(each["records"]) == 2]
    assert [each["pages"] for each in adjusted if each["procedure"] == "jjf1247-2010"] == [4]
    records = json.dumps([each["records"] for each in issued])
    assert all(f'"{key}": ' in records for key in ("void", "deviations", "substitution", "components"))
    assert {result["floored"] for each in issued for result in each["results"]} == {True, False}
    stated = {result.get("conformity") for each in issued for result in each["results"]}
    assert stated == {None, "pass", "conditional-pass"}
    assert demo.seal
    assert max(each["size"] for each in issued) < 180_000
    assert all("standards" in each["letterhead"] for each in issued if each["kind"] != Kind.CALIBRATION)
    assert {"marks" in each["letterhead"] for each in issued} == {True, False}
    owners = {("Job", True), ("Job", False), ("Instrument", False), ("StandardCertificate", False)}
    assert set(map(tuple, demo.attachments)) == owners


def check_history(demo):
    days = [each["issued_on"] for each in demo.certificates]
    assert days == sorted(days)
    assert date.fromisoformat(days[0]) < date.fromisoformat(demo.today) - timedelta(3 * 365)
    assert all(each["days"] == [each["issued_on"]] for each in demo.certificates)
    assert demo.earlier_files == 4
    assert min(demo.standards) > 3
    first, second, before, after, later = demo.drift
    assert first < second < before
    assert after < later < before


def check_open_jobs(demo):
    assert {job["state"] for job in demo.jobs} == {"draft", "submitted", "checked", "cancelled"}
    drafts = [job for job in demo.jobs if job["state"] == "draft"]
    assert {(job["has_results"], job["complete"]) for job in drafts} == {
        (False, False),
        (True, False),
        (True, True),
    }
    assert {job["state"] for job in demo.jobs if job["changed_since"]} == {"draft", "submitted"}
    assert all(job["complete"] for job in demo.jobs if job["state"] in ("submitted", "checked"))
    assert {job["state"] for job in demo.jobs if job["carried"]} == {"draft", "submitted"}
    stories = [job["story"] for job in demo.jobs if job["state"] == "submitted"]
    assert ["replaced", "recent"] in stories
    assert [] in stories
    assert not any("same" in each["story"] for each in (*demo.jobs, *demo.certificates))
    assert any(job["k_too_small"] for job in demo.jobs)
    assert demo.orders == ["accepted", "cancelled", "declined", "done", "in-hand", "requested", "withdrawn"]


def check_statistics(demo):
    counts = demo.statistics
    assert 0 < counts["passed_as_found"] < counts["passed"] < counts["verifications"]
    assert all(
        counts[key] for key in ("left_out", "within_7_days", "within_14_days", "in_date", "not_in_date")
    )
    assert len(demo.districts) > 1 and all(demo.districts)


def check_control_charts(demo):
    assert demo.control_charts == [4, 12]
    assert 'id="due-checks"' in demo.homes["technician"]
    assert 'id="checks-to-confirm"' in demo.homes["reviewer"]


def check_home_pages(demo):
    sections = ("returned", "drafts", "submitted", "due", "overdue", "expiring", "visits", "requests")
    assert all(f'id="{name}"' in demo.homes["technician"] for name in sections)
    assert all(clash in demo.homes["technician"] for clash in ("Booked twice", "is valid only until"))
    assert all('id="to-review"' in demo.homes[login] for login in ("reviewer", "reviewer2"))
    assert 'id="tasks"' not in demo.homes["manager"]
    assert len(set(re.findall(r"/portal/certificates/(\d+)/", demo.homes["customer"]))) > 3


def check_it_is_served_as_it_stands(demo):
    with demo.site.start("demo", "--port", "0") as process:
        try:
            said = "".join(process.stdout.readline() for _ in range(3 + len(LOGINS)))
            with urlopen(re.search(r"http://127\.0\.0\.1:\d+", said)[0] + "/login/") as page:
                assert 'name="password"' in page.read().decode()
        finally:
            process.terminate()
    assert "Creating" not in said
    assert all(word in said for word in (*LOGINS, PASSWORD, "start afresh"))


def test_it_refuses_a_real_labs_settings():
    with pytest.raises(CommandError, match="real lab's settings"):
        call_command("demo", "--no-serve")
