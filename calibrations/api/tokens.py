"""Making, finding and revoking tokens."""

import secrets
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calibrations.api.models import Token
from weighlab import audit
from weighlab.access import EVERYONE, require
from weighlab.models import User
from weighlab.text import InputError, _

# It tells a person, or a scanner for leaked secrets, what the string is.
_PREFIX = "weighlab_"
_LONGEST_NAME = 40


@transaction.atomic
def make_token(*, user: User, name: str, read_only: bool, by: User | None) -> str:
    """Gives the secret, which nothing can show again. `by` is the user, or None for the command line."""
    # Locked, or a token could be made while its user is being disabled, and outlive that.
    require(User.objects.select_for_update().get(pk=user.pk), *EVERYONE)
    name = name.strip()
    if not (0 < len(name) <= _LONGEST_NAME and name.isprintable()):
        raise InputError(
            _("A token's name has 1 to {count} printable characters.").format(count=_LONGEST_NAME)
        )
    read_only = read_only or user.is_customer
    secret = _PREFIX + secrets.token_urlsafe(32)
    token = Token.objects.create(user=user, name=name, read_only=read_only, sha256=_hashed(secret))
    what = _("Read-only API token made") if read_only else _("API token made")
    audit.log(user=by, subject=user, key="api_token", what=what, new=token)
    return secret


@transaction.atomic
def revoke_token(*, token: Token, by: User | None) -> None:
    """`by` is None where the token goes because its user was disabled."""
    if _live_tokens().filter(pk=token.pk).update(revoked_at=timezone.now()):
        audit.log(user=by, subject=token.user, key="api_token", what=_("API token revoked"), old=token)


def _live_tokens() -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None)


def _use_token(secret: str) -> Token | None:
    """The live token with this secret. What its `user` then changes is audited under the token's name too."""
    found = _live_tokens().filter(sha256=_hashed(secret), user__is_active=True).select_related("user").first()
    if found:
        found.user.token_name = str(found)
        if found.last_used_on != (today := timezone.localdate()):
            Token.objects.filter(pk=found.pk).update(last_used_on=today)
    return found


def _revoke_if_disabled(instance: User, **_signal: Any) -> None:
    """Being disabled stops a user's tokens already. This keeps them dead if that is undone."""
    if not instance.is_active:
        for token in _live_tokens().filter(user=instance):
            revoke_token(token=token, by=None)


def _hashed(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow, salted hash would add nothing.
    return sha256(secret.encode()).hexdigest()
