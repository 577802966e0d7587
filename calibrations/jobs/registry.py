"""Keeps the standards and vehicles that jobs name. A cell is text, so no foreign key protects them."""

from datetime import date
from typing import Any

from django.db.models import Model, QuerySet, TextField
from django.db.models.functions import Cast
from django.db.models.signals import pre_delete

from calibrations.jobs.trail import REGISTRY
from calibrations.models import Job, Sheet
from instruments.models import Standard
from instruments.standard_changes import Uses, register_uses
from weighlab.lab import audit
from weighlab.models import AuditEntry
from weighlab.text import InputError, _


def protect_named_entries() -> None:
    for model in REGISTRY.values():
        pre_delete.connect(_refuse_if_named, model)
    register_uses(Uses(_is_used, _served_after))


def sheets_naming(kind: str, pk: int) -> QuerySet[Sheet]:
    # SQLite and PostgreSQL both write JSON with a space after the colon.
    sheets = Sheet.objects.alias(text=Cast("cells", TextField()))
    return sheets.filter(text__contains=f'._{kind}": "{pk}"')


def _is_used(standard: Standard) -> bool:
    """In any job, even a cancelled one. Taking it off a draft again does not undo that."""
    if standard.reliances.exists() or sheets_naming("standard", standard.pk).exists():
        return True
    if not (entered := audit.entries_about(standard).last()):
        return False
    of_jobs = AuditEntry.objects.filter(subject_type=Job._meta.label_lower, at__gte=entered.at)
    return of_jobs.filter(key__endswith="._standard", old=str(standard)).exists()


def _served_after(standard: Standard, day: date) -> bool:
    return standard.reliances.filter(worked_on__gt=day).exists()


def _refuse_if_named(sender: type[Model], instance: Model, **_signal: Any) -> None:
    kind = next(kind for kind, model in REGISTRY.items() if model is sender)
    if sheet := sheets_naming(kind, instance.pk).select_related("job").first():
        message = _(
            "Job {job} uses this entry, so it cannot be deleted. Mark it as no longer in use instead."
        )
        raise InputError(message.format(job=sheet.job))
