"""The built-in web server, for `serve` and for the demo."""

import gc
import os
import socket
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from ipaddress import ip_address

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection

from weighlab.libraries import missing_libraries
from weighlab.text import InputError, _

LOOPBACK = "127.0.0.1"
# Enough that people's saves find a free thread while PDFs are being rendered.
THREADS = 16
# A browser keeps up to six open, and one more than this waits for minutes. Windows can watch 512 at most.
CONNECTIONS = 500
# waitress takes in a whole request before anyone is asked to log in. The largest upload is a 50 MB font.
_LARGEST_REQUEST = 64 * 2**20


def add_address_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host", default=LOOPBACK, help="0.0.0.0 lets other devices in (default: %(default)s)"
    )
    parser.add_argument("--port", type=int, default=_default_port(), help="default: $PORT, or 8000")


def default_address() -> str:
    """Where the site probably is, for commands that print a link."""
    if settings.HTTPS and settings.NAMED_HOSTS:
        return f"https://{settings.NAMED_HOSTS[0].lstrip('.')}"
    return f"http://{LOOPBACK}:{_default_port()}"


def serve(*, host: str, port: int, announce: Callable[[str], object]) -> None:
    """Serve a migrated database until interrupted. `announce` gets the address once the port is ours."""
    if advice := missing_libraries():
        print(advice, file=sys.stderr)
    listener = _listen(host, port)
    bound, port = listener.getsockname()[:2]
    if bound not in (LOOPBACK, "::1") and not settings.NAMED_HOSTS:
        # A tablet may know this machine by any address or name. No mailed or printed link trusts that name.
        settings.ALLOWED_HOSTS = ["*"]
    server = waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        max_request_body_size=_LARGEST_REQUEST,
        clear_untrusted_proxy_headers=not settings.PROXIES,
    )
    everywhere = ip_address(bound).is_unspecified
    if everywhere:
        bound = "::1" if ":" in bound else LOOPBACK
    announce(default_address() if settings.HTTPS and settings.NAMED_HOSTS else _address(bound, port))
    if everywhere:
        others = [_address(name, port) for name in settings.NAMED_HOSTS or _own_addresses()]
        print(_("Other devices on the network reach it at {addresses}").format(addresses=others))
    sys.stdout.flush()
    connection.close()
    _settle_in()
    server.run()


def _settle_in() -> None:
    """Load every view before the first request, and spare each later one the garbage collector's pauses."""
    import_module(settings.ROOT_URLCONF)
    # A request's objects end with it, so looking for garbage after every 700 of them finds next to none.
    gc.set_threshold(20_000)
    gc.freeze()


def _default_port() -> str:
    return os.environ.get("PORT") or "8000"


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        cause = _("Cannot listen on {host} port {port}: {cause}. Choose another with PORT or --port.")
        raise InputError(cause.format(host=host, port=port, cause=error)) from error


def _address(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _own_addresses() -> list[str]:
    found: list[str] = []
    with suppress(OSError):
        if sys.platform == "linux":  # Debian resolves its own name to a loopback address.
            found = subprocess.run(["hostname", "-I"], capture_output=True, text=True).stdout.split()
        else:
            found = socket.gethostbyname_ex(socket.gethostname())[2]
    return [address for address in found if ":" not in address] or [socket.gethostname()]
