from decimal import Decimal

import pytest
from dateutil.relativedelta import relativedelta
from django.core.exceptions import PermissionDenied

from calibrations.standard_checks.corrections import correct_values, lab_values
from calibrations.standard_checks.failures import period_in_doubt
from calibrations.standard_checks.recording import Refused
from calibrations.standard_checks.reviewing import confirm_check, void_check
from calibrations.standard_checks.rules import CHANGE, RANGE, SPREAD
from instruments.entries import delete_entry, save_entry
from tests.calibrations.standard_checks.factories import BAD, GOOD, ago, checked
from tests.instruments.factories import describe, make_certificate, make_device, make_weights
from weighlab.text import InputError


@pytest.fixture
def weights(lab):
    return make_weights()


def comes_back(standard, user):
    standard.refresh_from_db()
    standard.in_use = True
    try:
        save_entry(entry=standard, user=user, reason="已处理")
    except InputError:
        return False
    return True


def refused_field(*arguments, **options):
    with pytest.raises(Refused) as refusal:
        checked(*arguments, **options)
    return refusal.value.field


def test_a_failure_holds_until_the_same_check_passes_and_is_confirmed(weights, technician, reviewer):
    checked(weights, technician, BAD, days_ago=5)
    assert not weights.in_use
    checked(weights, technician, days_ago=9, by=reviewer)
    checked(weights, technician, item="500 kg 2 号", by=reviewer)
    repeated = checked(weights, technician, item="500KG 1号")
    assert not comes_back(weights, reviewer)

    confirm_check(check=repeated, user=reviewer)
    assert not comes_back(weights, technician)
    assert comes_back(weights, reviewer)

    void_check(check=repeated, user=reviewer, reason="记错了砝码")
    weights.refresh_from_db()
    assert not weights.in_use


def test_a_new_certificate_answers_a_failure_once_it_is_in_force(weights, technician, reviewer):
    checked(weights, technician, BAD, days_ago=5)
    make_certificate(weights, valid_from=ago(-1))
    assert not comes_back(weights, reviewer)
    make_certificate(weights, valid_from=ago(4))
    assert comes_back(weights, reviewer)


def test_so_does_striking_out_the_piece(weights, technician, reviewer):
    checked(weights, technician, BAD)
    del weights.characteristics["pieces"][1]
    save_entry(entry=weights, user=reviewer)
    assert comes_back(weights, reviewer)


def test_nobody_voids_their_own_failure(weights, technician, reviewer, manager):
    failure = checked(weights, reviewer, BAD)
    for user, reason in ((technician, "录错"), (reviewer, "录错"), (manager, " ")):
        with pytest.raises(InputError):
            void_check(check=failure, user=user, reason=reason)
    void_check(check=failure, user=manager, reason="录错")
    assert comes_back(weights, manager)
    with pytest.raises(InputError):
        delete_entry(entry=weights, user=manager)


def test_a_second_person_confirms_once(weights, technician, reviewer, manager):
    check = checked(weights, reviewer)
    with pytest.raises(PermissionDenied):
        confirm_check(check=check, user=technician)
    with pytest.raises(InputError):
        confirm_check(check=check, user=reviewer)
    confirm_check(check=check, user=manager)
    with pytest.raises(InputError):
        confirm_check(check=check, user=manager)


def test_the_doubt_goes_back_to_that_pieces_last_confirmed_pass(weights, technician, reviewer):
    failure = checked(weights, technician, BAD, days_ago=3)
    assert period_in_doubt(failure) == (None, None)
    checked(weights, technician, days_ago=200, by=reviewer)
    checked(weights, technician, days_ago=100)
    checked(weights, technician, days_ago=50, item="500 kg 2 号", by=reviewer)
    void_check(check=checked(weights, technician, days_ago=20, by=reviewer), user=reviewer, reason="录错")
    checked(weights, technician, days_ago=1, by=reviewer)
    assert period_in_doubt(failure) == (ago(200), None)
    assert comes_back(weights, reviewer)
    assert period_in_doubt(failure) == (ago(200), ago(0))


