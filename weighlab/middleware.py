"""What every request and response goes through, static files included."""

from collections.abc import Callable
from urllib.parse import unquote

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponseBase

Handler = Callable[[HttpRequest], HttpResponseBase]

# Bootstrap draws its ticks and arrows as data: images.
CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# Some browsers show a PDF as an object in a page of their own, under the file's policy.
PDF_POLICY = f"{CONTENT_POLICY}; object-src 'self'"


def security_headers(respond: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = respond(request)
        is_pdf = response.get("Content-Type") == "application/pdf"
        response.setdefault("Content-Security-Policy", PDF_POLICY if is_pdf else CONTENT_POLICY)
        response.setdefault("Cross-Origin-Resource-Policy", "same-origin")
        response.setdefault("Permissions-Policy", "camera=(), geolocation=(), microphone=()")
        # Only static files bring a lifetime of their own. The next person at a shared tablet sees no page.
        response.setdefault("Cache-Control", "no-store")
        return response

    return middleware


def refuse_nul(respond: Handler) -> Handler:
    """PostgreSQL cannot even compare text that holds a NUL. Form fields refuse it by themselves."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        parts = (request.path, unquote(request.META.get("QUERY_STRING", "")), *request.COOKIES.values())
        if any("\0" in part for part in parts):
            raise BadRequest("The address or a cookie holds a NUL character.")
        return respond(request)

    return middleware
