"""What example H3 of EURAMET cg-18 prints, as its transcriptions give it."""

from decimal import Decimal

from weighlab.text import _

from .. import published as p
from ..common.labels import static_load
from ..published import Case, Figure, Publication, Quantity, example

_K = Quantity(_("Coverage factor k"), lambda result: result.k, "")
_SAME_PIECES = _(
    "The guide combines the weights on the deck with those behind the ballast in quadrature, though they are "
    "the same pieces."
)


def _load(load: int, u_c: str, k: str, U: str, our_u_c: str = "", our_U: str = "") -> Case:
    figures = (
        Figure(p.U_C, u_c, our_u_c, _SAME_PIECES if our_u_c else None),
        Figure(_K, k),
        Figure(p.REPORTED_U, U, our_U, _SAME_PIECES if our_U else None),
    )
    return Case("H3", static_load(Decimal(load)), example("cg18-h3", f"static/{load}"), figures)


PUBLISHED = (
    Publication(
        _("EURAMET Calibration Guide No. 18, version 4.0, example H3, as transcribed"),
        _("The five readings of the eccentricity test, which give the guide's largest difference of 15 kg."),
        (
            _load(0, "6.75", "2.65", "18"),
            _load(5000, "7.08", "2.52", "18"),
            _load(10000, "7.98", "2.32", "19"),
            _load(15000, "14.60", "2.02", "29", our_u_c="14.61", our_U="30"),
            _load(20000, "15.64", "2.02", "32", our_u_c="15.65"),
            _load(25000, "22.79", "2.00", "46", our_u_c="22.81"),
            _load(30000, "23.85", "2.00", "48", our_u_c="23.88"),
        ),
    ),
)
