"""The API put together: its routers, how it reads JSON, and how it answers a failure."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from ninja import NinjaAPI, Swagger
from ninja.errors import AuthenticationError, HttpError, ValidationErrorContext
from ninja.parser import Parser
from ninja.renderers import JSONRenderer

from calibrations.api import (
    certificates,
    deletions,
    jobs,
    openapi,
    orders,
    records,
    registry,
    verified_scales,
)
from calibrations.api.access import Bearer
from calibrations.api.errors import Problem, Refusal, problems_of
from calibrations.api.record_schema import standalone_schema
from calibrations.record_files import TooManyValues, read_json
from instruments.standard_changes import NotAKeeper, ReasonNeeded
from weighlab.text import InputError

_ABOUT = """\
Send `Authorization: Bearer TOKEN`. A token acts as its user, who makes it under “API tokens” in the menu.
A customer's token sees only that customer's instruments, orders and certificates.

Masses are in kg. Answers may gain keys, so ignore those that you do not know.
The records' JSON Schema also stands alone, at [record-schema.json](../record-schema.json)."""


class _ExactParser(Parser):
    """Reads a body as a record file is read: with exact numbers, and no key twice."""

    def parse_body(self, request: HttpRequest) -> Any:
        return read_json(request.body)


class _ReadableRenderer(JSONRenderer):
    json_dumps_params = {"ensure_ascii": False}


class _Api(NinjaAPI):
    def get_openapi_schema(self, **options: Any) -> Any:
        return openapi.completed(super().get_openapi_schema(**options))

    def validation_error_from_error_contexts(self, error_contexts: list[ValidationErrorContext]) -> Any:
        # Ninja starts each path with the view's argument, which is no part of the request.
        found = [
            Problem(path[1:] if path[0] in ("body", "query") else path, cause)
            for context in error_contexts
            for path, cause in problems_of(context.pydantic_validation_error)
        ]
        return Refusal(422, *found)

    def on_exception(self, request: HttpRequest, exc: Any) -> HttpResponse:
        return _as_refusal(exc).response()


def _as_refusal(error: Exception) -> Refusal:
    """Any other error is raised again, for Django to log."""
    match error:
        case Refusal():
            return error
        case AuthenticationError():
            return Refusal(401, headers={"WWW-Authenticate": "Bearer"})
        case PermissionDenied():
            return Refusal(403)
        case Http404():
            return Refusal(404)
        case HttpError(__cause__=TooManyValues() as excess):
            return Refusal(422, Problem((), excess.text))
        case HttpError(__cause__=InputError() as unreadable):
            return Refusal(400, Problem((), unreadable.text))
        case NotAKeeper():
            return Refusal(403, Problem((), error.text))
        case ReasonNeeded():
            return Refusal(422, Problem(("reason",), error.text))
        case InputError():
            return Refusal(409, Problem((), error.text))
    raise error


api = _Api(
    title="Weighlab API",
    version="1",
    description=_ABOUT,
    urls_namespace="api",
    # For an operation that names no roles: it is closed to everyone.
    auth=Bearer(),
    parser=_ExactParser(),
    renderer=_ReadableRenderer(),
    docs_url="/docs/",
    docs=Swagger({"validatorUrl": None, "defaultModelsExpandDepth": 0}),
)
for _part in (registry, verified_scales, deletions, orders, jobs, certificates, records):
    api.add_router("", _part.router)


@api.get("/record-schema.json", auth=None, url_name="record-schema", include_in_schema=False)
def _record_schema(request: HttpRequest) -> dict[str, Any]:
    return standalone_schema()
