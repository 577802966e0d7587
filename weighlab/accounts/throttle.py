"""Wrong passwords are counted for each pair of login name and address, so guessing locks nobody else out."""

from copy import copy
from ipaddress import IPv6Address, IPv6Network, ip_address
from typing import Any

from axes.utils import reset
from django.conf import settings
from django.contrib.auth import authenticate
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render


def confirm_password(request: HttpRequest, password: str) -> bool:
    """Whether this is the logged-in user's password. Too many wrong ones turn the response into a 429 page.

    Call it outside transactions, or a rollback would forget the failure.
    """
    username = request.user.get_username()
    # axes stores the form of a failed attempt, which here may hold passwords under any name.
    attempt: Any = copy(request)
    attempt.POST = QueryDict()
    if authenticate(attempt, username=username, password=password) is None:
        request.axes_locked_out = attempt.axes_locked_out  # type: ignore[attr-defined]
        return False
    reset(ip=client_address(request), username=username)
    return True


def client_address(request: HttpRequest) -> str | None:
    """Each of our proxies appends the address it saw. Whatever stands before those, the client wrote."""
    forwarded = request.headers.get("X-Forwarded-For", "").replace(",", " ").split()
    hops = [*forwarded, request.META.get("REMOTE_ADDR", "")]
    try:
        address = ip_address(hops[-1 - min(settings.PROXIES, len(forwarded))])
    except ValueError:
        return None
    if isinstance(address, IPv6Address):
        # One subscriber has a whole /64 to choose from.
        address = address.ipv4_mapped or IPv6Network((int(address), 64), strict=False).network_address
    return str(address)


def locked_out(request: HttpRequest, *_: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "weighlab/accounts/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response
