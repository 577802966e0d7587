"""What Appendix C of JJF 1247—2010 prints."""

import math

from weighlab.text import _

from .. import published as p
from ..published import Case, Figure, Publication, Quantity, component, example

_RECORD = "jjf1247-appendix-c"
_HIGHEST = Quantity(_("Indication of the worst run"), lambda result: result.reference + result.error)
_ONE_AXLE = Quantity(
    _("u · Resolution of one axle"), lambda result: p.part(result, "resolution").u / math.sqrt(2)
)

_STATIC = (
    Figure(p.MEAN, "5000"),
    Figure(p.REPEATABILITY, "0.67"),
    Figure(p.WEIGHTS, "0.14"),
    Figure(p.RESOLUTION, "0.12"),
    Figure(p.U_C, "0.70", "0.69", p.ROUNDED_COMPONENTS),
    Figure(p.REPORTED_U, "1.4"),
)
_DYNAMIC = (
    Figure(p.MEAN, "5000"),
    Figure(_HIGHEST, "5080"),
    Figure(p.REPEATABILITY, "12.0"),
    Figure(component("reference", _("Reference mass of the vehicle")), "1.7"),
    Figure(_ONE_AXLE, "2.9"),
    Figure(p.RESOLUTION, "4.1"),
    Figure(component("tilt", _("Tilt of the track")), "6.9"),
    Figure(component("speed", _("Change of speed")), "9.1"),
    Figure(p.U_C, "17"),
    Figure(p.REPORTED_U, "34"),
    Figure(p.RELATIVE_U, "0.68", "0.69", _("The source divides the rounded U.")),
    Figure(p.LARGEST_ERROR, "1.6"),
)

PUBLISHED = (
    Publication(
        _("The worked example in Appendix C of the specification"),
        _("The three weighings of the reference car, each 5000 kg. The example gives only its mass."),
        (
            Case("C.4.1", p.STATIC, example(_RECORD, "static/5000"), _STATIC),
            Case(
                "C.4.1.4",
                _("The same, reported to one digit as the source does. Two digits are the default."),
                example(_RECORD, "static/5000", reporting={"digits": 1}),
                (Figure(p.REPORTED_U, "2"),),
            ),
            Case("C.4.2", p.DYNAMIC, example(_RECORD, "dynamic/full"), _DYNAMIC),
        ),
    ),
)
