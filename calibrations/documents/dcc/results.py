"""Each result with the figures that the certificate prints, in kilograms."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from calibrations.documents.dcc.conformity import outcome, printed_in_kg
from calibrations.documents.dcc.elements import (
    KILOGRAM,
    Element,
    Uncertainty,
    Wording,
    dcc,
    name,
    quantity,
    real,
    text,
)
from calibrations.metrology.rounding import plain
from calibrations.procedures import Evaluation, Result


class _Figure(NamedTuple):
    """`key` is its key in `Result.shown`."""

    key: str
    label: Wording
    ref_type: str
    has_U: bool = False


_LIMIT = _Figure("limit", Wording("技术指标（±）", "Reference limit (±)"), "weighlab_referenceLimit")
_STATIC = (
    _Figure("reference", Wording("载荷", "Load"), "basic_referenceValue"),
    _Figure("error", Wording("示值误差", "Error of indication"), "basic_measurementError", has_U=True),
    _LIMIT,
)
# U was evaluated for the mean of the runs. The largest error is that of one run, which scatters more.
_IN_MOTION = (
    _Figure("reference", Wording("参考值", "Reference value"), "basic_referenceValue"),
    _Figure("mean_error", Wording("平均误差", "Mean error"), "basic_measurementError", has_U=True),
    _Figure("error", Wording("最大误差", "Largest error of one run"), "weighlab_largestError"),
    _Figure(
        "s", Wording("单次称量的实验标准偏差", "Standard deviation of one run"), "weighlab_standardDeviation"
    ),
    _LIMIT,
)
_TEST_LOAD = (
    _Figure("reference", Wording("标称质量", "Nominal mass"), "basic_nominalValue"),
    _Figure("actual", Wording("折算质量", "Conventional mass"), "basic_measuredValue", has_U=True),
    _Figure(
        "error",
        Wording("折算质量修正值", "Conventional mass minus nominal mass"),
        "basic_measurementError",
        has_U=True,
    ),
    _LIMIT,
)
_FURTHEST_OUT = Wording("绝对值最大的单次误差", "Largest error of one weighing")
_AT_THE_CMC = Wording(
    "U 按本实验室的校准和测量能力（CMC）给出。",
    "U is the laboratory's calibration and measurement capability.",
)
_OUTSIDE_THE_CMC = Wording(
    "该载荷不在本实验室校准和测量能力（CMC）的范围内。",
    "This load is outside the ranges of the laboratory's calibration and measurement capability.",
)


def results(evaluation: Evaluation, coverage: float) -> Element:
    """`coverage` is the probability for which the procedure works out its own k, if it does."""
    if not evaluation.results:
        # The schema requires one.
        none = dcc.data(text("text", Wording("未进行。", "Not carried out.")))
        return dcc.results(dcc.result(name("无结果", "No results"), none))
    return dcc.results(
        *(_result(result, coverage) for result in evaluation.results.values()),
        *map(_further_result, evaluation.further_results),
    )


def _further_result(result: Result) -> Element:
    """It is here only for its outcome, which brings the U that it was judged with."""
    value = real(printed_in_kg(result, "error"), KILOGRAM, label=result.id)
    error = quantity(_FURTHEST_OUT, value, "weighlab_largestError", outcome(result))
    return dcc.result(text("name", result.label), dcc.data(error), refType="weighlab_furtherResult")


def _result(result: Result, coverage: float) -> Element:
    probability = f"{_covered_by_k(result):.2f}" if result.budget.own_k is None else str(coverage)
    uncertainty = Uncertainty(result.reported_U, result.shown_k, probability)

    def printed(figure: _Figure) -> Element:
        mass = printed_in_kg(result, figure.key)
        # In grams, the zeros before the decimal point need not be significant.
        mass = Decimal(plain(mass, max(0, -result.place))) if result.unit == "g" else mass
        value = real(mass, KILOGRAM, uncertainty if figure.has_U else None, label=result.id)
        return quantity(
            figure.label, value, figure.ref_type, outcome(result) if figure.key == "error" else None
        )

    note = _AT_THE_CMC if result.floored else _OUTSIDE_THE_CMC if result.outside_capability else None
    return dcc.result(
        text("name", result.label),
        note and text("description", note),
        dcc.data(*(printed(figure) for figure in _figures_of(result) if result.shown.get(figure.key))),
    )


def _figures_of(result: Result) -> Sequence[_Figure]:
    if result.regime == "dynamic":
        return _IN_MOTION
    return _TEST_LOAD if result.id.startswith("load/") else _STATIC


def _covered_by_k(result: Result) -> float:
    """D-SI requires a coverage probability, and a fixed k = 2 may cover less than 95 %."""
    from scipy import special  # Slow to import.

    k, dof = float(result.k), result.budget.dof
    return 2 * float(special.ndtr(k) if math.isinf(dof) else special.stdtr(dof, k)) - 1
