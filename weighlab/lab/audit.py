"""Writing the audit trail. Call these inside the transaction that makes the change."""

from typing import Any

from django.db import models, transaction
from django.utils import translation
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from weighlab.models import AuditEntry, User
from weighlab.text import CHINESE, ENGLISH, Text

Bilingual = str | dict[str, str]
_LONGEST_AUTHOR = 100


def both_languages(value: object) -> Bilingual:
    """Freeze our own wording in both languages; what a user typed stays as it is."""
    if isinstance(value, Text):
        return {language: value.into(language) for language in (ENGLISH, CHINESE)}
    if isinstance(value, bool):
        value = _("Yes") if value else _("No")
    if not isinstance(value, Promise):
        return "" if value is None else str(value)
    frozen = {}
    for language in (ENGLISH, CHINESE):
        with translation.override(language):
            frozen[language] = str(value)
    return frozen


class _FrozenText(Text):
    """Its `values` are its own translations, so no catalogue can change it."""

    def into(self, language: str | None) -> str:
        return str(self.values[CHINESE if language == CHINESE else ENGLISH])


def stored_text(stored: Bilingual) -> Text:
    """What `both_languages` froze, as a `Text` again."""
    by_language = stored if isinstance(stored, dict) else {ENGLISH: stored, CHINESE: stored}
    return _FrozenText(by_language[ENGLISH], dict(by_language))


def entry(
    *,
    user: User | None,
    subject: models.Model,
    what: object,
    key: str = "",
    old: object = "",
    new: object = "",
    reason: str = "",
) -> AuditEntry:
    """An unsaved entry, for callers that write many at once. `user` is None for the command line."""
    return AuditEntry(
        user=user,
        user_name=_author(user) if user else "",
        subject_type=subject._meta.label_lower,
        subject_id=str(subject.pk),
        subject=str(subject),
        key=key,
        what=both_languages(what),
        old=both_languages(old),
        new=both_languages(new),
        reason=reason,
    )


def _author(user: User) -> str:
    token = f" (API: {user.token_name})" if user.token_name else ""
    return user.name[: _LONGEST_AUTHOR - len(token)] + token


def log(**change: Any) -> AuditEntry:
    """Write one entry; it takes the arguments of `entry`."""
    written = entry(**change)
    written.save()
    return written


def entries_about(subject: models.Model) -> models.QuerySet[AuditEntry]:
    about = AuditEntry.objects.filter(subject_type=subject._meta.label_lower, subject_id=str(subject.pk))
    return about.order_by("-id")


@transaction.atomic
def save(instance: models.Model, *, user: User | None, reason: str = "") -> None:
    """Save a row, with an entry for each editable field that changed."""
    rows = type(instance)._default_manager
    before = rows.select_for_update().filter(pk=instance.pk).first() if instance.pk else None
    instance.save()
    AuditEntry.objects.bulk_create(
        entry(
            user=user,
            subject=instance,
            key=field.name,
            what=field.verbose_name,
            old=old,
            new=new,
            reason=reason,
        )
        for field in instance._meta.fields
        if field.editable and not field.primary_key and field.name not in ("password", "last_login")
        if (old := _shown(before, field)) != (new := _shown(instance, field))
    )


def _shown(instance: models.Model | None, field: models.Field) -> object:
    value = getattr(instance, field.name) if instance else None
    return "" if value is None else dict(field.flatchoices).get(value, value) if field.choices else value
