from dataclasses import replace
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.models import Certificate
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.workflow import Refused
from calibrations.lab_settings import procedure_settings
from calibrations.models import ProcedureSettings
from calibrations.procedures import PROCEDURES, evaluate
from calibrations.procedures.corrections import impossibilities
from tests.calibrations.certificates.factories import enter_measurement_standard
from tests.calibrations.jobs.factories import draft_job, submit, submitted_job
from tests.people import make_user
from weighlab.lab import audit
from weighlab.models import AuditEntry, Lab
from weighlab.text import InputError

MINE, ROAD, RAIL, LOADS = "jjf1247-2010", "jjg907-2006", "jjg781-2002", "test-load"
TRUCK = "jjg539-2016"
WIND = {"name": "风", "distribution": "rectangular", "value": "0.5"}


def trail(procedure):
    def english(value):
        return value["en"] if isinstance(value, dict) else value

    entries = audit.entries_about(ProcedureSettings.of(procedure)).reverse()
    return [(english(entry.what), english(entry.old), english(entry.new)) for entry in entries]


def confirm(procedure, manager):
    digest = ProcedureSettings.of(procedure).tables_digest
    procedure_settings.confirm_tables(procedure_id=procedure, user=manager, digest=digest)


def correct(procedure, manager, values):
    procedure_settings.correct_values(procedure_id=procedure, user=manager, values=values)


def approve(job, reviewer):
    return approve_job(job=job, user=reviewer, digest=take_snapshot(job).digest)


@pytest.mark.parametrize(
    ("service", "arguments"),
    [
        (procedure_settings.confirm_tables, {"digest": ""}),
        (procedure_settings.correct_values, {"values": {"validity.months": 6}}),
        (procedure_settings.set_basis, {"basis": "X"}),
        (procedure_settings.set_signatories, {"signatories": []}),
        (procedure_settings.set_cmc, {"entries": []}),
        (procedure_settings.set_components, {"entries": []}),
    ],
)
def test_only_the_manager_decides(service, arguments, lab):
    with pytest.raises(PermissionDenied):
        service(procedure_id=ROAD, user=make_user("both", "technician", "reviewer"), **arguments)


def test_a_verification_is_issued_only_once_its_tables_are_confirmed(
    technician, reviewer, manager, unprinted
):
    job = submitted_job(RAIL, technician)
    enter_measurement_standard(RAIL)
    with pytest.raises(Refused, match="must first confirm"):
        approve(job, reviewer)
    confirm(RAIL, manager)
    confirm(RAIL, manager)
    assert ProcedureSettings.of(RAIL).confirmed_by == manager
    assert trail(RAIL) == [("The tables agree with the lab's copy of the regulation", "No", "Yes")]
    assert approve(job, reviewer).verdict == "pass"


def test_a_confirmation_is_of_the_values_shown(manager):
    shown = ProcedureSettings.of(ROAD).tables_digest
    correct(ROAD, manager, {"mass_classes.1.percent": "0.4"})
    with pytest.raises(InputError, match="has changed since"):
        procedure_settings.confirm_tables(procedure_id=ROAD, user=manager, digest=shown)
    confirm(ROAD, manager)
    correct(ROAD, manager, {"mass_classes.1.percent": "0.40"})
    assert ProcedureSettings.of(ROAD).confirmed_at
    correct(ROAD, manager, {"mass_classes.1.percent": None})
    assert not ProcedureSettings.of(ROAD).confirmed_at
    assert ProcedureSettings.of(ROAD).corrections == {}
    what = "Limits of the total mass · Class 1 · Limit (%)"
    assert [entry[1:] for entry in trail(ROAD)] == [
        ("0.5", "0.4"),
        ("No", "Yes"),
        ("0.4", "0.5"),
        ("Yes", "No"),
    ]
    assert trail(ROAD)[0][0] == what


def test_an_update_that_changes_a_table_ends_the_confirmation(manager, monkeypatch):
    confirm(RAIL, manager)
    record = PROCEDURES[RAIL].record
    *others, last = record.tables
    (row,) = last.rows
    changed = row._replace(facts=(row.facts[0]._replace(value=Decimal(24)),))
    monkeypatch.setattr(record, "tables", (*others, replace(last, rows=(changed,))))
    assert ProcedureSettings.of(RAIL).confirmed_at is None
    confirm(RAIL, manager)
    assert ProcedureSettings.of(RAIL).confirmed_at


