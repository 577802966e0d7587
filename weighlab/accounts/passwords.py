"""Setting a password."""

from axes.utils import reset
from django.contrib.auth.password_validation import MinimumLengthValidator
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from weighlab.lab import audit
from weighlab.models import User

# Sent with `user`, inside the transaction. Unlike a change of password, it may be a new person's doing.
set_by_link = Signal()


class LengthValidator(MinimumLengthValidator):
    """Django's own catalogue has no Chinese for this error."""

    def get_error_message(self) -> str:
        return _("This password is too short. It needs at least %(min_length)d characters.") % {
            "min_length": self.min_length
        }


@transaction.atomic
def set_password(*, user: User, password: str, by_link: bool = False) -> bool:
    """Ends other logins, links and lockouts. False if the password has changed since `user` was read."""
    unchanged = User.objects.filter(pk=user.pk, password=user.password)
    user.set_password(password)
    if not unchanged.update(password=user.password):
        return False
    audit.log(user=user, subject=user, key="password", what=_("Password set"))
    if by_link:
        set_by_link.send(User, user=user)
    reset(username=user.username)
    return True
