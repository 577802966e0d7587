"""Carrying out a plan: all of it or nothing."""

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Model

from instruments.entries import filed_under
from instruments.facts import summary
from instruments.importing.layouts import Layout
from instruments.importing.plan import Plan, plan_import
from instruments.models import Upload
from weighlab import audit
from weighlab.access import STAFF, require
from weighlab.models import AuditEntry, User
from weighlab.text import InputError, _

_BATCH = 1000
_CHANGED = _("The registry has changed since the file was read. Nothing was imported: upload it again.")
_GONE = _("This preview has already been imported, or a later one has replaced it.")


def store(*, plan: Plan, user: User | None, upload: Upload | None = None) -> None:
    """`user` is None for the command line. The upload is used up, so that a double click imports once."""
    if user:
        require(user, *STAFF)
    if plan.problems:
        raise InputError(_("The file has errors. Nothing was imported."))
    # Worked out beforehand, since nobody else can write to SQLite during the transaction.
    trail = [(entry, _audit_entry(entry, plan, user)) for each in plan.additions.values() for entry in each]
    try:
        with transaction.atomic():
            if upload and not upload.delete()[0]:
                raise InputError(_GONE)
            for part, entries in plan.additions.items():
                part.model.objects.bulk_create(entries, batch_size=_BATCH)
            for entry, written in trail:
                written.subject_id = str(filed_under(entry).pk)
            AuditEntry.objects.bulk_create((written for _entry, written in trail), batch_size=_BATCH)
    except IntegrityError:
        raise InputError(_CHANGED) from None


def import_upload(*, layout: Layout, upload_id: str, user: User) -> int:
    """Import a previewed file, read afresh against the registry. Gives the number of new rows."""
    try:
        upload = Upload.objects.get(pk=upload_id, user=user, layout=layout.id)
    except (Upload.DoesNotExist, ValidationError):
        raise InputError(_GONE) from None
    plan = plan_import(layout, bytes(upload.content), upload.name)
    if plan.problems:
        raise InputError(_CHANGED)
    store(plan=plan, user=user, upload=upload)
    return plan.new_rows


def _audit_entry(entry: Model, plan: Plan, user: User | None) -> AuditEntry:
    return audit.entry(
        user=user,
        subject=filed_under(entry),
        key="imported",
        what=_("Imported"),
        new=summary(entry),
        reason=plan.name,
    )