def test_a_calibration_that_was_read_in_full_has_nothing_to_confirm_or_correct(manager):
    with pytest.raises(InputError, match="need no confirmation"):
        confirm(MINE, manager)
    with pytest.raises(InputError, match="no such value"):
        correct(MINE, manager, {"dynamic_limits.5.percent": 3})


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_the_tables_as_shipped_hold_no_contradiction(procedure):
    assert list(impossibilities(procedure.tables, procedure.facts)) == []


@pytest.mark.parametrize(
    ("procedure", "key", "value", "cause"),
    [
        (ROAD, "static_limits.1.first_end", 2000, "is 2000, and must be less than .*Second band ends"),
        (ROAD, "control_limits.III.third", "0.9", "must not be more than .* which is 0.9"),
        (ROAD, "axle_classes.A.class_min", 1, "must not be more than"),
        (ROAD, "conditions.temperature_max", -10, "must be less than"),
        (ROAD, "lanes.left", 3, "add up to 11"),
        (RAIL, "counts.loadings", 1, "at least 2"),
        (RAIL, "points.second", 90000, "must be less than"),
        (RAIL, "accuracy.zero", 0, "Limit of the zero error .*greater than zero"),
        (RAIL, "validity.months", "1.5", "whole number"),
        (TRUCK, "loads.repeatability", 50, "50 × Max, and cannot be more than Max"),
        (TRUCK, "loads.rolling_most", "1.2", "1.2 × Max"),
        (TRUCK, "counts.loads", 0, "at least 1, or nothing is tested"),
        (ROAD, "extent.loads", 0, "at least 1"),
        (ROAD, "extent.vehicles", 0, "at least 1"),
        (TRUCK, "substitution.fifth", "0.4", "must not be more than"),
        (TRUCK, "accuracy.discrimination", "0.4", "at least 1"),
        (TRUCK, "accuracy.discrimination", 14, "14 in place of 1.4. Check its decimal point"),
        (TRUCK, "static_limits.III.third", 15, "15 in place of 1.5"),
        (RAIL, "points.first", 18, "18 in place of 18000. .* its unit"),
        (ROAD, "mass_classes.1.percent", "0.005", "Check its decimal point"),
        (RAIL, "no.such", 1, "no such value"),
    ],
)
def test_a_correction_that_cannot_be_right_is_refused(procedure, key, value, cause, manager):
    with pytest.raises(InputError, match=cause):
        correct(procedure, manager, {"validity.months": 6, key: value})
    assert ProcedureSettings.of(procedure).corrections == {}
    assert trail(procedure) == []


def test_the_least_n_cannot_be_above_the_greatest(manager):
    with pytest.raises(InputError, match=r"is 4000, and must not be more than .*Most intervals.* is 3000"):
        correct(TRUCK, manager, {"classes.III.n_min": 4000, "classes.III.n_max": 3000})


def test_impossible_tables_that_are_already_stored_give_no_verdict_until_each_is_mended(technician, manager):
    job = draft_job(TRUCK, technician)
    stored = {"counts.loads": "0", "accuracy.zero": "25"}
    ProcedureSettings.objects.create(pk=TRUCK, corrections=stored)

    for key in stored:
        (sheet,) = evaluate_job(job)
        assert sheet.evaluation.verdict is None
        assert "The manager must correct" in sheet.obstacles[-1].en
        with pytest.raises(InputError, match=r"at least 1|decimal point"):
            confirm(TRUCK, manager)
        correct(TRUCK, manager, {key: None})

    assert evaluate_job(job)[0].evaluation.verdict == "pass"


def test_values_that_depend_on_each_other_move_and_go_back_together(manager):
    first, second = "static_limits.III.first_end", "static_limits.III.second_end"
    correct(RAIL, manager, {first: 3000, second: 4000})
    with pytest.raises(InputError, match="must be less than"):
        correct(RAIL, manager, {second: None})
    correct(RAIL, manager, {first: None, second: None})
    assert ProcedureSettings.of(RAIL).facts == PROCEDURES[RAIL].facts