def test_weighing_a_fault_twice_does_not_pass_but_a_new_certificate_starts_afresh(weights, technician):
    def outcome(reading, days_ago):
        return checked(weights, technician, reading, rule=CHANGE, days_ago=days_ago).outcome

    assert [outcome(GOOD, 90), outcome(BAD, 60), outcome(BAD, 50)] == ["open", "failed", "failed"]
    assert refused_field(weights, technician, BAD, rule=CHANGE, numbers={"reference": BAD}) == "reference"
    assert refused_field(weights, technician, rule=CHANGE, days_ago=70) == "made_on"
    make_certificate(weights, valid_from=ago(40))
    assert [outcome("499.950", 30), outcome("499.951", 20)] == ["open", "passed"]


def test_nor_does_dropping_the_mean_that_it_failed_against(weights, technician):
    checked(weights, technician, BAD, rule=CHANGE, days_ago=1, numbers={"reference": "500"})
    assert refused_field(weights, technician, BAD, rule=CHANGE) == "reference"
    assert checked(weights, technician, rule=CHANGE, numbers={"reference": "500.0"}).outcome == "passed"


def test_a_new_standard_takes_four_means_over_a_month_apart(weights, technician):
    first = checked(weights, technician, rule=RANGE, days_ago=200)
    assert first.next_on == ago(200) + relativedelta(months=1, days=1)
    a_month_later = (ago(0) - first.next_on).days + 1
    assert refused_field(weights, technician, rule=RANGE, days_ago=a_month_later) == "made_on"
    *between, last = (checked(weights, technician, rule=RANGE, days_ago=days) for days in (150, 100, 50))
    assert [each.outcome for each in (first, *between, last)] == ["open", "open", "open", "passed"]
    assert last.next_on == ago(50) + relativedelta(years=1)
    with pytest.raises(InputError):
        void_check(check=first, user=technician, reason="录错")
    void_check(check=last, user=technician, reason="录错")


def test_poor_repeatability_leaves_the_standard_in_use(weights, technician):
    assert refused_field(weights, technician, "1 9 " * 4 + "5", rule=SPREAD) == "readings"
    assert checked(weights, technician, "1 9 " * 5, rule=SPREAD).outcome == "reevaluate"
    assert weights.in_use


def test_what_cannot_be_is_refused_at_its_field(weights, technician):
    checked(weights, technician)
    assert refused_field(weights, technician) == "readings"
    assert refused_field(weights, technician, "1", days_ago=-1) == "made_on"
    assert refused_field(weights, technician, "1", unit="g") == "unit"
    assert refused_field(weights, technician, "1", next_on=ago(0)) == "next_on"
    assert refused_field(weights, technician, "1", is_last=False) == "next_on"
    assert refused_field(weights, technician, "1", numbers={"limit": "25"}) == "limit"
    assert weights.checks.count() == 1


def test_a_managers_correction_judges_later_checks_only(weights, technician, reviewer, manager):
    earlier, shipped = checked(weights, technician, days_ago=1), lab_values()
    stricter = {"intermediate_share": Decimal("0.3"), "intermediate_months": Decimal(6)}
    with pytest.raises(PermissionDenied):
        correct_values(values=stricter, user=reviewer, reason="按程序文件")
    correct_values(values=stricter, user=manager, reason="按程序文件")
    later = checked(weights, technician, is_last=False)
    assert (later.outcome, later.next_on) == ("failed", ago(0) + relativedelta(months=6))
    assert weights.checks.get(pk=earlier.pk).judgement.outcome == "passed"
    correct_values(values=dict.fromkeys(stricter), user=manager, reason="恢复")
    assert lab_values() == shipped


def test_a_devices_good_stability_check_reaches_its_jobs(technician, reviewer):
    device = make_device(stability_checked=ago(400))
    check = checked(device, technician, rule=CHANGE, days_ago=2, numbers={"reference": "500"})
    assert describe(device, None).values["stability_checked"] == ago(400)
    confirm_check(check=check, user=reviewer)
    assert describe(device, None).values["stability_checked"] == ago(2)
    void_check(check=check, user=reviewer, reason="录错")
    assert describe(device, None).values["stability_checked"] == ago(400)
