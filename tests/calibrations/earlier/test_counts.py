"""A series that goes on from the lab's own count."""

import pytest
from django.urls import reverse
from django.utils import timezone

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.earlier.services import set_counts, show_in_portal
from calibrations.certificates.numbering import next_number
from calibrations.documents.kinds import Kind
from calibrations.jobs.workflow import Refused
from tests.calibrations.certificates.factories import approve, issued, small_record
from tests.calibrations.earlier.factories import earlier
from tests.calibrations.jobs.factories import submitted_job
from tests.people import logged_in
from weighlab.models import AuditEntry

pytestmark = pytest.mark.usefixtures("unprinted")


def test_a_series_goes_on_from_the_count_and_never_goes_back(technician, reviewer, manager):
    year, client, address = timezone.localdate().year, logged_in(manager), reverse("past:settings")

    def enter(count):
        seen = client.get(address).context["form"]["seen"].initial
        sent = dict.fromkeys(Kind.values, 0) | {Kind.CALIBRATION.value: count, "seen": seen}
        return client.post(address, sent, follow=True).text

    assert f"JZ{year}-01281" in enter(1280)
    assert f"JZ{year}-00129" in enter(128)
    trail = AuditEntry.objects.filter(key="count.calibration").order_by("id").values_list("old", "new")
    assert list(trail) == [("", f"JZ{year}-01280"), (f"JZ{year}-01280", f"JZ{year}-00128")]
    assert [issued(small_record(), technician, reviewer).counter for _ in range(2)] == [129, 130]
    assert "already issued number 130" in enter(129)
    assert (
        next_number(Kind.VERIFICATION, year).counter == next_number(Kind.CALIBRATION, year + 1).counter == 1
    )


def test_a_forgotten_count_does_not_give_an_earlier_number_again(technician, reviewer, manager):
    job, year = submitted_job(small_record(), technician), timezone.localdate().year
    earlier(job.instrument, technician, f"JZ{year}-00001")
    digest = take_snapshot(job).digest
    with pytest.raises(Refused, match="that of an earlier certificate"):
        approve(job, reviewer)

    set_counts(user=manager, year=year, counts={Kind.CALIBRATION: 40})
    show_in_portal(user=manager, shown=True)

    certificate = approve(job, reviewer)
    assert (certificate.number, certificate.digest) == (f"JZ{year}-00041", digest)
