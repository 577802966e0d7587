"""Whether the lab's public address may go into a QR code, which lasts for ever."""

from django.conf import settings

from calibrations.certificates.models import Certificate
from weighlab.lab.public_address import is_loopback
from weighlab.text import Text, _


def refusal_of_loopback(address: str) -> Text | None:
    """The sample lab is exempt. So is a lab that was already issuing so before it upgraded."""
    if not is_loopback(address) or settings.DEMO:
        return None
    latest = Certificate.objects.order_by("-id").values_list("snapshot__lab__public_url", flat=True).first()
    if latest and is_loopback(latest):
        return None
    return _(
        "The public address, {address}, means “this computer”, and a certificate's QR code would hold it "
        "for good. The manager must first enter one that other computers can open."
    ).format(address=address)
