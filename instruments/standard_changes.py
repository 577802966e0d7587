"""Once a job has used a standard, its validity and values are in the hands of reviewers and managers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from django.db.models import Model, Q

from instruments.facts import facts
from instruments.models import Standard, StandardCertificate
from weighlab.models import AuditEntry, Role, User
from weighlab.text import InputError, Text, _

KEEPERS = (Role.REVIEWER, Role.MANAGER)

_USES: list["Uses"] = []
_HOLDS: list[Callable[[Standard, User], Text | None]] = []


class Change(StrEnum):
    """Its value and a colon start the key of each audit entry about it."""

    RENEWAL = (
        "renewal"  # A certificate that follows all the others and the certified work. It is its own reason.
    )
    REVISION = "revision"  # Any other change to what jobs take from the standard


class NotAKeeper(InputError):
    pass


class ReasonNeeded(InputError):
    pass


@dataclass(frozen=True)
class LoggedChange:
    standard_id: int
    change: Change
    entry: AuditEntry


@dataclass(frozen=True)
class Uses:
    """What the app that keeps the jobs knows of a standard."""

    is_named: Callable[[Standard], bool]
    served_after: Callable[[Standard, date], bool]  # In work that has been certified


def register_uses(uses: Uses) -> None:
    if uses not in _USES:
        _USES.append(uses)


def register_hold(obstacle: Callable[[Standard, User], Text | None]) -> None:
    """For what may keep a standard from coming back into use."""
    if obstacle not in _HOLDS:
        _HOLDS.append(obstacle)


def refuse_held_return(standard: Standard, user: User) -> None:
    for hold in _HOLDS:
        if obstacle := hold(standard, user):
            raise InputError(obstacle)


def has_been_used(standard: Standard) -> bool:
    return standard.pk is not None and any(uses.is_named(standard) for uses in _USES)


def is_keeper(user: User) -> bool:
    return not user.roles.isdisjoint(KEEPERS)


def change_by_saving(entry: Model, before: Model | None) -> Change | None:
    """None where any of the staff may save it. Whoever drops a weight can take it out of use."""
    if isinstance(entry, StandardCertificate):
        if (before and facts(before) == facts(entry)) or not has_been_used(entry.standard):
            return None
        return Change.RENEWAL if not before and _is_renewal(entry) else Change.REVISION
    if isinstance(entry, Standard) and isinstance(before, Standard):
        differs = entry.serial != before.serial or entry.characteristic_rows() != before.characteristic_rows()
        if (differs or entry.in_use > before.in_use) and has_been_used(before):
            return Change.REVISION
    return None


def change_by_deleting(entry: Model) -> Change | None:
    is_guarded = isinstance(entry, StandardCertificate) and has_been_used(entry.standard)
    return Change.REVISION if is_guarded else None


def permit(change: Change | None, standard: object, *, user: User, reason: str) -> None:
    if change and not is_keeper(user):
        raise NotAKeeper(only_keepers(standard))
    if change == Change.REVISION and not reason.strip():
        message = _("A job has used {standard}. Give the reason for changing its validity or values.")
        raise ReasonNeeded(message.format(standard=standard))


def only_keepers(standard: object) -> Text:
    message = _(
        "A job has used {standard}, so only a reviewer or a manager may change its validity or values."
    )
    return message.format(standard=standard)


def audit_key(change: Change | None, key: str) -> str:
    return f"{change}:{key}" if change else key


def changes_to(standard_ids: Iterable[int], *, since: datetime | None = None) -> list[LoggedChange]:
    """What was done to these standards after their first use, oldest first. One query."""
    entries = AuditEntry.objects.filter(
        Q(*(("key__startswith", audit_key(change, "")) for change in Change), _connector=Q.OR),
        subject_type=Standard._meta.label_lower,
        subject_id__in=[str(pk) for pk in standard_ids],
        **({"at__gte": since} if since else {}),
    )
    return [
        LoggedChange(int(entry.subject_id), Change(entry.key.partition(":")[0]), entry)
        for entry in entries.order_by("id")
    ]


def _is_renewal(certificate: StandardCertificate) -> bool:
    if any(uses.served_after(certificate.standard, certificate.valid_from) for uses in _USES):
        return False
    not_earlier = Q(valid_from__gte=certificate.valid_from) | Q(valid_until__gte=certificate.valid_until)
    return not certificate.standard.certificates.filter(not_earlier).exists()
