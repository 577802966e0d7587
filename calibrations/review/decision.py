"""What one person can do with a job in review, and what keeps them from it."""

from dataclasses import dataclass

from django.urls import reverse

from calibrations.certificates.conditions import (
    check_stands,
    missing_settings,
    refusal_to_approve,
    signatories_instead_of,
)
from calibrations.certificates.snapshot import Snapshot
from calibrations.models import Job
from calibrations.review.checking import refusal_to_check
from weighlab.models import User
from weighlab.text import Text, _


@dataclass(frozen=True)
class Decision:
    refusal: Text | None
    may_check: bool
    check_stands: bool
    # What the manager has still to set, with the address of each page.
    remedies: list[tuple[Text, str]]


def decision_of(job: Job, user: User, snapshot: Snapshot) -> Decision:
    refusal, stands = refusal_to_approve(job, user, snapshot), check_stands(job, snapshot)
    return Decision(
        refusal=refusal,
        may_check=not refusal_to_check(job, user, snapshot) and (bool(refusal) or not stands),
        check_stands=stands,
        remedies=_remedies(user, snapshot) if refusal else [],
    )


def _remedies(user: User, snapshot: Snapshot) -> list[tuple[Text, str]]:
    """All of them at once: a setting changed after the check would make it lapse."""
    remedies = [(each.remedy, each.address) for each in missing_settings(snapshot)]
    procedure_id = snapshot.procedure.id
    if user.is_reviewer and signatories_instead_of(user, procedure_id):
        remedies.append((_("Choose who may approve"), reverse("procedures:detail", args=[procedure_id])))
    return remedies
