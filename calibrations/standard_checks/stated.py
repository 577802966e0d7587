"""What a standard's certificate states, from which a check takes its limit."""

from datetime import date
from decimal import Decimal

from django.utils import timezone

from calibrations.metrology.weights import MPE, Pieces
from instruments.models import Standard
from instruments.standards import describe_all
from weighlab.typed import format_mass, format_number


def accuracy_of(standard: Standard) -> str:
    listing = describe_all([standard.pk], None)[standard.pk].listing
    errors = [
        f"{format_number(each.nominal)} kg ± {format_mass(each.mpe, 'g')} g"
        for each in _pieces(standard, None)
    ]
    return "; ".join(filter(None, [listing.get("accuracy"), *errors]))


def mpe_of_all_pieces(standard: Standard, day: date) -> Decimal:
    """In kg. It is zero for a standard that has no pieces."""
    return sum((each.mpe * each.count for each in _pieces(standard, day)), Decimal(0))


def _pieces(standard: Standard, day: date | None) -> list[Pieces]:
    """None at all, unless each has an MPE."""
    certificate = standard.certificates.filter(valid_from__lte=day or timezone.localdate()).first()
    grade = certificate.characteristics.get("class", "") if certificate else ""
    pieces = []
    for each in standard.characteristics.get("pieces", ()):
        nominal = Decimal(each["nominal"])
        if not (mpe := each.get("mpe") or MPE.get((grade, nominal))):
            return []
        pieces.append(Pieces(nominal, each["count"], Decimal(mpe)))
    return pieces
