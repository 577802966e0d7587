"""What the specification asks of the work."""

from calibrations.procedures.common.sheet import Sheet
from weighlab.text import _


def weighed_three_times(sheet: Sheet, found: int) -> None:
    if found < 3:
        sheet.error("too-few", "readings", _("The block must be weighed three times."))
