"""The rules on a record's day, place, environment and standards.

Every certificate states these: JJF 1247, clause 8 c), g), j) and k). The bounds are in a procedure's tables.
"""

from decimal import Decimal

from weighlab.text import Text, _

from ..record import Environment, Standard
from .sheet import Sheet, kg

# Weighlab's own. Neither bound refuses anything: they only bring a value to the reviewer's eye.
_USUAL_TEMPERATURES = (-10, 40)
_HOURS_OF_A_DAY = 24

_STANDARD_NEEDED = {
    "weights": _("The numbers rely on standard weights, but none are named among the standards."),
    "control": _("The numbers rely on a control instrument, but none is named among the standards."),
    "wagon": _("The numbers rely on a test wagon, but none is named among the standards."),
    "device": _("The numbers rely on a load-cell device, but none is named among the standards."),
}


def check_conditions(
    sheet: Sheet, coldest: Decimal | None = None, warmest: Decimal | None = None, *, timed: bool = True
) -> None:
    """Check the day, place and environment. Temperatures that are given take the place of the tables'.

    Work that is not `timed` needs its duration only once the change is more than an hour allows.
    """
    record, facts, environment = sheet.record, sheet.facts, sheet.record.environment
    sheet.require(record.date, "date", _("the date of the work"))
    sheet.require(record.place, "place", _("the place of the work"))
    sheet.require(environment.temperature_start, "environment.temperature_start", _("the temperature"))
    sheet.require(environment.humidity, "environment.humidity", _("the relative humidity"))
    if record.verification and not sheet.gives_a_verdict:
        message = _("A calibration has no kind of verification and no in-service limits, so this is ignored.")
        sheet.note("not-evaluated", "verification", message)
    coldest = facts.get("conditions.temperature_min") if coldest is None else coldest
    warmest = facts.get("conditions.temperature_max") if warmest is None else warmest
    for key in ("temperature_start", "temperature_end"):
        if (temperature := getattr(environment, key)) is None:
            continue
        if coldest is None and warmest is None:
            _note_unusual_temperature(sheet, key, temperature)
        if coldest is not None and temperature < coldest:
            _out_of_range(
                sheet, key, _("The temperature of {value} °C is below {limit} °C."), temperature, coldest
            )
        if warmest is not None and temperature > warmest:
            _out_of_range(
                sheet, key, _("The temperature of {value} °C is above {limit} °C."), temperature, warmest
            )
    wettest = facts.get("conditions.humidity_max")
    if wettest is not None and environment.humidity is not None and environment.humidity > wettest:
        message = _("The humidity of {value} %RH is above {limit} %RH.")
        _out_of_range(sheet, "humidity", message, environment.humidity, wettest)
    if environment.bad_weather:
        message = _("The work was done in rain, snow, wind or vibration that may affect the results.")
        sheet.warning("conditions", "environment.bad_weather", message)
    _check_drift(sheet, environment, timed)


def _note_unusual_temperature(sheet: Sheet, key: str, temperature: Decimal) -> None:
    low, high = _USUAL_TEMPERATURES
    if not low <= temperature <= high:
        message = _(
            "The temperature of {value} °C is outside {low} to {high} °C. That is Weighlab's own range and "
            "no limit: check it against the procedure and the scale's plate."
        ).format(value=f"{temperature:f}", low=low, high=high)
        sheet.note("unusual-temperature", f"environment.{key}", message)


def _out_of_range(sheet: Sheet, key: str, message: Text, value: Decimal, limit: Decimal) -> None:
    sheet.warning("conditions", f"environment.{key}", message.format(value=f"{value:f}", limit=f"{limit:f}"))


def _check_drift(sheet: Sheet, environment: Environment, timed: bool) -> None:
    most = sheet.facts.get("conditions.temperature_change")
    rate = sheet.facts.get("conditions.temperature_rate")
    if most is None and rate is None:
        return
    where = "environment.temperature_end"
    end = sheet.require(environment.temperature_end, where, _("the temperature at the end"))
    start, hours = environment.temperature_start, environment.hours
    change = Decimal(0) if end is None or start is None else abs(end - start)
    if rate and (timed or change > rate):
        sheet.require(hours, "environment.hours", _("the duration of the work"))
    if most is not None and change > most:
        message = _("The temperature changed by {change} °C, more than {limit} °C.")
        sheet.warning("temperature-change", where, message.format(change=f"{change:f}", limit=f"{most:f}"))
    if rate and hours and change > rate * hours:
        message = _("The temperature changed by {change} °C in {hours} h, faster than {limit} °C/h.")
        values = {"change": f"{change:f}", "hours": f"{hours:f}", "limit": f"{rate:f}"}
        sheet.warning("temperature-change", where, message.format(**values))
    elif rate and hours and hours > _HOURS_OF_A_DAY and change > rate:
        message = _("The work is said to have taken {hours} h. Are those minutes?")
        sheet.note("slip-minutes", "environment.hours", message.format(hours=f"{hours:f}"))


def check_standards(sheet: Sheet) -> None:
    """Call this last, when the sheet knows which kinds of standard the numbers rely on."""
    standards = sheet.record.standards
    named = {standard.kind for standard in standards}
    if named <= {"changeover", "thermometer"}:
        sheet.error("missing", "standards", _("No measurement standard is named."))
        return
    for kind, message in _STANDARD_NEEDED.items():
        if kind in sheet.relies_on and kind not in named:
            sheet.error(f"no-{kind}-standard", "standards", message)
    for index, standard in enumerate(standards):
        _check_validity(sheet, standard, index)
    _check_added_weights(sheet, is_named="changeover" in named)


def _check_added_weights(sheet: Sheet, *, is_named: bool) -> None:
    """A Δm that no listed piece can make was found with weights that the certificate does not trace."""
    record = sheet.record
    if not sheet.added or (is_named and not record.changeover):
        return
    pieces = (*record.changeover, *getattr(record, "weights", ()))
    lightest = min((piece.nominal for piece in pieces if piece.nominal), default=None)
    where, added = min(sheet.added.items(), key=lambda each: each[1])
    if lightest and added >= lightest:
        return
    if lightest and is_named:
        message = _("An added weight of {added} kg is smaller than the lightest piece listed, of {piece} kg.")
        sheet.note("added-below-pieces", where, message.format(added=kg(added), piece=kg(lightest)))
    else:
        message = _(
            "An added weight of {added} kg is smaller than any piece listed. "
            "The changeover weights are not named among the standards."
        )
        sheet.note("added-below-pieces", "changeover", message.format(added=kg(added)))


def _check_validity(sheet: Sheet, standard: Standard, index: int) -> None:
    where, day = f"standards.{index}", sheet.record.date
    name = f"{standard.name} {standard.serial}".strip() or f"#{index + 1}"
    if not standard.certificate or standard.valid_until is None:
        message = _("The standard {name} has no certificate with a period of validity.")
        sheet.error("standard-uncertified", where, message.format(name=name))
    if day and standard.valid_until and day > standard.valid_until:
        message = _("The standard {name} was valid until {until}, so not on {day}.")
        sheet.error(
            "standard-not-valid", where, message.format(name=name, until=standard.valid_until, day=day)
        )
    if day and standard.valid_from and day < standard.valid_from:
        message = _("The standard {name} is valid only from {start}, so not on {day}.")
        sheet.error(
            "standard-not-valid", where, message.format(name=name, start=standard.valid_from, day=day)
        )
