"""What a manager must still do before the lab can issue a certificate."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calibrations.authority.models import Authorisation
from calibrations.authority.signatories import without_a_signatory
from calibrations.certificates.approval.public_address import refusal_of_loopback
from calibrations.certificates.clock import checking as clock
from calibrations.certificates.models import Certificate
from calibrations.lab_settings import artwork
from calibrations.lab_settings.keys import stored_key
from calibrations.letterhead.models import MeasurementStandard
from calibrations.models import Job, ProcedureSettings
from calibrations.procedures import PROCEDURES, Procedure
from instruments.models import Instrument, Standard
from instruments.tables import SOON
from weighlab.models import Lab, User
from weighlab.text import join

# A procedure counts as in use for this long after its latest certificate.
_LATELY = timedelta(days=400)


@dataclass(frozen=True)
class Task:
    action: str
    reason: str
    address: str


def outstanding(lab: Lab) -> list[Task]:
    is_new = not Certificate.objects.exists()
    tasks = [*_of_the_day(), *_of_the_lab(lab), *_of_the_staff(lab), *_of_the_procedures(is_new)]
    if is_new and not artwork.fingerprints([artwork.SEAL]):
        reason = _("Optional. Without it, certificates are stamped by hand.")
        tasks.append(Task(_("Upload the lab's seal"), reason, reverse("certificates:settings")))
    return tasks


def _of_the_day() -> Iterator[Task]:
    if doubt := clock.doubt():
        yield Task(_("Look at the server's clock"), str(doubt.refusal), reverse("clock"))
    if (key := stored_key()) and key.reminder:
        yield Task(_("Replace the signing key"), str(key.reminder), reverse("certificates:settings"))


def _of_the_lab(lab: Lab) -> Iterator[Task]:
    if not lab.public_url:
        reason = _("Each certificate's QR code holds it for good.")
        yield Task(_("Enter the public address"), reason, reverse("lab:profile"))
    if refusal := refusal_of_loopback(lab.public_url):
        yield Task(_("Change the public address"), str(refusal), reverse("lab:profile"))
    if not Standard.objects.filter(in_use=True, certificates__isnull=False).exists():
        reason = _("A job needs standards with a certificate that is valid on the day of the work.")
        yield Task(_("Add the lab's standards"), reason, reverse("registry:standards"))
    if not Instrument.objects.exists():
        reason = _("Type it in with its customer, or import a spreadsheet.")
        yield Task(_("Add the first instrument"), reason, reverse("registry:instruments"))


def _of_the_staff(lab: Lab) -> Iterator[Task]:
    staff = list(
        User.objects.filter(Q(is_technician=True) | Q(is_reviewer=True), is_active=True).exclude(
            password__startswith=UNUSABLE_PASSWORD_PREFIX
        )
    )
    technicians = {user for user in staff if user.is_technician}
    reviewers = {user for user in staff if user.is_reviewer}
    if not technicians:
        reason = _("Someone with this role and a password enters the readings.")
        yield Task(_("Add a technician"), reason, reverse("lab:users"))
    # One person with both roles cannot review their own readings.
    available = len(reviewers) - bool(technicians and technicians <= reviewers)
    if available < 1:
        reason = _("Someone with this role and a password, who did not enter the readings, approves them.")
        yield Task(_("Add a reviewer"), reason, reverse("lab:users"))
    if available < 2 and lab.two_reviewers:
        reason = _("In this lab one person checks and another approves.")
        yield Task(_("Add a second reviewer"), reason, reverse("lab:users"))


def _of_the_procedures(is_new: bool) -> Iterator[Task]:
    """Once the lab is at work, a procedure that it does not use is not mentioned again."""
    in_hand = set(Job.objects.filter(state__in=Job.OPEN).values_list("procedure_id", flat=True).distinct())
    in_use = [each for each in PROCEDURES.values() if is_new or each.id in in_hand or _was_used_lately(each)]
    yield from _of_the_signatories()
    decided = {each.pk: each.as_it_stands() for each in ProcedureSettings.objects.all()}
    standards = list(MeasurementStandard.objects.all())
    for procedure in in_use:
        own = [each for each in standards if each.procedure_id == procedure.id]
        yield from _of_the_measurement_standard(procedure, own)
        if not (is_new or procedure.id in in_hand):
            continue
        settings = decided.get(procedure.id) or ProcedureSettings()
        reason = _("Needed only for certificates under this procedure.")
        address = reverse("procedures:detail", args=[procedure.id])
        if procedure.verification and not settings.confirmed_at:
            yield Task(
                _("Confirm the tables of {procedure}").format(procedure=procedure.name), reason, address
            )
        if not (procedure.designation or settings.basis):
            yield Task(
                _("Set the basis printed for {procedure}").format(procedure=procedure.name), reason, address
            )
    yield from _of_the_authorisations(in_use)


def _of_the_signatories() -> Iterator[Task]:
    for procedure in without_a_signatory():
        yield Task(
            _("Choose who may approve under {procedure}").format(procedure=procedure.name),
            _("Nobody who may approve under this procedure is still an active reviewer."),
            reverse("procedures:signatories", args=[procedure.id]),
        )


def _of_the_measurement_standard(procedure: Procedure, entered: list[MeasurementStandard]) -> Iterator[Task]:
    today, new = timezone.localdate(), reverse("letterhead:new_standard", args=[procedure.id])
    last_day = max((each.valid_until for each in entered), default=None)
    if last_day is None and procedure.verification:
        action = _("Enter the measurement standard for {procedure}")
        reason = _("No verification can be approved without it.")
        yield Task(action.format(procedure=procedure.name), reason, new)
    elif last_day and last_day <= today + SOON:
        action = _("Enter the renewal of the measurement standard for {procedure}")
        reason = _("Work done after {day} cannot be approved without it.").format(day=last_day)
        yield Task(action.format(procedure=procedure.name), reason, new)
    for standard in entered:
        if not standard.given_bounds and standard.valid_until >= today:
            action = _("Give the range of the measurement standard for {procedure} in numbers")
            reason = _("Work outside it must not be approved, and so far it is only text: {range}")
            yield Task(
                action.format(procedure=procedure.name),
                reason.format(range=standard.range),
                reverse("letterhead:standard", args=[procedure.id, standard.pk]),
            )


def _of_the_authorisations(in_use: list[Procedure]) -> Iterator[Task]:
    """One task for all the procedures that have none, and one for each technician whose own are ending."""
    entered = list(Authorisation.objects.select_related("technician").order_by("valid_from"))
    if lacking := [each for each in in_use if each.id not in {one.procedure_id for one in entered}]:
        reason = _("Until then, every technician's work can be approved under {procedures}.")
        yield Task(
            _("Enter which technicians are authorised"),
            reason.format(procedures=join((str(each.name) for each in lacking), get_language())),
            reverse("authorisations:new"),
        )
    today, ending = timezone.localdate(), defaultdict(list)
    for latest in {(each.technician, each.procedure_id): each for each in entered}.values():
        if latest.technician.is_active and latest.valid_until and today <= latest.valid_until <= today + SOON:
            ending[latest.technician].append(latest.valid_until)
    for technician, last_days in ending.items():
        yield Task(
            _("Renew the authorisation of {name}").format(name=technician.name),
            _("Work done after {day} cannot be approved without it.").format(day=min(last_days)),
            reverse("authorisations:list", query={"technician": technician.pk}),
        )


def _was_used_lately(procedure: Procedure) -> bool:
    issued = Certificate.objects.filter(procedure_id=procedure.id).order_by("-id")
    latest = issued.values_list("issued_on", flat=True).first()
    return latest is not None and latest >= timezone.localdate() - _LATELY
