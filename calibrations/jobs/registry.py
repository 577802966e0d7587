"""Keeps the standards and vehicles that jobs name. A cell is text, so no foreign key protects them."""

from typing import Any

from django.db.models import Model, TextField
from django.db.models.functions import Cast
from django.db.models.signals import pre_delete

from calibrations.jobs.trail import REGISTRY
from calibrations.models import Sheet
from weighlab.text import InputError, _


def protect_named_entries() -> None:
    for model in REGISTRY.values():
        pre_delete.connect(_refuse_if_named, model)


def _refuse_if_named(sender: type[Model], instance: Model, **_signal: Any) -> None:
    kind = next(kind for kind, model in REGISTRY.items() if model is sender)
    # SQLite and PostgreSQL both write JSON with a space after the colon.
    sheets = Sheet.objects.alias(text=Cast("cells", TextField()))
    if sheet := sheets.filter(text__contains=f'._{kind}": "{instance.pk}"').select_related("job").first():
        message = _(
            "Job {job} uses this entry, so it cannot be deleted. Mark it as no longer in use instead."
        )
        raise InputError(message.format(job=sheet.job))
