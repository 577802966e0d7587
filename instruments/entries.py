"""Every change to the registry, with its audit trail."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.dispatch import Signal

from instruments import rules
from instruments.deleting import obstacle_to_deleting
from instruments.facts import facts, summary
from instruments.former_names import keep_former_name, name_of
from instruments.invitations import revoke_access, update_login
from instruments.models import (
    Contact,
    Customer,
    EarlierCertificate,
    Instrument,
    Standard,
    StandardCertificate,
)
from instruments.standard_changes import (
    audit_key,
    change_by_deleting,
    change_by_saving,
    permit,
    refuse_held_return,
)
from instruments.standing import STORED, join_lineages, refresh_standing
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import InputError, Text, _

_HANDED_OVER = (
    "kind", "name", "model", "serial", "manufacturer", "characteristics",
    "interval_months", "compulsory", "purpose",
)  # fmt: skip
# An instrument without certificates, or what referred to one, now belongs to another customer.
owner_corrected = Signal()


def filed_under(entry: Model) -> Model:
    """The entry whose page and audit trail show this one."""
    if isinstance(entry, Contact):
        return entry.customer
    if isinstance(entry, EarlierCertificate):
        return entry.instrument
    return entry.standard if isinstance(entry, StandardCertificate) else entry


@transaction.atomic
def save_entry(*, entry: Any, user: User, reason: str = "") -> None:
    """Add or change an entry, with an audit entry for each field and characteristic that changed."""
    require(user, *STAFF)
    before = type(entry).objects.select_for_update().filter(pk=entry.pk).first() if entry.pk else None
    change = change_by_saving(entry, before)
    permit(change, filed_under(entry), user=user, reason=reason)
    if before and isinstance(entry, Standard) and entry.in_use > before.in_use:
        refuse_held_return(entry, user)
    if isinstance(entry, Instrument):
        if before:
            _check_instrument_change(before, entry)
            for name in STORED:
                setattr(entry, name, getattr(before, name))
        if entry.customer.pk is None:
            save_entry(entry=entry.customer, user=user)
    if (
        isinstance(entry, Instrument | Contact)
        and Customer.current_id(entry.customer.pk) != entry.customer.pk
    ):
        raise InputError(_("This customer has just been merged into another. Nothing was saved."))
    entry.save()
    if before and isinstance(entry, Customer | Instrument) and name_of(before) != name_of(entry):
        keep_former_name(entry, name_of(before))
    if before and isinstance(entry, Instrument) and before.customer_id != entry.customer_id:
        Instrument.with_merged.filter(merged_into=entry).update(customer=entry.customer)
        owner_corrected.send(Instrument, instrument=entry, user=user)
    subject = filed_under(entry)
    # A reviewer reads of a new certificate as one change.
    is_one_change = change and not before
    added = [("certificate", _("Certificate added"), "", summary(entry))] if is_one_change else []
    AuditEntry.objects.bulk_create(
        audit.entry(
            user=user,
            subject=subject,
            key=audit_key(change, key),
            what=what,
            old=old,
            new=new,
            reason=reason.strip(),
        )
        for key, what, old, new in added or _differences(before, entry)
    )
    if isinstance(entry, Contact):
        update_login(contact=entry, before=before, user=user)
    if isinstance(subject, Instrument):
        refresh_standing(subject)


@transaction.atomic
def delete_entry(*, entry: Model, user: User, reason: str = "") -> None:
    require(user, *STAFF)
    # Locked, so that nothing is added to it between the check and the deletion.
    list(type(entry)._base_manager.select_for_update().filter(pk=entry.pk))
    if obstacle := obstacle_to_deleting(entry):
        raise InputError(obstacle)
    subject, change = filed_under(entry), change_by_deleting(entry)
    permit(change, subject, user=user, reason=reason)
    if isinstance(entry, Customer | Contact):
        for contact in entry.contacts.all() if isinstance(entry, Customer) else [entry]:
            revoke_access(contact=contact, user=user)
    key = audit_key(change, "deleted")
    audit.log(
        user=user, subject=subject, key=key, what=_("Deleted"), old=summary(entry), reason=reason.strip()
    )
    entry.delete()
    if isinstance(entry, EarlierCertificate):
        refresh_standing(entry.instrument)


@transaction.atomic
def hand_over(*, instrument: Instrument, customer: Customer, user: User) -> Instrument:
    """Retire the entry and give the new owner one of their own.

    Jobs, certificates and their later amendments stay with the old entry, and so with the old owner.
    The standing goes with the instrument, and so does the interval that one of its dates follows from.
    """
    instrument = Instrument.objects.select_for_update().get(pk=instrument.pk)
    if not instrument.in_use:
        raise InputError(_("The registry marks this instrument as no longer in use."))
    if customer == instrument.customer:
        raise InputError(_("This customer already owns the instrument."))
    successor = Instrument(customer=customer, **{name: getattr(instrument, name) for name in _HANDED_OVER})
    if isinstance(earlier := rules.duplicate_of(successor), Instrument):  # It returns to an earlier owner
        successor = earlier
        for name in _HANDED_OVER:
            setattr(successor, name, getattr(instrument, name))
    successor.previous, successor.in_use, instrument.in_use = instrument, True, False
    for entry in (instrument, successor):
        save_entry(entry=entry, user=user)
        audit.log(
            user=user,
            subject=entry,
            key="owner",
            what=_("Change of owner"),
            old=instrument.customer,
            new=customer,
        )
    join_lineages(instrument, successor)
    refresh_standing(successor)
    return successor


def _differences(before: Model | None, entry: Model) -> Iterator[tuple[str, Text, Any, Any]]:
    """The key, the label, and the old and the new value of each fact that changed."""
    old, new = facts(before) if before else {}, facts(entry)
    part = _("{entry}: {field}")
    for key, (label, _value) in (old | new).items():
        if (was := old.get(key, (label, ""))[1]) != (now := new.get(key, (label, ""))[1]):
            what = label if filed_under(entry) is entry else part.format(entry=str(entry), field=label)
            yield key, what, was, now


def _check_instrument_change(before: Instrument, after: Instrument) -> None:
    if after.kind != before.kind and rules.is_referred_to(before):
        raise InputError(_("An instrument that has jobs cannot change its kind."))
    if after.customer != before.customer and before.has_a_fixed_owner:
        raise InputError(_("Its certificates belong to this customer. Use “Change of owner” on its page."))
