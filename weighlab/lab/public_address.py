"""Whether a customer's phone could open the public address. Only its text is judged: nothing is looked up."""

from ipaddress import IPv6Address, ip_address
from urllib.parse import urlsplit

from weighlab.text import Text, _

_LOOPBACK = _(
    "The public address, {address}, means “this computer”, so the QR code will open on no other. "
    "An issued certificate keeps its QR code for good."
)
_PRIVATE = _(
    "The public address, {address}, is on a private network, so the QR code will open only inside it. "
    "An issued certificate keeps its QR code for good."
)
_PRIVATE_ENDINGS = (
    ".local",
    ".localdomain",
    ".lan",
    ".internal",
    ".intranet",
    ".corp",
    ".home",
    ".home.arpa",
)


def warning_about(address: str) -> Text | None:
    warning = _warning(address)
    return warning.format(address=address) if warning else None


def is_loopback(address: str) -> bool:
    return _warning(address) is _LOOPBACK


def _warning(address: str) -> Text | None:
    if not (host := (urlsplit(address).hostname or "").rstrip(".")):
        return None
    try:
        number = ip_address(host)
    except ValueError:
        if f".{host}".endswith((".localhost", ".localhost.localdomain")):
            return _LOOPBACK
        return _PRIVATE if "." not in host or host.endswith(_PRIVATE_ENDINGS) else None
    if isinstance(number, IPv6Address):
        number = number.ipv4_mapped or number
    if number.is_loopback or number.is_unspecified:
        return _LOOPBACK
    return None if number.is_global else _PRIVATE
