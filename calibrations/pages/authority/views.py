from django.contrib import messages
from django.db import transaction
from django.forms import model_to_dict
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from calibrations.authority import services
from calibrations.authority.models import Authorisation
from calibrations.pages.authority.forms import AuthorisingForm, PeriodForm
from calibrations.pages.authority.tables import AuthorisationFilter, AuthorisationTable
from calibrations.pages.changing_a_setting import open_setting
from calibrations.procedures import PROCEDURES
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.models import Role
from weighlab.text import InputError
from weighlab.web.forms import guard_against_stale
from weighlab.web.lists import list_page


@allow(*STAFF)
def authorisations(request: UserRequest) -> HttpResponseBase:
    entered = set(Authorisation.objects.values_list("procedure_id", flat=True))
    return list_page(
        request,
        Authorisation.objects.select_related("technician"),
        title=_("Technicians' authorisations"),
        table=AuthorisationTable,
        filters=AuthorisationFilter,
        template="calibrations/authority/list.html",
        context={"open_to_all": [each.name for each in PROCEDURES.values() if each.id not in entered]},
    )


@allow(Role.MANAGER)
def new(request: UserRequest) -> HttpResponse:
    """`?procedure=ID` ticks that procedure."""
    form = AuthorisingForm(request.POST or None, initial={"procedure_ids": request.GET.getlist("procedure")})
    if form.is_valid():
        try:
            services.authorise(user=request.user, **form.cleaned_data)
        except InputError as error:
            form.add_error(None, str(error.text))
        else:
            return _saved(request)
    context = {
        "title": _("Authorise technicians"),
        "intro": _(
            "Once a procedure has an authorisation, only the work of those who were authorised for it "
            "on the day can be approved. So enter everyone, with their real dates."
        ),
        "form": form,
        "back": reverse("authorisations:list"),
    }
    return render(request, "weighlab/form.html", context)


@allow(Role.MANAGER)
@transaction.atomic
def change(request: UserRequest, pk: int) -> HttpResponse:
    entry = open_setting(request, Authorisation, pk)
    if "remove" in request.POST:
        services.remove_authorisation(authorisation=entry, user=request.user)
        messages.success(request, _("Removed. Issued certificates stay as they were."))
        return redirect("authorisations:list")
    form = PeriodForm(request.POST or None, initial=model_to_dict(entry))
    guard_against_stale(form)
    if form.is_valid():
        terms = {name: form.cleaned_data[name] for name in PeriodForm.base_fields}
        try:
            services.change_authorisation(authorisation=entry, user=request.user, **terms)
        except InputError as error:
            form.add_error(None, str(error.text))
        else:
            return _saved(request)
    context = {
        "title": f"{entry.technician.name} · {entry.procedure.name}",
        "intro": _("To end an authorisation, give its last day. Work done until then can still be approved."),
        "form": form,
        "back": reverse("authorisations:list"),
    }
    return render(request, "calibrations/authority/change.html", context)


def _saved(request: UserRequest) -> HttpResponse:
    messages.success(request, _("Saved. It applies to certificates issued from now on."))
    return redirect("authorisations:list")
