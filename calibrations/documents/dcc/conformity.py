"""A statement of conformity: the rule and the tolerance once, and each outcome at the error judged."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from calibrations.documents.dcc.elements import (
    KILOGRAM,
    ONE,
    Element,
    Wording,
    dcc,
    given,
    listed,
    name,
    quantity,
    real,
    statement,
    text,
)
from calibrations.metrology.exact import WIDE
from calibrations.metrology.rounding import plain
from calibrations.procedures import Result
from calibrations.procedures.conformity import SCOPE, Conformity, not_covered
from calibrations.procedures.result_tables.numbers import UNIT_POWERS
from weighlab.text import Text

# The schema has no word for undecided. It does not say what its noPass and noFail mean.
_STATUS = {
    "pass": "pass",
    "conditional-pass": "conditionalPass",
    "conditional-fail": "conditionalFail",
    "fail": "fail",
}
_TOLERANCE = Wording("与送校单位约定的允差", "Tolerance agreed with the customer")


def agreement(agreed: Conformity) -> Iterator[Element]:
    yield dcc.statement(
        name("符合性判定规则", "Decision rule"),
        text("description", agreed.rule_meaning),
        dcc.convention(agreed.rule),
        given("reference", agreed.rule_source),
        text("declaration", agreed.rule_label),
        refType="weighlab_decisionRule",
    )
    stated = agreed.tolerance or agreed.relative_tolerance
    value = stated and real(Decimal(plain(stated)), KILOGRAM if agreed.tolerance else ONE)
    data = dcc.data(quantity(_TOLERANCE, value, "weighlab_toleranceValue")) if stated else None
    yield statement(_TOLERANCE, agreed.tolerance_label, "weighlab_tolerance", data)


def scope(uncovered: Iterable[Text]) -> Element:
    return dcc.statement(
        name("符合性声明的范围", "Scope of the statement of conformity"),
        text("description", not_covered(labels)) if (labels := list(dict.fromkeys(uncovered))) else None,
        text("declaration", SCOPE),
        refType="weighlab_conformityScope",
    )


def printed_in_kg(result: Result, key: str) -> Decimal:
    return Decimal(result.shown[key]).scaleb(-UNIT_POWERS[result.unit], WIDE)


def outcome(result: Result) -> Element | None:
    if not (decision := result.decision):
        return None

    def printed(key: str, label: Wording, ref_type: str, sign: int = 1) -> Element | None:
        if not result.shown[key]:
            return None
        mass = printed_in_kg(result, key).copy_sign(sign)
        return quantity(label, real(mass, KILOGRAM, label=result.id), ref_type)

    k = result.shown_k
    of_U = Wording(
        f"所判定误差的扩展不确定度（k = {k}）", f"Expanded uncertainty of the error judged (k = {k})"
    )
    figures = listed(
        "data",
        printed("tolerance", Wording("允差下限", "Lower tolerance limit"), "basic_toleranceLimitLower", -1),
        printed("tolerance", Wording("允差上限", "Upper tolerance limit"), "basic_toleranceLimitUpper"),
        printed("conformity_U", of_U, "weighlab_conformityUncertainty"),
    )
    return dcc.measurementMetaData(
        dcc.metaData(
            name("符合性", "Conformity"),
            text("declaration", decision.label),
            given("conformity", _STATUS.get(decision.outcome)),
            figures,
            refType="basic_conformity",
        )
    )
