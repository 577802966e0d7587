"""One-time links with which a user sets a password: for invitations and for resets."""

from datetime import timedelta
from typing import Any
from urllib.parse import urljoin, urlsplit

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext_lazy as _

from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import Lab, Role, User

VALID_DAYS = timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT).days


class LinkTokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        made_at = user.link_made_at and user.link_made_at.timestamp()
        # Django adds the last login, by which a predecessor who logs in would cancel the successor's link.
        return f"{user.pk}{user.password}{timestamp}{user.email}{made_at}"

    def check_token(self, user: Any, token: str | None) -> bool:
        return super().check_token(user, token) and user.is_active


tokens = LinkTokens()


@transaction.atomic
def password_link(*, user: User, by: User | None, request: HttpRequest | None) -> str:
    """A link that works once, for `VALID_DAYS`, and cancels the user's earlier ones.

    Staff may make one for a customer, and only a manager for staff; `by` is None for the command line.
    While the lab has no public address, the link starts with the one at which `by` is logged in.
    """
    if by:
        require(by, *(STAFF if user.is_customer else [Role.MANAGER]))
    audit.log(user=by, subject=user, key="password_link", what=_("Password link made"))
    path = new_link(user)
    site = Lab.current().public_url.rstrip("/")
    return request.build_absolute_uri(path) if request and by and not site else site + path


def at_another_site(link: str, site: str) -> str:
    """The same link at an address that works before the public one is live. Empty if that is its own."""
    moved = urljoin(site, urlsplit(link).path)
    return "" if moved == link else moved


def new_link(user: User) -> str:
    user.link_made_at = timezone.now()
    user.save(update_fields=["link_made_at"])
    return link_path(user)


def link_path(user: User) -> str:
    """Each call gives one that is good for `VALID_DAYS` from now, unless a new link cancels it."""
    return reverse(
        "password_set", args=[urlsafe_base64_encode(str(user.pk).encode()), tokens.make_token(user)]
    )
