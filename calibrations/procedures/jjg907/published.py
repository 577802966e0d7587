"""What the paper on the uncertainty of JJG 907—2006 prints."""

from weighlab.text import Text, _

from .. import published as p
from ..published import Case, Figure, Publication, Quantity, example

_RECORD = "jjg907-paper"
_RELATIVE_U_C = Quantity(
    _("Relative combined standard uncertainty"),
    lambda result: 100 * result.budget.u_c / result.reference,
    "%",
)

_WRONG_S = _("The source's ten readings give s = 4.13 kg.")
_RELATIVE = _("The figure is relative, but is printed in kg.")
_ROUNDED_TWICE = _("The figure is relative. Divided by the corrected mean, it falls just short of 0.125 %.")
_DOUBLED = _("The figure is relative, and doubles a rounded combined uncertainty.")
_WRONG_TERM = _(
    "The figure is relative. Its formula names the tested scale's resolution, but the value is that with "
    "the control instrument's."
)
_TWICE = _("The source's first formula subtracts 1 twice. Its second gives this from the same readings.")

_STATIC = (
    Figure(p.WEIGHTS, "0.866"),
    Figure(p.RESOLUTION, "0.577"),
    Figure(p.MEAN, "30004.8"),
    Figure(p.deviation(10), "2.94", "4.13", _WRONG_S),
    Figure(p.REPEATABILITY, "0.93", "1.31", _WRONG_S),
    Figure(p.U_C, "1.27", "1.57", _WRONG_S),
    Figure(p.REPORTED_U, "2.5", "3.1", _WRONG_S),
)


def _dynamic(label: Text, id: str, control: str, mean: str, s: str, u: str, *relative: Figure) -> Case:
    figures = (
        Figure(p.CONTROL, control),
        Figure(p.CONTROL_RESOLUTION, "0.58"),
        Figure(p.RESOLUTION, "5.77"),
        Figure(p.MEAN, mean),
        Figure(p.S, s),
        Figure(p.REPEATABILITY, u),
    )
    return Case("3.2", label, example(_RECORD, f"dynamic/{id}"), (*figures, *relative))


_FRONT = _("Front axle")
_CASES = (
    Case(
        "2.2.1",
        _FRONT,
        example(_RECORD, "dynamic/three-axle/1"),
        (Figure(p.LARGEST_ERROR, "(A − Aref) / Aref − 1", "0.70", _TWICE),),
    ),
    Case("3.1", p.STATIC, example(_RECORD, "static/30000"), _STATIC),
    _dynamic(
        _FRONT,
        "three-axle/1",
        *("5.77", "7950", "25.39", "8.03"),
        Figure(_RELATIVE_U_C, "0.13 kg", "0.12", _ROUNDED_TWICE),
        Figure(p.RELATIVE_U, "0.26 kg", "0.25", _DOUBLED),
    ),
    _dynamic(
        _("Rear axle group"),
        "three-axle/2",
        *("11.55", "18936", "20.66", "6.53"),
        Figure(_RELATIVE_U_C, "0.07 kg", "0.07", _WRONG_TERM),
        Figure(p.RELATIVE_U, "0.14 kg", "0.14", _RELATIVE),
    ),
    _dynamic(
        _("Whole vehicle"),
        "three-axle",
        *("11.55", "26886", "34.06", "10.77"),
        Figure(_RELATIVE_U_C, "0.06 kg", "0.06", _RELATIVE),
        Figure(p.RELATIVE_U, "0.12 kg", "0.12", _RELATIVE),
    ),
)

PUBLISHED = (
    Publication(
        _("Paper: 轴组式动态公路自动衡示值误差测量结果的不确定度评定 (沈新生)"),
        _("The kind of verification, and class III for the control instrument, which gives its limits."),
        _CASES,
    ),
)
