"""Every figure that counts. Its number and its list come from the same condition, so they cannot differ."""

from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from calibrations.documents.kinds import Kind
from calibrations.statistics.models import FailedItem, TallyQuerySet
from calibrations.statistics.selection import Selection
from instruments.history import Alarm
from instruments.models import Instrument
from instruments.standing import standings_of
from weighlab.text import Text, _


class Figure(NamedTuple):
    label: Text
    condition: Q


_VERIFIED = Q(kind__in=[Kind.VERIFICATION, Kind.NOTICE])
_INSPECTED = Q(kind=Kind.INSPECTION)

OF_CERTIFICATES = {
    "certificates": Figure(_("Certificates"), Q()),
    "calibrations": Figure(_("Calibrations"), Q(kind=Kind.CALIBRATION)),
    "verifications": Figure(_("Verifications"), _VERIFIED),
    "judged_as_found": Figure(_("Judged as found"), _VERIFIED & ~Q(verdict_as_found="")),
    "passed_as_found": Figure(_("Passed as found"), _VERIFIED & Q(verdict_as_found="pass")),
    "failed_as_found": Figure(_("Failed as found"), _VERIFIED & Q(verdict_as_found="fail")),
    "unjudged_as_found": Figure(_("Not judged as found"), _VERIFIED & Q(verdict_as_found="")),
    "adjusted": Figure(_("Verifications with an adjustment"), _VERIFIED & Q(is_adjusted=True)),
    "passed": Figure(_("Passed in the end"), Q(kind=Kind.VERIFICATION)),
    "failed": Figure(_("Failed in the end"), Q(kind=Kind.NOTICE)),
    "inspections": Figure(_("In-service inspections"), _INSPECTED),
    "failed_inspections": Figure(_("Inspections failed as found"), _INSPECTED & Q(verdict_as_found="fail")),
}
# By the figure's key: the span as an axis shows it, and the days in it.
WAITS = {
    "within_3_days": ("0–3", Q(days__lte=3)),
    "within_7_days": ("4–7", Q(days__range=(4, 7))),
    "within_14_days": ("8–14", Q(days__range=(8, 14))),
    "within_30_days": ("15–30", Q(days__range=(15, 30))),
    "over_30_days": ("> 30", Q(days__gt=30)),
}
OF_WAITS = {
    key: Figure(_("Days from order to issue: {span}").format(span=span), condition)
    for key, (span, condition) in WAITS.items()
}
LEFT_OUT = "left_out"
LISTED = {**OF_CERTIFICATES, **OF_WAITS, LEFT_OUT: Figure(_("Withdrawn or replaced, and not counted"), Q())}
INSTRUMENT_LABELS = {
    "instruments": _("Compulsory instruments"),
    "in_date": _("Compulsory and in date"),
    "not_in_date": _("Compulsory and not in date"),
}


def of_instruments() -> dict[str, Figure]:
    today = timezone.localdate()
    # A failure or a withdrawal makes it due that very day, which a validity would still cover.
    on_its_last_day = Q(verification_due_on=today, alarm="") | Q(pk__in=_alarmed_by_a_calibration(today))
    in_date = Q(verification_due_on__gt=today) | on_its_last_day
    conditions = {"instruments": Q(), "in_date": in_date, "not_in_date": ~in_date}
    return {key: Figure(label, conditions[key]) for key, label in INSTRUMENT_LABELS.items()}


def _alarmed_by_a_calibration(due_on: date) -> list[int]:
    """An entry does not store which of its two histories its alarm is about."""
    alarmed = Instrument.objects.filter(compulsory=True, verification_due_on=due_on, alarm=Alarm.WITHDRAWN)
    standings = standings_of(list(alarmed.values_list("pk", flat=True)))
    return [pk for pk, standing in standings.items() if not standing.verification.alarm]


def certificates_of(selection: Selection, figure: str, item: str = "") -> TallyQuerySet:
    """With `item`, those among them in which it failed."""
    tallies = selection.tallies()
    tallies = tallies.left_out() if figure == LEFT_OUT else tallies.standing()
    if item:
        tallies = tallies.filter(Exists(FailedItem.objects.filter(tally=OuterRef("pk"), item=item)))
    return tallies.filter(LISTED[figure].condition)


def instruments_of(selection: Selection, figure: str) -> QuerySet[Instrument]:
    return selection.compulsory_instruments().filter(of_instruments()[figure].condition)
