"""What Appendices A and C of the draft specification print."""

import math
from decimal import Decimal

from weighlab.text import _

from .. import published as p
from ..published import Case, Figure, Publication, Quantity, component, example

_CORRECTION = Quantity(_("Conventional mass correction"), lambda result: Decimal(result.shown["error"]))
_MASS = Quantity(_("Conventional mass of the load"), lambda result: Decimal(result.shown["actual"]))
_DOF = Quantity(_("Degrees of freedom of s"), lambda result: p.part(result, "repeatability").dof, "")
_INDICATION = Quantity(
    _("u · Repeatability and resolution together"),
    lambda result: math.hypot(p.part(result, "repeatability").u, p.part(result, "resolution").u),
)

# The correction, u and U of each load.
_APPENDIX_A = {
    "01": ("1.85", "0.087", "0.17"),
    "02": ("1.92", "0.091", "0.18"),
    "03": ("1.51", "0.087", "0.17"),
    "04": ("1.72", "0.075", "0.15"),
    "05": ("2.25", "0.084", "0.17"),
    "06": ("0.67", "0.094", "0.19"),
    "07": ("0.75", "0.081", "0.16"),
    "08": ("1.31", "0.094", "0.19"),
    "09": ("1.69", "0.104", "0.21"),
    "10": ("1.25", "0.059", "0.12"),
}

_OFF_BY_TEN = _("0.22 kg / (1.69 √3) is 75 g. The source is off by ten, here and in Table C.3.")
_CARRIED = _("It follows from the repeatability, which the source has ten times too small.")
_APPENDIX_C = (
    Figure(p.REPEATABILITY.in_grams(), "7.5", "75", _OFF_BY_TEN),
    Figure(_DOF, "1.8"),
    Figure(p.RESOLUTION.in_grams(), "2.9"),
    Figure(_INDICATION.in_grams(), "8.0", "75.2", _CARRIED),
    Figure(component("device", _("Calibration of the device")).in_grams(), "7.5"),
    Figure(p.U_C.in_grams(), "11.0", "75.6", _CARRIED),
    Figure(p.U.in_grams(), "22", "151", _CARRIED),
    Figure(_MASS, "2500.75"),
    Figure(_CORRECTION, "0.75"),
    Figure(p.REPORTED_U, "0.02", "0.15", _CARRIED),
)

PUBLISHED = (
    Publication(
        _("The sample record in Appendix A of the draft"),
        _(
            "The device's U of 0.06 kg (k = 2) and its interval of 0.01 kg. The appendix states neither, and "
            "this U was chosen because all ten rows then come out as printed."
        ),
        tuple(
            Case(
                "A",
                _("Test load {name}").format(name=name),
                example("test-load-appendix-a", f"load/{name}"),
                (Figure(_CORRECTION, correction), Figure(p.U_C, u), Figure(p.REPORTED_U, U)),
            )
            for name, (correction, u, U) in _APPENDIX_A.items()
        ),
    ),
    Publication(
        _("The worked example in Appendix C of the draft"),
        _("Only the name of the load."),
        (Case("C.5", _("A test load of 2.5 t"), example("test-load-appendix-c", "load/07"), _APPENDIX_C),),
    ),
)
