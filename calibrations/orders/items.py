"""What an item asks for, and what holds for the items of any order."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from calibrations.jobs.starting import procedures_for
from calibrations.jobs.workflow import Refused
from calibrations.models import OrderItem
from calibrations.procedures import problems
from calibrations.procedures.conformity import Conformity
from calibrations.procedures.forms.conformity import values_in
from instruments.models import Instrument
from weighlab.text import Text, _

MOST_AT_ONCE = 100


def check_count(count: int) -> None:
    if not 1 <= count <= MOST_AT_ONCE:
        raise Refused(_("Tick from 1 to {most} instruments.").format(most=MOST_AT_ONCE))


@contextmanager
def naming(instrument: Instrument) -> Iterator[None]:
    """A refusal within it says which instrument it is about."""
    try:
        yield
    except Refused as refusal:
        raise Refused(_("{place}: {cause}").format(place=instrument, cause=refusal.text)) from None


def usual_procedure(instrument: Instrument, last_procedure: str | None) -> str:
    """For the work that falls due first: that of its last job, or else the first for its kind.

    It is blank where none is installed.
    """
    procedures = procedures_for(instrument)
    if dues := [day for day in (instrument.verification_due_on, instrument.calibration_due_on) if day]:
        is_verification = instrument.verification_due_on == min(dues)
        procedures = [each for each in procedures if each.verification == is_verification] or procedures
    fitting = [each.id for each in procedures]
    return last_procedure if last_procedure and last_procedure in fitting else next(iter(fitting), "")


def statement_of(item: OrderItem) -> Conformity:
    values = {key.partition(".")[2]: value for key, value in values_in(item.conformity).items()}
    try:
        return Conformity.model_validate(values)
    except ValidationError as error:
        _path, cause = next(iter(problems(error)))
        raise Refused(cause) from None


def wishes_of(item: OrderItem) -> list[Text]:
    wishes = []
    if item.interval_months:
        wishes.append(_("Interval of {count} months").format(count=item.interval_months))
    if (statement := statement_of(item)).rule:
        message = _("Statement of conformity: {rule}; {tolerance}")
        wishes.append(message.format(rule=statement.rule_label, tolerance=statement.tolerance_label))
    return wishes


def described(item: OrderItem) -> Text:
    return Text("{parts}", {"parts": [item.procedure.name, *wishes_of(item)]})
