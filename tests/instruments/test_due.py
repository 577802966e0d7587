from datetime import date

import pytest

from instruments.due import record_latest
from instruments.entries import save_entry
from instruments.models import Instrument
from tests.instruments.factories import make_instrument

pytestmark = pytest.mark.django_db
DAY = date(2025, 8, 31)


@pytest.mark.parametrize(
    ("months", "calibrated", "until", "verification", "due"),
    [
        (12, DAY, None, False, date(2026, 8, 31)),
        (6, DAY, None, False, date(2026, 2, 28)),
        (4, DAY, None, False, date(2025, 12, 31)),
        (None, DAY, None, False, None),
        (6, DAY, date(2026, 8, 30), True, date(2026, 8, 30)),
        (6, DAY, None, True, DAY),
        (6, None, None, False, None),
    ],
)
def test_due_date(months, calibrated, until, verification, due):
    instrument = make_instrument("any", interval_months=months)
    record_latest(instrument, calibrated_on=calibrated, verified_until=until, verification=verification)
    assert instrument.due_on == Instrument.objects.get().due_on == due


def test_it_follows_the_interval_and_ends_with_use():
    instrument = make_instrument("any", interval_months=12)
    record_latest(instrument, calibrated_on=DAY, verified_until=None, verification=False)
    instrument.interval_months = 24
    instrument.save()
    assert Instrument.objects.get().due_on == date(2027, 8, 31)
    instrument.in_use = False
    instrument.save()
    assert Instrument.objects.get().due_on is None


def test_an_edit_of_an_older_copy_keeps_what_a_certificate_has_set_meanwhile(technician):
    instrument = make_instrument("any", interval_months=12)
    older = Instrument.objects.get()
    record_latest(instrument, calibrated_on=DAY, verified_until=None, verification=False)
    save_entry(entry=older, user=technician)
    assert Instrument.objects.values_list("has_certificates", "due_on").get() == (True, date(2026, 8, 31))
