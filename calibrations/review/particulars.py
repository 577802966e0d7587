"""What an amendment prints differently because the registry changed. The job's audit trail has none of it."""

from typing import Any

from calibrations.certificates.snapshot import Snapshot
from calibrations.models import Job
from instruments import characteristics
from weighlab.text import Text, _

_COVER = {
    ("customer", "name"): _("Customer"),
    ("customer", "address"): _("Address"),
    ("item", "name"): _("Instrument"),
    ("item", "model"): _("Model"),
    ("item", "serial"): _("Serial number"),
    ("item", "manufacturer"): _("Manufacturer"),
}


def amended_particulars(job: Job, snapshot: Snapshot) -> list[tuple[str, str, str]]:
    """Each label with the value on the replaced certificate and the value now, where they differ."""
    if not job.amends:
        return []

    def printed(record: dict[str, Any]) -> dict[str, str]:
        rows: list[tuple[Text, Text | str]] = [
            *((label, record.get(part, {}).get(key) or "") for (part, key), label in _COVER.items()),
            *characteristics.rows(snapshot.procedure.kind, record.get("instrument", {})),
        ]
        return {str(label): str(value) for label, value in rows}

    old = printed(job.amends.certificate.snapshot["measurements"][-1]["record"])
    new = printed(snapshot.final.record.to_data())
    pairs = ((label, old.get(label, ""), new.get(label, "")) for label in old | new)
    return [(label, was, now) for label, was, now in pairs if was != now]
