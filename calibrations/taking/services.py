"""Writing what was offered into the draft."""

from collections.abc import Collection
from dataclasses import asdict

from django.db import transaction

from calibrations.jobs import replacing, trail, workflow
from calibrations.jobs.carried_references import REFERENCE, Weighing
from calibrations.jobs.workflow import Refused
from calibrations.models import Job, Sheet
from calibrations.taking.offers import Offer, Taking
from calibrations.taking.set_up import readings_in
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import AuditEntry, Role, User
from weighlab.text import Text, _


@transaction.atomic
def take_from_job(
    *,
    job: Job,
    source: Job,
    user: User,
    version: int | None,
    wanted: Collection[str],
    reason: str = "",
    is_unseen: bool = False,
) -> list[Text | str]:
    """All that is `wanted`, or nothing. Gives what was left out of it, such as a standard no longer in use.

    `wanted` holds "place", "standards", "vehicles", "plan" and, for its reference mass, a vehicle's path in
    `source`. The source must still be at `source.version`. `is_unseen` says that the person was not shown
    what this job holds. Once it has readings, the set-up that they were taken with is then not replaced.
    """
    require(user, Role.TECHNICIAN)
    job = workflow.locked(job, version=version, states=[Job.State.DRAFT])
    reason = workflow.reason_for_change(job, reason)
    if refusal := refusal_to_take(job, source):
        raise Refused(refusal)
    sheet = job.sheets.get()
    taking = Taking(sheet, source)
    if not Job.objects.filter(pk=source.pk, version=source.version).exists() or set(wanted) - set(taking.ids):
        raise Refused(
            _("Job {job} has changed since you opened this page. Look at it again.").format(job=source)
        )
    before, offers = taking.layout, []
    for offer_id in (each for each in taking.ids if each in wanted):
        offers.append(offer := taking.offer(offer_id))
        if not offer.refusal and is_unseen and offer.replaced and readings_in(before):
            offer.refusal = _("It has readings already, and other entries for this. Open it to see them.")
        if offer.refusal:
            raise Refused(_("{place}: {cause}").format(place=offer.label, cause=offer.refusal))
        taking.accept(offer)
    replacing.settle(sheet, before, known=user)
    former = dict(sheet.cells)
    for offer in offers:
        _write(sheet, taking, offer, user, reason)
    by = {"user": user.pk, "reason": reason}
    taken = ((key, {"old": former.get(key, ""), **by}, text) for key, text in sheet.cells.items())
    replacing.note_replaced(job, sheet, taking.layout, replacing.edits_of(taken))
    sheet.save()
    job.authors.add(user)
    workflow.touch(job)
    return [each for offer in offers for each in offer.left_out]


def refusal_to_take(job: Job, source: Job) -> Text | None:
    if job.sheets.count() > 1:
        return _("This job already has a sheet for after the adjustment.")
    if source.pk == job.pk:
        return _("Choose another job than this one.")
    if source.state == Job.State.CANCELLED:
        return _("Job {job} has been cancelled.").format(job=source)
    if source.state == Job.State.ISSUED and source.certificate.status != "valid":
        return _("The certificate of job {job} has been replaced or withdrawn.").format(job=source)
    return None


def _write(sheet: Sheet, taking: Taking, offer: Offer, user: User, reason: str) -> None:
    job, entries = sheet.job, []
    for key, text in offer.changes.items():
        typing = {"old": sheet.cells.get(key, ""), "user": user.pk, "reason": reason}
        entries += trail.left_cell(sheet, taking.layout, key, typing, text, known=user)
        sheet.cells[key] = text
        # A page that still shows the old text then meets a conflict, instead of typing over this.
        sheet.stamps.pop(key, None)
    AuditEntry.objects.bulk_create(entries)
    if offer.claim:
        vehicle, weighing = offer.claim
        sheet.carried[vehicle] = asdict(weighing)
        origin = Job.objects.get(pk=weighing.job)
        job.authors.add(*_who_weighed(origin, weighing))
        what = _("Reference mass of {vehicle} carried over").format(vehicle=offer.label)
        for subject in (job, origin):
            audit.log(
                user=user, subject=subject, key="carried", what=what, new=f"{origin} → {job}", reason=reason
            )
    elif offer.changes:
        what = _("Set-up taken from job {job}").format(job=taking.source)
        audit.log(user=user, subject=job, key="taken", what=what, new=offer.label, reason=reason)


def _who_weighed(job: Job, weighing: Weighing) -> set[int]:
    """Whoever entered one of its readings, in this job or one that it amends, must not review the copy."""
    keys = [weighing.vehicle + REFERENCE + key for key in weighing.readings if key not in weighing.planned]
    audited = [f"{trail.CELL}{phase}:{key}" for phase in Sheet.Phase.values for key in keys]
    typists = set(
        audit.entries_about(job).filter(key__in=audited, user__isnull=False).values_list("user", flat=True)
    )
    # A cell that is still being typed in has no audit entry yet.
    for sheet in job.sheets.all():
        typists |= {sheet.unsettled[key]["user"] for key in keys if key in sheet.unsettled}
    return typists | (_who_weighed(job.amends, weighing) if job.amends else set())
