"""What one person can do with a job in review, and what keeps them from it."""

from dataclasses import dataclass

from django.urls import reverse

from calibrations.certificates.issuing import refusal_to_approve
from calibrations.certificates.keys import signing_key
from calibrations.certificates.snapshot import Snapshot
from calibrations.models import Job, ProcedureSettings
from calibrations.review.checking import check_stands, refusal_to_check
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
    procedure = snapshot.procedure
    settings = ProcedureSettings.of(procedure.id)
    signatories = settings.signatories.all()
    page = ("procedures:detail", procedure.id)
    wanted = [
        (not snapshot.lab["public_url"], _("Enter the lab's public address"), ("lab:profile",)),
        (
            not (procedure.designation or snapshot.final.record.basis),
            _("Set the designation printed as the basis"),
            page,
        ),
        (procedure.verification and not settings.confirmed_at, _("Confirm the procedure's tables"), page),
        (user.is_reviewer and signatories and user not in signatories, _("Choose who may approve"), page),
        (signing_key().refusal, _("Put in a valid signing key"), ("certificates:settings",)),
    ]
    return [(label, reverse(route, args=args)) for needed, label, (route, *args) in wanted if needed]
