"""Today's numbers are those of release 1.0.0, but where a rule corrects them, and no verdict is kinder."""

from functools import cache

import pytest

from calibrations.procedures import PROCEDURES, evaluate
from tests.calibrations.procedures.generated import generated
from tests.calibrations.procedures.pinning import SEEDS, digests, pinned


@cache
def then_and_now():
    return [(generated(seed), then, digests(seed)) for seed, then in zip(SEEDS, pinned(), strict=True)]


def evaluated():
    return [(record, then, now) for record, then, now in then_and_now() if then]


def in_service_calibration(record):
    return record.get("verification") == "in-service" and not PROCEDURES[record["procedure"]].verification


def has_ballast(record):
    return "substitution" in record.get("static", {})


def has_a_cmc(record):
    return "cmc" in record


def device_is_worse_at_a_lighter_load(record):
    uncertainties = [
        point["U"] / (point.get("k") or 1) for point in record.get("device", {}).get("points", ())
    ]
    return uncertainties != sorted(uncertainties)


def needs_more_digits(record):
    results = evaluate(record).results.values()
    return any(
        each.limit and abs(abs(each.error) - each.limit) < max(each.limit / 10, each.U) for each in results
    )


def discriminates_less_than_d(record):
    trials = record.get("static", {}).get("discrimination", ())
    d = record.get("instrument", {}).get("d", 0)
    return any(0 < trial.get("after", 0) - trial.get("before", 0) < d for trial in trials)


CORRECTED = {
    "errors": [],
    "budgets": [device_is_worse_at_a_lighter_load],
    "limits": [in_service_calibration, has_ballast],
    "reported": [device_is_worse_at_a_lighter_load, has_a_cmc],
    "figures": [
        in_service_calibration,
        has_ballast,
        has_a_cmc,
        device_is_worse_at_a_lighter_load,
        needs_more_digits,
        discriminates_less_than_d,
    ],
}


def test_every_record_that_was_read_is_still_read():
    assert [bool(now) for _record, _then, now in then_and_now()] == [bool(then) for then in pinned()]
    assert len(evaluated()) > 1300


@pytest.mark.parametrize("part", CORRECTED)
def test_the_numbers_change_only_where_a_rule_corrects_them(part):
    moved = [record for record, then, now in evaluated() if then[part] != now[part]]
    assert [record for record in moved if not any(cause(record) for cause in CORRECTED[part])] == []
    assert len(moved) < len(evaluated()) / 6


def test_nothing_passes_that_did_not_and_whatever_failed_still_fails():
    for record, then, now in evaluated():
        assert now["verdict"] != "pass" or then["verdict"] == "pass", record
        assert set(then["failed"]) <= set(now["failed"]), record
        assert now["blocked"] or now["verdict"] == "fail" or not then["blocked"], record
