"""A standard that has been taken out of use stops the approval of the work done with it."""

from calibrations.certificates.models import Reliance
from calibrations.documents.snapshot import Snapshot
from instruments.models import Standard
from weighlab.text import Text, _


def refusal_of_retired_standards(snapshot: Snapshot) -> Text | None:
    """An amendment may keep those of its certificate, or a scrapped weight would bar mending an address."""
    retired = Standard.objects.filter(pk__in=snapshot.standard_ids, in_use=False).order_by("pk")
    if snapshot.amendment:
        kept = Reliance.objects.filter(certificate=snapshot.amendment.id)
        retired = retired.exclude(pk__in=kept.values("standard"))
    message = _(
        "The standard {standards} has been taken out of use. It must be back in use before this job "
        "can be approved, or the work must be done again with another."
    )
    return message.format(standards=[str(each) for each in retired]) if retired else None
