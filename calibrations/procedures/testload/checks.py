"""What the draft specification for test loads asks of the work, in the order of its clauses."""

from decimal import Decimal
from fractions import Fraction

from weighlab.text import Text, _

from ..common.sheet import Sheet, kg
from .record import Gravity, LoadRecord

# These two only catch slips. The formula is good to about 4 parts in 100,000.
_ON_EARTH = (Decimal("9.75"), Decimal("9.84"))
_FROM_FORMULA = 1e-4


def load_in_scope(sheet: Sheet, nominal: Decimal, where: str, subject: Text) -> None:
    """Clause 1: loads of 100 kg to 5 t."""
    lightest, heaviest = sheet.facts["scope.lightest"], sheet.facts["scope.heaviest"]
    if not lightest <= nominal <= heaviest:
        message = _(
            "{subject}: {mass} kg is outside the {low} kg to {high} kg that the specification covers."
        ).format(subject=subject, mass=kg(nominal), low=lightest, high=heaviest)
        sheet.warning("out-of-scope", where, message)


def device_was_checked(sheet: Sheet, record: LoadRecord) -> None:
    """6.2.1 and 6.2.2: the device is checked for stability, and by turning the load through 90° steps."""
    for name, message in (
        ("rotation_checked", _("The device has no 90° rotation check on record by the day of the work.")),
        ("stability_checked", _("The device has no stability check on record by the day of the work.")),
    ):
        day = getattr(record.device, name)
        if day is None or (record.date and day > record.date):
            sheet.warning("not-checked", f"device.{name}", message)


def device_fine_enough(sheet: Sheet, U: Decimal, limit: Fraction) -> None:
    """6.2.2: the device's U is at most a third of the limit of the correction."""
    if limit < 3 * U:
        message = _("The device's U of {U} kg is more than a third of the reference limit of {limit} kg.")
        sheet.warning("device-too-coarse", "device.U", message.format(U=kg(U), limit=kg(limit)))


def site_gravity_is_likely(sheet: Sheet, g: Decimal, estimate: float) -> None:
    """6.3: g at the site is near what its latitude and altitude suggest."""
    if abs(float(g) / estimate - 1) > _FROM_FORMULA:
        message = _("g = {g} m/s² is far from the {estimate} m/s² that this latitude and altitude suggest.")
        sheet.note("gravity-unlikely", "gravity.site", message.format(g=f"{g:f}", estimate=f"{estimate:.4f}"))


def gravity_is_given(sheet: Sheet, gravity: Gravity) -> None:
    """6.3 and 7.2.4: the correction for gravity takes both values of g."""
    if not (gravity.device or gravity.site):
        return
    sheet.require(gravity.device, "gravity.device", _("g where the device was calibrated"))
    sheet.require(gravity.site, "gravity.site", _("g at the site"))
    sheet.require(gravity.source, "gravity.source", _("the source of the values of g"))
    for name, g in (("device", gravity.device), ("site", gravity.site)):
        if g and not _ON_EARTH[0] <= g <= _ON_EARTH[1]:
            message = _("g = {g} m/s² is found nowhere on Earth.").format(g=f"{g:f}")
            sheet.error("gravity-impossible", f"gravity.{name}", message)


def warmed_up(sheet: Sheet, minutes: Decimal | None) -> None:
    """7.2.2.2: the device warms up for 30 minutes."""
    least = sheet.facts["counts.warm_up"]
    sheet.require(minutes, "warm_up_minutes", _("the warm-up time"))
    if minutes is not None and minutes < least:
        message = _("The device warmed up for {minutes} min, less than {least} min.")
        sheet.warning("warm-up", "warm_up_minutes", message.format(minutes=f"{minutes:f}", least=least))


def preloaded(sheet: Sheet, preloads: int | None) -> None:
    """7.2.2.3: the device is preloaded three times."""
    sheet.require(preloads, "preloads", _("the number of preloads"))
    if preloads is not None:
        message = _("The device was preloaded {found} times, fewer than the {asked} asked for.")
        sheet.count(preloads, "counts.preloads", "preloads", message)


def enough_readings(sheet: Sheet, found: int, where: str, subject: Text) -> None:
    """7.2.3: each load is read three times."""
    message = _("{subject}: there are {found} readings, fewer than the {asked} asked for.")
    sheet.count(found, "counts.readings", where, message, subject)
