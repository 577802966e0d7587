"""Carrying out a merge: all of it or nothing."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from instruments.entries import owner_corrected, save_entry
from instruments.facts import label_of, summary
from instruments.former_names import Named, keep_former_name, name_of
from instruments.merging.moving import move_references, register_mover, take_locks, update
from instruments.merging.plan import DETAILS, ContactMove, CustomerMerge, InstrumentMerge, plan_merge
from instruments.models import Customer, Instrument, Standard
from instruments.standard_changes import Change, audit_key, permit
from instruments.standing import join_lineages, refresh_standing
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import InputError, _

# The keys of the audit entries under the kept entry, and under the other.
MERGED, MERGED_AWAY = "merged", "merged_away"
_CHANGED = _("These entries have changed since the page was opened. Nothing was merged: look at them again.")


@transaction.atomic
def merge_entries(
    *, kept: Named, other: Named, user: User, signature: str | None = None, reason: str = ""
) -> None:
    """`signature` is that of the plan that the user saw."""
    require(user, *STAFF)
    take_locks()
    locked = type(kept).objects.select_for_update().order_by("pk").in_bulk([kept.pk, other.pk])
    if len(locked) < 2:
        raise InputError(_CHANGED)
    if isinstance(kept, Customer):
        list(Instrument.objects.select_for_update().filter(customer__in=locked).order_by("pk"))
    plan = plan_merge(locked[kept.pk], locked[other.pk])
    if signature not in (None, plan.signature):
        raise InputError(_CHANGED)
    if obstacles := plan.obstacles:
        raise InputError(obstacles[0])
    for scale in plan.revised_scales:
        permit(Change.REVISION, scale, user=user, reason=reason)
        key = audit_key(Change.REVISION, MERGED)
        audit.log(user=user, subject=scale, key=key, what=_("Merged"), old=other, new=kept, reason=reason)
    if isinstance(plan, CustomerMerge):
        _merge_customers(plan, user)
    else:
        _merge_instruments(plan, user)
        owner_corrected.send(Instrument, instrument=plan.kept, user=user)


def _merge_customers(plan: CustomerMerge, user: User) -> None:
    kept, other = plan.kept, plan.other
    for each in plan.instrument_merges:
        _merge_instruments(each, user)
    for move in plan.contact_moves:
        _move_contact(move, kept, user)
    label = label_of(Instrument._meta.get_field("customer"))
    AuditEntry.objects.bulk_create(
        audit.entry(user=user, subject=each, key="customer", what=label, old=other, new=kept)
        for each in other.instruments.all()
    )
    _log(kept, other, user)
    _put_away(other, kept)
    _take_details(kept, other)
    save_entry(entry=kept, user=user)


def _move_contact(move: ContactMove, customer: Customer, user: User) -> None:
    contact, twin = move.contact, move.twin
    if twin is None:
        contact.customer, contact.name = customer, move.name
        save_entry(entry=contact, user=user)
        return
    _take_details(twin, contact)
    twin.user_id = twin.user_id or contact.user_id
    move_references(contact, twin)
    contact.delete()
    save_entry(entry=twin, user=user)


def _merge_instruments(plan: InstrumentMerge, user: User) -> None:
    # An earlier pair of the same customers may have changed their links.
    kept, other = (Instrument.objects.get(pk=each.pk) for each in (plan.kept, plan.other))
    _log(kept, other, user)
    join_lineages(kept, other)
    for ours, theirs in plan.twin_certificates:
        _take_details(ours, theirs)
        move_references(theirs, ours)
        audit.log(
            user=user, subject=kept, key="earlier_merged", what=_("Merged"), old=summary(theirs), new=ours
        )
        theirs.delete()
        save_entry(entry=ours, user=user)
    _take_details(kept, other)
    kept.in_use |= other.in_use
    earlier_owners = (
        each for each in (kept.previous_id, other.previous_id) if each not in (kept.pk, other.pk)
    )
    kept.previous_id = next(filter(None, earlier_owners), None)
    Instrument.objects.filter(pk=other.pk).update(in_use=False, previous=None)
    _put_away(other, kept)
    Instrument.with_merged.filter(merged_into=kept).update(customer=kept.customer_id)
    save_entry(entry=kept, user=user)
    refresh_standing(kept)


def _put_away(other: Named, kept: Named) -> None:
    type(other).objects.filter(pk=other.pk).update(merged_into=kept)
    move_references(other, kept)
    for name in (*kept.former_names.values_list("name", flat=True), name_of(other)):
        keep_former_name(kept, name)


def _take_details(kept: Any, other: Any) -> None:
    for name in DETAILS[type(kept)]:
        if getattr(kept, name) in (None, ""):
            setattr(kept, name, getattr(other, name))


def _log(kept: Named, other: Named, user: User) -> None:
    old = _("{entry}: {field}").format(entry=f"#{other.pk}", field=summary(other))
    audit.log(user=user, subject=kept, key=MERGED, what=_("Merged"), old=old, new=f"#{kept.pk} {kept}")
    audit.log(user=user, subject=other, key=MERGED_AWAY, what=_("Merged into"), new=f"#{kept.pk} {kept}")


def _move_scale_link(rows: QuerySet[Standard], field: str, kept: Instrument) -> None:
    """Where both have served as control instruments, jobs go on naming either. They share one history."""
    if not Standard.with_verified_scales.filter(instrument=kept).exists():
        update(rows, field, kept)


register_mover(Standard, _move_scale_link)
