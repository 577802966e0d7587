"""Setting a password."""

from axes.utils import reset
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from weighlab import audit
from weighlab.models import User


@transaction.atomic
def set_password(*, user: User, password: str) -> bool:
    """Ends other logins, links and lockouts. False if the password has changed since `user` was read."""
    unchanged = User.objects.filter(pk=user.pk, password=user.password)
    user.set_password(password)
    if not unchanged.update(password=user.password):
        return False
    audit.log(user=user, subject=user, key="password", what=_("Password set"))
    reset(username=user.username)
    return True
