"""Carrying out a plan: all of it or nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Model

from instruments.entries import filed_under
from instruments.facts import summary
from instruments.importing.due_dates import instruments_to_redate
from instruments.importing.layouts import Layout, Part
from instruments.importing.plan import plan_import
from instruments.importing.preview import Filling, Plan
from instruments.importing.rows import Rows
from instruments.invitations import update_login
from instruments.models import Contact, Upload
from instruments.models.entry import Mergeable, SearchKeyField
from instruments.standard_changes import audit_key, permit
from instruments.standing import refresh_standings
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import InputError, _
from weighlab.web.progress import counted, report

_CHANGED = _("The registry has changed since the file was read. Nothing was imported: upload it again.")
_GONE = _("This preview has already been imported, or a later one has replaced it.")
_IDS_IN_A_QUERY = 900


def store(*, plan: Plan, user: User | None, upload: Upload | None = None, reason: str = "") -> None:
    """`user` is None for the command line. The upload is used up, so that a double click imports once."""
    if user:
        require(user, *STAFF)
        for entry, change in plan.standard_changes.values():
            permit(change, filed_under(entry), user=user, reason=reason)
    if plan.problems:
        raise InputError(_("The file has errors. Nothing was imported."))
    source = f"{reason} ({plan.name})" if reason else plan.name
    # Worked out beforehand, since nobody else can write to SQLite during the transaction.
    added = [entry for entries in plan.additions.values() for entry in entries]
    redated = instruments_to_redate(plan)
    stage = _("Preparing the rows")
    tables = {part: Rows(part.model, counted(entries, stage)) for part, entries in plan.additions.items()}
    parents = {
        part: [getattr(entry, part.parent) for entry in plan.additions[part]]
        for part in tables
        if part.parent
    }
    filled: defaultdict[type[Model], list[Filling]] = defaultdict(list)
    for filling in plan.fillings.values():
        filled[type(filling.entry)].append(filling)
    updates = [Rows(model, (each.entry for each in filled[model]), _stated(model)) for model in filled]
    subjects = [filed_under(entry) for entry in added]
    written = (
        _audit_entry(entry, plan, user, source) for entry in counted(added, _("Preparing the audit trail"))
    )
    trail, changes = Rows(AuditEntry, written), Rows(AuditEntry, _audited_changes(plan, user, source))
    report(_("Saving"))
    try:
        with transaction.atomic():
            if upload and not upload.delete()[0]:
                raise InputError(_GONE)
            if _has_merged(parents) or not all(_is_unchanged(model, filled[model]) for model in filled):
                raise InputError(_CHANGED)
            for rows in updates:
                rows.update()
            for part, rows in tables.items():
                if part.parent:
                    rows.fill(part.parent, (parent.id for parent in parents[part]))
                rows.insert()
            refresh_standings(redated)
            for filling in filled.get(Contact, ()):
                update_login(contact=filling.entry, before=None, user=user)
            trail.fill("subject_id", (str(subject.pk) for subject in subjects))
            trail.insert()
            changes.insert()
    except IntegrityError:
        raise InputError(_CHANGED) from None


def held_upload(*, layout: Layout, upload_id: str, user: User) -> Upload:
    try:
        return Upload.objects.get(pk=upload_id, user=user, layout=layout.id)
    except (Upload.DoesNotExist, ValidationError):
        raise InputError(_GONE) from None


def import_upload(
    *, layout: Layout, upload_id: str, user: User, encoding: str = "", reason: str = ""
) -> Plan:
    """Import a previewed file, read afresh against the registry."""
    upload = held_upload(layout=layout, upload_id=upload_id, user=user)
    plan = plan_import(layout, bytes(upload.content), upload.name, encoding)
    if plan.problems:
        raise InputError(_CHANGED)
    store(plan=plan, user=user, upload=upload, reason=reason)
    return plan


def _stated(model: type[Model]) -> list[str]:
    """The fields that a file can give, with those that follow from them."""
    return [
        field.name
        for field in model._meta.fields
        if field.editable or field.name == "characteristics" or isinstance(field, SearchKeyField)
    ]


def _is_unchanged(model: Any, fillings: Sequence[Filling]) -> bool:
    """Locks the entries. An edit that came since they were read would be overwritten."""
    names = [name for name in _stated(model) if not name.endswith("_key")]
    for start in range(0, len(fillings), _IDS_IN_A_QUERY):
        read = {each.before.pk: each.before for each in fillings[start : start + _IDS_IN_A_QUERY]}
        now = model.objects.select_for_update(no_key=True).filter(pk__in=read).values_list("pk", *names)
        if {pk: values for pk, *values in now} != {
            pk: [entry.serializable_value(name) for name in names] for pk, entry in read.items()
        }:
            return False
    return True


def _has_merged(parents: dict[Part, list[Any]]) -> bool:
    """Whether an entry that is to get new ones has been merged away since it was read."""
    for entries in parents.values():
        if entries and isinstance(entries[0], Mergeable):
            merged = type(entries[0]).with_merged.filter(merged_into__isnull=False)
            if {entry.pk for entry in entries} & set(merged.values_list("pk", flat=True)):
                return True
    return False


def _audited_changes(plan: Plan, user: User | None, reason: str) -> Iterator[AuditEntry]:
    for filling in plan.fillings.values():
        entry, subject = filling.entry, filed_under(filling.entry)
        for key, (label, old, new) in filling.changes().items():
            what = label if subject is entry else _("{entry}: {field}").format(entry=str(entry), field=label)
            yield audit.entry(
                user=user,
                subject=subject,
                key=_key(entry, plan, key),
                what=what,
                old=old,
                new=new,
                reason=reason,
            )


def _audit_entry(entry: Model, plan: Plan, user: User | None, reason: str) -> AuditEntry:
    return audit.entry(
        user=user,
        subject=filed_under(entry),
        key=_key(entry, plan, "imported"),
        what=_("Imported"),
        new=summary(entry),
        reason=reason,
    )


def _key(entry: Model, plan: Plan, key: str) -> str:
    _entry, change = plan.standard_changes.get(id(entry), (entry, None))
    return audit_key(change, key)
