"""How the site tells of a procedure whose package is gone, broken or clashing."""

from typing import Any

from django.core import checks
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from calibrations.procedures import PROCEDURES, ProcedureMissing


def check_packages(**_kwargs: Any) -> list[checks.CheckMessage]:
    return [checks.Warning(refusal.en, id="calibrations.W001") for refusal in PROCEDURES.refusals]


class MissingProcedureMiddleware(MiddlewareMixin):
    """Whichever view needed the procedure, its user is told the cause."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if not isinstance(error, ProcedureMissing):
            return None
        if request.get_preferred_type(["text/html", "application/json"]) == "application/json":
            return JsonResponse({"problem": "refused", "message": str(error)}, status=409)
        context = {"title": _("The procedure is not available"), "cause": error.text}
        return render(request, "calibrations/missing_procedure.html", context, status=409)
