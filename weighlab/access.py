"""Who may open which view. A view that does not say is closed to everyone."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

from weighlab.models import Role, User

STAFF = (Role.TECHNICIAN, Role.REVIEWER, Role.MANAGER)
EVERYONE = (*STAFF, Role.CUSTOMER)

View = Callable[..., HttpResponseBase]


class UserRequest(HttpRequest):
    """The request of a view behind `allow`, whose user is known to be logged in."""

    user: User


def allow(*roles: Role) -> Callable[[View], View]:
    return lambda view: _marked(view, frozenset(roles))


def public(view: View) -> View:
    return _marked(view, None)


def require(user: User, *roles: Role) -> None:
    """The same check for service functions, which commands call without a view."""
    if not (user.is_active and user.roles.intersection(roles)):
        raise PermissionDenied


def _marked(view: View, roles: frozenset[Role] | None) -> View:
    @wraps(view)
    def marked(*args: Any, **kwargs: Any) -> HttpResponseBase:
        return view(*args, **kwargs)

    marked.roles = roles  # type: ignore[attr-defined]
    return marked


class AccessMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: View, *_: Any) -> HttpResponseBase | None:
        roles = getattr(view, "roles", frozenset())
        if roles is None:
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        require(request.user, *roles)
        return None
