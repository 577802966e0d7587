"""What one person can do with a job in review, and what keeps them from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone

from calibrations.authority.technicians import has_authorisations
from calibrations.certificates.approval.checking import refusal_to_check
from calibrations.certificates.approval.conditions import (
    check_stands,
    missing_settings,
    refusal_to_approve,
    signatories_instead_of,
)
from calibrations.certificates.approval.public_address import refusal_of_loopback
from calibrations.documents.snapshot import Snapshot
from calibrations.lab_settings.notices import notices_of
from calibrations.letterhead.models import MeasurementStandard
from calibrations.letterhead.printed import standard_for
from calibrations.models import Job
from weighlab.lab.public_address import warning_about
from weighlab.models import User
from weighlab.text import Text, _


@dataclass(frozen=True)
class _Caution:
    """It stops nothing, but should be read before signing. `address` is where the manager can mend it."""

    text: Text
    remedy: Text | None = None
    address: str = ""
    # What is true of every job of a procedure is told quietly, or amber would come to mean nothing.
    level: str = "warning"


_BOTH_LINES = _Caution(
    _("If you approve now, your name will stand on both lines: as the checker and as the approver."),
    level="note",
)


@dataclass(frozen=True)
class Decision:
    refusal: Text | None
    may_check: bool
    check_stands: bool
    # What the manager has still to set, with the address of each page.
    remedies: list[tuple[Text, str]]
    cautions: Sequence[_Caution] = ()


def decision_of(job: Job, user: User, snapshot: Snapshot) -> Decision:
    refusal, stands = refusal_to_approve(job, user, snapshot), check_stands(job, snapshot)
    signs_twice = not refusal and (not stands or job.checked_by_id == user.pk)
    return Decision(
        refusal=refusal,
        may_check=not refusal_to_check(job, user, snapshot) and (bool(refusal) or not stands),
        check_stands=stands,
        remedies=_remedies(user, snapshot) if refusal else [],
        cautions=[*_cautions(snapshot), *([_BOTH_LINES] if signs_twice else [])],
    )


def _cautions(snapshot: Snapshot) -> Iterator[_Caution]:
    procedure = snapshot.procedure
    if snapshot.valid_until and snapshot.valid_until < timezone.localdate():
        message = _("This verification ran out on {day}, so its certificate will have expired when issued.")
        yield _Caution(message.format(day=snapshot.valid_until))
    for standard in _unbounded_standards(snapshot):
        message = _(
            "The range of the measurement standard is not yet given in numbers, so nothing has checked "
            "that this work lies within {range}."
        )
        yield _Caution(
            message.format(range=standard.range),
            _("Give the range in numbers"),
            reverse("letterhead:standard", args=[procedure.id, standard.pk]),
        )
    address = snapshot.lab["public_url"]
    if (warning := warning_about(address)) and not refusal_of_loopback(address):
        yield _Caution(warning, _("Change the public address"), reverse("lab:profile"))
    if snapshot.letterhead.marks and not snapshot.marks:
        yield _Caution(
            _("Every result is outside the lab's capability, so no accreditation mark is printed.")
        )
    yield from (_Caution(notice, level="note") for notice in notices_of(procedure.id))
    if not has_authorisations(procedure.id):
        yield _Caution(
            _("The lab has not yet entered who is authorised for this procedure."),
            _("Authorise technicians"),
            reverse("authorisations:new", query={"procedure": procedure.id}),
            level="note",
        )


def _unbounded_standards(snapshot: Snapshot) -> list[MeasurementStandard]:
    days = filter(None, (each.record.date for each in snapshot.measurements))
    named = dict.fromkeys(standard_for(snapshot.procedure.id, day) for day in days)
    return [standard for standard in named if standard and not standard.bounds]


def _remedies(user: User, snapshot: Snapshot) -> list[tuple[Text, str]]:
    """All of them at once: a setting changed after the check would make it lapse."""
    remedies = [(each.remedy, each.address) for each in missing_settings(snapshot)]
    procedure_id = snapshot.procedure.id
    if user.is_reviewer and signatories_instead_of(user, procedure_id):
        remedies.append((_("Choose who may approve"), reverse("procedures:detail", args=[procedure_id])))
    return remedies
