"""What the verifications share."""

from weighlab.text import _

from ..evaluation import Item
from .sheet import Sheet

MARKINGS = Item("markings", _("Markings and appearance"), _("The markings are complete and legible"))
WEIGHING = Item("weighing", _("Static weighing"), _("Every single weighing is within its limit"))


def check_kind(sheet: Sheet) -> None:
    """The limits and the document issued both depend on the kind of verification."""
    sheet.require(sheet.record.verification, "verification", _("the kind of verification"))
