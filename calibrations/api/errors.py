"""The one shape of the API's errors, and how each kind of failure takes it."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import translation
from pydantic import BaseModel, Field, ValidationError

from calibrations.procedures import problems
from calibrations.procedures.fields import Path
from calibrations.procedures.refusals import further_problems, place
from weighlab.text import CHINESE, ENGLISH, InputError, Text, _

ROOT = "/api/v1/"
_MOST_NAMED = 100

# Each status has one code, and a cause for when nothing more is known.
STATUSES = {
    400: ("unreadable", _("The request cannot be read.")),
    401: ("unauthenticated", _("Send a valid token in the header “Authorization: Bearer TOKEN”.")),
    403: ("forbidden", _("The roles of this token's user do not allow this.")),
    404: ("not-found", _("There is nothing at this address. Addresses end in a slash.")),
    405: ("wrong-method", _("This address does not take this method.")),
    409: ("conflict", _("This conflicts with what is stored. Nothing was changed.")),
    413: ("too-large", _("The request is too large.")),
    422: ("invalid", _("A value is missing or not allowed. Nothing was changed.")),
    429: ("too-many-requests", _("There were too many requests. Wait for the seconds in Retry-After.")),
    500: ("server-error", _("The server failed. Its log says why.")),
    503: ("disk-full", _("The server's disk is full")),
}
# The other code of 503.
RESTORED = "restored"

_WHOLE_NUMBER, _TICK = _("A whole number is needed here."), _("This must be true or false.")
_OBJECT = _("An object with named keys is needed here.")
# By pydantic's type of error. The places are filled from its context.
_CAUSES = {
    "string_type": _("Text is needed here."),
    "string_too_short": _("This value is missing."),
    "string_too_long": _("The text is longer than {max_length} characters."),
    "string_pattern_mismatch": _("Use only ASCII letters, digits and punctuation, without spaces."),
    "int_type": _WHOLE_NUMBER,
    "int_parsing": _WHOLE_NUMBER,
    "bool_type": _TICK,
    "bool_parsing": _TICK,
    "greater_than_equal": _("The number must be at least {ge}."),
    "less_than_equal": _("The number must be at most {le}."),
    "literal_error": _("This must be one of: {expected}."),
    "list_type": _("A list is needed here."),
    "too_short": _("The list is empty."),
    "too_long": _("The list has more than {max_length} entries."),
    "dict_type": _OBJECT,
    "model_type": _OBJECT,
    "model_attributes_type": _OBJECT,
}


class Error(BaseModel):
    field: str | None = Field(
        description="The parameter, the header or the place in the body, such as `vehicles[0].runs[3]`. "
        "Null where the cause is the request as a whole."
    )
    code: str = Field(
        description="For programs: " + ", ".join(f"`{code}`" for code in [*dict(STATUSES.values()), RESTORED])
    )
    message: str = Field(description="The cause, in English.")
    message_zh: str = Field(description="The cause, in Chinese.")


class Errors(BaseModel):
    errors: list[Error] = Field(min_length=1, description=f"Each cause found, up to {_MOST_NAMED}.")


class Problem(NamedTuple):
    path: Path
    cause: Text


class Refusal(Exception):
    """Ends a request with this status. Raised in a transaction, it undoes the request's changes."""

    def __init__(
        self, status: int, *found: Problem, headers: Mapping[str, str] | None = None, code: str = ""
    ) -> None:
        self.status, self.headers, self.code = status, headers, code or STATUSES[status][0]
        self.problems = found or (Problem((), STATUSES[status][1]),)

    def response(self) -> HttpResponse:
        named = list(self.problems[:_MOST_NAMED])
        if len(self.problems) > _MOST_NAMED:
            named[-1] = Problem((), further_problems(len(self.problems), named=_MOST_NAMED - 1))
        errors = [
            {
                "field": place(path) if path else None,
                "code": self.code,
                "message": _in_language(cause, ENGLISH),
                "message_zh": _in_language(cause, CHINESE),
            }
            for path, cause in named
        ]
        # A cause may quote half a surrogate pair from the request, which UTF-8 cannot hold.
        body = json.dumps({"errors": errors}, ensure_ascii=False).encode(errors="replace")
        return HttpResponse(body, "application/json; charset=utf-8", self.status, headers=self.headers)


def _in_language(cause: Text, language: str) -> str:
    # Some of a cause's values are Django's lazy strings, which follow the active language.
    with translation.override(language):
        return cause.into(language)


def invalid(field: str, cause: Text) -> Refusal:
    return Refusal(422, Problem(tuple(field.split(".")), cause))


@contextmanager
def blaming(field: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise invalid(field, error.text) from None


def problems_of(error: ValidationError) -> Iterable[Problem]:
    """In the words of a record's problems, with closer ones for the constraints that only the API uses."""
    for (path, cause), details in zip(problems(error), error.errors(include_input=False), strict=True):
        if closer := _CAUSES.get(details["type"]):
            cause = closer.format(**details.get("ctx", {}))
        yield Problem(path, cause)


def shape_errors(respond: Callable[[HttpRequest], HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Middleware for what Django answers by itself: an unknown address or method, a bad header, a crash."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = respond(request)
        if not request.path.startswith(ROOT) or "json" in response.get("Content-Type", ""):
            return response
        # Django redirects to the address with a slash. Most clients would follow with a GET, and lose a POST.
        lacks_slash = response.status_code == 301 and request.method not in ("GET", "HEAD")
        status = 404 if lacks_slash else response.status_code
        if status not in STATUSES:
            return response
        kept = {"Allow": response["Allow"]} if status == 405 else {}
        return Refusal(status, headers=kept).response()

    return middleware
