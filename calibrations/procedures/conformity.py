"""A calibration's statement of conformity: what was agreed with the customer, and what it gives a result."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Self

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from calibrations.metrology.decision_rules import Outcome
from calibrations.metrology.exact import WIDE, fraction
from calibrations.metrology.rounding import plain
from weighlab.text import InputError, Text, _

from .fields import Model, NestedInputError, Positive, PositiveMass, choice

RULES = {
    "simple": _("Simple acceptance"),
    "guard-band": _("Guard band of U"),
    "four-outcomes": _("Guard band of U, with four outcomes"),
    "jjf1094": _("JJF 1094—2002 (unchecked)"),
}
RULE_MEANINGS = {
    "simple": _("A result conforms where |E| ≤ T, and otherwise does not. U takes no part."),
    "guard-band": _("A result conforms where |E| ≤ T − U, and otherwise does not."),
    "four-outcomes": _(
        "A result conforms up to |E| = T − U, and conditionally up to T. "
        "It conditionally does not conform up to T + U, and beyond that does not conform."
    ),
    "jjf1094": _(
        "Where U ≤ T/3, a result conforms if |E| ≤ T, and otherwise does not. With a larger U it conforms "
        "up to |E| = T − U, does not from T + U, and is undecided between."
    ),
}
# The label of JJF 1094's rule is its source already.
RULE_SOURCES = {
    "simple": "ILAC-G8:09/2019, 4.2.1",
    "guard-band": "ILAC-G8:09/2019, 4.2.2",
    "four-outcomes": "ILAC-G8:09/2019, 4.2.3",
}
OUTCOMES: dict[Outcome, Text] = {
    "pass": _("Conforms"),
    "conditional-pass": _("Conditionally conforms"),
    "undecided": _("Undecided"),
    "conditional-fail": _("Conditionally does not conform"),
    "fail": _("Does not conform"),
}
SCOPE = _(
    "The statement covers only the errors that it lists, and no other property, such as a range or a "
    "standard deviation. It is no legal verification."
)


def not_covered(tests: Sequence[Text]) -> Text:
    return _("Not judged, for want of a U or a tolerance: {tests}.").format(tests=list(tests))


def _below_the_whole(ratio: Decimal) -> Decimal:
    if ratio >= 1:
        raise InputError(_("A relative tolerance must be less than 100 %, which is the ratio 1."))
    return ratio


class Conformity(Model):
    """The rule and the tolerance that were agreed. With no tolerance, the specification's limits serve."""

    rule: Annotated[str, PlainValidator(choice(*RULES))] | None = Field(
        None, description="The decision rule."
    )
    tolerance: PositiveMass | None = Field(None, description="The tolerance ±T of every result, in kg.")
    relative_tolerance: Annotated[Positive, AfterValidator(_below_the_whole)] | None = Field(
        None, description="The tolerance as a ratio of each reference value, such as 0.005 for 0.5 %."
    )

    @model_validator(mode="after")
    def _one_tolerance(self) -> Self:
        if self.tolerance and self.relative_tolerance:
            message = _("Give the tolerance in kg or relative to the reference value, not both.")
            raise NestedInputError(("relative_tolerance",), message)
        return self

    @property
    def has_own_tolerance(self) -> bool:
        """Whether the customer gave one, in place of the specification's limits."""
        return bool(self.tolerance or self.relative_tolerance)

    @property
    def rule_label(self) -> Text:
        return RULES[self.rule or ""]

    @property
    def rule_meaning(self) -> Text:
        return RULE_MEANINGS[self.rule or ""]

    @property
    def rule_source(self) -> str:
        return RULE_SOURCES.get(self.rule or "", "")

    @property
    def tolerance_label(self) -> Text:
        if self.tolerance:
            return Text("±{mass} kg", {"mass": plain(self.tolerance)})
        if self.relative_tolerance:
            percent = plain(self.relative_tolerance.scaleb(2, WIDE))
            return _("±{share} of the reference value").format(share=f"{percent} %")
        return _("The specification's own limits")

    def tolerance_at(self, reference: Fraction, limit: Fraction | None) -> Fraction | None:
        """A share of no load is no tolerance: nothing with an uncertainty could be shown to meet it."""
        if self.relative_tolerance:
            return abs(reference) * fraction(self.relative_tolerance) or None
        return fraction(self.tolerance) if self.tolerance else limit


@dataclass(frozen=True, slots=True)
class Decision:
    """In kg. `U` belongs to the error that is judged, and is as it is printed, so a reader can check."""

    outcome: Outcome
    tolerance: Fraction | None
    U: Decimal | None

    @property
    def label(self) -> Text:
        return OUTCOMES[self.outcome]

    @property
    def is_against(self) -> bool:
        return self.outcome in ("conditional-fail", "fail")

    def to_data(self) -> dict[str, str | float | None]:
        return {
            "conformity": self.outcome,
            "tolerance": None if self.tolerance is None else float(self.tolerance),
            "conformity_U": None if self.U is None else float(self.U),
        }
