"""The sample lab's checks of its own standards."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from calibrations.demo.people import Staff
from calibrations.standard_checks import rules
from calibrations.standard_checks.recording import Measurement, record_check
from calibrations.standard_checks.reviewing import confirm_check
from instruments.models import Standard

# In grams above the nominal mass: the weight wears, and slowly.
_QUARTERLY = [6, 5, 7, 3, 4, 1, 2, -2, -1, -5, -4, -8]
_YEARLY = [8, 5, 0, -7]
_COMPARATOR = "质量比较仪 示-07，以 F2 等级核查标准 示-03 比较。"


@dataclass(frozen=True)
class Planned:
    serial: str
    measured: Measurement
    is_confirmed: bool = True


def plan(today: date) -> Iterator[Planned]:
    """One check falls due next week, and yesterday's waits for its second person."""
    limit = {"limit": Decimal("0.05")}
    for left, grams in enumerate(reversed(_QUARTERLY)):
        day = today - timedelta(84 + 91 * left)
        numbers = limit | {"reference": Decimal("1000.006")}
        yield _of_a_tonne(rules.DRIFT, day, grams, numbers, next_on=day + timedelta(91))
    for left, grams in enumerate(reversed(_YEARLY)):
        yield _of_a_tonne(rules.CHANGE, today - timedelta(120 + 365 * left), grams, limit)
    readings = [Decimal(10000 + each) for each in (2, 0, 2, 4, 2, 0, 2, 2, 4, 2)]
    numbers = {"budget_s": Decimal("1.6")}
    test = Measurement(
        rules.SPREAD,
        "10 t",
        today - timedelta(1),
        "kg",
        readings,
        numbers,
        notes="示例物流有限公司的电子汽车衡。",
    )
    yield Planned("W1000", test, is_confirmed=False)


def carry_out(planned: Planned, staff: Staff) -> None:
    standard = Standard.objects.get(serial=planned.serial)
    check = record_check(standard=standard, measured=planned.measured, user=staff.technician)
    if planned.is_confirmed:
        confirm_check(check=check, user=staff.reviewer)


def _of_a_tonne(
    rule: rules.Rule, day: date, grams: int, numbers: dict[str, Decimal], next_on: date | None = None
) -> Planned:
    readings = [1000 + Decimal(grams + scatter).scaleb(-3) for scatter in (1, -2, 0, 2, 0)]
    measured = Measurement(rule, "1000 kg 1 号", day, "kg", readings, numbers, "mpe", _COMPARATOR, next_on)
    return Planned("W1000", measured)