def test_a_correction_reaches_the_record_the_limit_and_the_verdict(technician, manager):
    job = draft_job(RAIL, technician)
    assert evaluate_job(job)[0].evaluation.verdict == "pass"
    correct(RAIL, manager, {f"static_limits.III.{band}": "0.16" for band in ("first", "second", "third")})
    (sheet,) = evaluate_job(job)
    assert sheet.record.to_data()["corrections"]["static_limits.III.second"] == 0.16
    assert sheet.evaluation.results["static/18000"].limit * 10 == 32
    assert sheet.evaluation.verdict == "fail"


def test_the_basis_is_set_only_where_there_is_no_designation(technician, manager):
    job = draft_job(LOADS, technician)
    procedure_settings.set_basis(procedure_id=LOADS, user=manager, basis=" SL 001—2026 ")
    assert evaluate_job(job)[0].record.basis == "SL 001—2026"
    assert trail(LOADS)[-1][::2] == ("Designation printed as the basis", "SL 001—2026")
    for procedure, basis in [(MINE, "X"), (LOADS, " "), (LOADS, "x" * 101), (LOADS, "a\nb")]:
        with pytest.raises(InputError):
            procedure_settings.set_basis(procedure_id=procedure, user=manager, basis=basis)


def test_only_those_named_may_approve(technician, reviewer, manager):
    with pytest.raises(InputError, match="not an active reviewer"):
        procedure_settings.set_signatories(procedure_id=MINE, user=manager, signatories=[technician])
    other = make_user("other", "reviewer", name="批准人戊")
    procedure_settings.set_signatories(procedure_id=MINE, user=manager, signatories=[other])
    assert trail(MINE) == [("Who may approve", "Every reviewer", "批准人戊")]
    with pytest.raises(Refused, match="批准人戊"):
        approve(submitted_job(MINE, technician), reviewer)


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        ({"U": 0}, "U"),
        ({}, "U"),
        ({"U": 100, "relative": True}, "U"),
        ({"U": 1, "from": 20, "to": 10}, "to"),
        ({"U": 1, "from": -1}, "from"),
        ({"U": 1, "regime": "dynamic"}, "regime"),
        ({"U": 1, "colour": "red"}, "colour"),
    ],
)
def test_a_bad_cmc_is_refused_at_its_place(entry, key, manager):
    with pytest.raises(procedure_settings.EntryError) as refusal:
        procedure_settings.set_cmc(procedure_id=RAIL, user=manager, entries=[{"U": 1}, entry])
    assert (refusal.value.row, refusal.value.key) == (1, key)
    assert ProcedureSettings.of(RAIL).cmc == []


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"name": "风"}, "name"),
        ({"name": " "}, "name"),
        ({"name": "x" * 101}, "name"),
        ({"value": 0}, "value"),
        ({"value": float("nan")}, "value"),
        ({"distribution": "normal"}, "k"),
        ({"distribution": "normal", "k": "0.5"}, "k"),
        ({"k": 2}, "k"),
        ({"distribution": "arcsine"}, "distribution"),
    ],
)
def test_a_bad_component_is_refused_at_its_place(change, key, manager):
    with pytest.raises(procedure_settings.EntryError) as refusal:
        procedure_settings.set_components(
            procedure_id=RAIL, user=manager, entries=[WIND, WIND | {"name": "雨"} | change]
        )
    assert (refusal.value.row, refusal.value.key) == (1, key)


def test_no_more_components_are_stored_than_a_record_holds(manager):
    with pytest.raises(InputError, match="more than 30"):
        entries = [WIND | {"name": str(number)} for number in range(31)]
        procedure_settings.set_components(procedure_id=RAIL, user=manager, entries=entries)


