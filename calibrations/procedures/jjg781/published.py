"""What the paper on the uncertainty of JJG 781—2002 prints."""

import math
from decimal import Decimal

from weighlab.text import _

from .. import published as p
from ..common.labels import static_load
from ..published import Case, Figure, Publication, Quantity, example

_RECORD = "jjg781-paper"
_STANDARDS = Quantity(
    _("u · Weights and test wagon together"),
    lambda result: math.hypot(p.part(result, "weights").u, p.part(result, "wagon").u),
)


def _point(load: int, s: str, mpe: str, *rest: Figure) -> Case:
    figures = (Figure(p.REPEATABILITY, s), Figure(p.RESOLUTION, "0.58"), Figure(p.WEIGHTS_MPE, mpe), *rest)
    return Case("4–7", static_load(Decimal(load)), example(_RECORD, f"static/{load}"), figures)


_CASES = (
    _point(18000, "1.2", "1.8", Figure(p.WEIGHTS, "1.0"), Figure(p.U_C, "1.7"), Figure(p.REPORTED_U, "3.4")),
    _point(
        40000,
        "1.2",
        "4.0",
        Figure(p.WEIGHTS, "2.3"),
        Figure(p.U_C, "2.7"),
        Figure(p.REPORTED_U, "5.4", "5.3", _("The source doubles a rounded combined uncertainty.")),
    ),
    Case(
        "6",
        _("The same, for a lab that always rounds U up"),
        example(_RECORD, "static/40000", reporting={"rounding": "up"}),
        (Figure(p.REPORTED_U, "5.4"),),
    ),
    _point(
        82060,
        "2.4",
        "5.0",
        Figure(p.half_width("wagon", _("MPE of the empty test wagon")), "4.8"),
        Figure(_STANDARDS, "4.0"),
        Figure(p.U_C, "4.7"),
        Figure(p.REPORTED_U, "9.4"),
    ),
)

PUBLISHED = (
    Publication(
        _("Paper: 数字指示轨道衡检定结果的不确定度评定 (安爱民, 高长律, 王平)"),
        _(
            "The kind of verification, and the split of the weights into pieces of 2 t. The paper gives only "
            "their class and total."
        ),
        _CASES,
    ),
)
