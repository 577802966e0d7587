"""What the verifications share."""

from weighlab.text import _

from ..evaluation import Item
from .sheet import Sheet

# Every test with weights rests on these places of the record too.
WITH_WEIGHTS = ("static.reading", "weights", "wagon", "static.substitution")

MARKINGS = Item(
    "markings",
    _("Markings and appearance"),
    _("The markings are complete and legible"),
    covers=("checks.markings",),
)
WEIGHING = Item(
    "weighing",
    _("Static weighing"),
    _("Every single weighing is within its limit"),
    covers=("static.weighing", "static.repeatability", *WITH_WEIGHTS),
)


def check_kind(sheet: Sheet) -> None:
    """The limits and the document issued both depend on the kind of verification."""
    sheet.require(sheet.record.verification, "verification", _("the kind of verification"))