def test_lists_are_audited_in_words(manager):
    entries = [{"regime": "static", "to": "5 t", "U": "1.5"}, {"from": 500, "U": "0.3", "relative": True}]
    for each in (entries, entries, []):
        procedure_settings.set_cmc(procedure_id=MINE, user=manager, entries=each)
    procedure_settings.set_components(procedure_id=MINE, user=manager, entries=[WIND])
    words = "Static results, from 0 kg to 5000 kg: U = 1.5 kg; All results, from 500 kg up: Ur = 0.3 %"
    assert [entry[1:] for entry in trail(MINE)] == [
        ("—", words),
        (words, "—"),
        ("—", "风 (All results): Rectangular distribution, ±0.5 kg"),
    ]
    assert "均匀分布" in AuditEntry.objects.latest("id").new["zh-hans"]


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_components_reach_every_budget(procedure, technician, manager):
    job = draft_job(procedure, technician)
    before = evaluate_job(job)[0].evaluation.results
    entries = [
        WIND,
        {"name": "{drift}", "distribution": "triangular", "value": "0.02", "relative": True},
        {"name": "resolution", "distribution": "normal", "value": 3, "k": 2},
    ]
    procedure_settings.set_components(procedure_id=procedure, user=manager, entries=entries)
    after = evaluate_job(job)[0].evaluation.results
    assert before and after.keys() == before.keys()
    for id, result in after.items():
        added = 0.5**2 / 3 + (0.0002 * float(result.reference)) ** 2 / 6 + 1.5**2
        assert result.budget.u_c**2 == pytest.approx(before[id].budget.u_c ** 2 + added)


@pytest.mark.sweep
@pytest.mark.parametrize(("digits", "rounding"), [(2, "even"), (1, "even"), (1, "up")])
@pytest.mark.parametrize("procedure", PROCEDURES)
def test_a_reported_u_is_never_below_the_cmc(procedure, digits, rounding, technician, manager):
    Lab.objects.update(digits=digits, rounding=rounding)
    job = draft_job(procedure, technician)
    # Each of these would round down.
    for U, relative in [("0.104", False), ("2.04", False), ("1040", False), ("0.0304", True), ("3.04", True)]:
        procedure_settings.set_cmc(
            procedure_id=procedure, user=manager, entries=[{"U": U, "relative": relative}]
        )
        results = evaluate_job(job)[0].evaluation.results.values()
        for result in results:
            assert result.reported_U >= float(U) * (float(result.reference) / 100 if relative else 1) * (
                1 - 1e-12
            )
            if relative and result.regime == "dynamic":
                assert Decimal(result.shown["U_percent"]) >= Decimal(U)
    # The last CMC is relative, so it is nothing at no load.
    assert results and all(result.floored == bool(result.reference) for result in results)


def test_a_cmc_applies_only_in_its_regime_and_range(technician, manager):
    job = draft_job(MINE, technician)
    entries = [{"regime": "static", "from": 1000, "to": 4000, "U": 900}]
    procedure_settings.set_cmc(procedure_id=MINE, user=manager, entries=entries)
    results = evaluate_job(job)[0].evaluation.results.values()
    inside = [result.regime == "static" and 1000 <= result.reference <= 4000 for result in results]
    assert set(inside) == {True, False}
    assert [result.reported_U == 900 for result in results] == inside


def test_an_issued_record_recomputes_the_same_after_every_setting_has_changed(
    technician, reviewer, manager, unprinted
):
    job = draft_job(RAIL, technician)
    procedure_settings.set_components(procedure_id=RAIL, user=manager, entries=[WIND])
    procedure_settings.set_cmc(procedure_id=RAIL, user=manager, entries=[{"to": 20000, "U": "6.1"}])
    correct(RAIL, manager, {"static_limits.III.third": "1.6", "validity.months": 6})
    confirm(RAIL, manager)
    enter_measurement_standard(RAIL)
    certificate = approve(submit(job, technician), reviewer)
    assert (certificate.valid_until - certificate.worked_on).days < 185

    procedure_settings.set_components(procedure_id=RAIL, user=manager, entries=[WIND | {"value": 9}])
    procedure_settings.set_cmc(procedure_id=RAIL, user=manager, entries=[])
    correct(RAIL, manager, {"static_limits.III.third": None})
    Lab.objects.update(digits=1, rounding="up")

    (frozen,) = Certificate.objects.get().snapshot["measurements"]
    assert frozen["evaluation"]["results"]["static/18000"]["reported_U"] == "6.1"
    assert evaluate(frozen["record"]).to_data() == frozen["evaluation"]
    assert evaluate_job(job)[0].evaluation.to_data()["results"] != frozen["evaluation"]["results"]
