from django.db import transaction
from django.http import HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _

from calibrations.authority import services
from calibrations.authority.models import Authorisation
from calibrations.pages.authority.forms import AuthorisingForm, PeriodForm
from calibrations.pages.authority.tables import AuthorisationFilter, AuthorisationTable
from calibrations.pages.changing_a_setting import edit_setting, open_setting
from calibrations.procedures import PROCEDURES
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.models import Role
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
    return edit_setting(
        request,
        AuthorisingForm(request.POST or None, initial={"procedure_ids": request.GET.getlist("procedure")}),
        lambda values: services.authorise(user=request.user, **values),
        services.remove_authorisation,
        title=_("Authorise technicians"),
        intro=_(
            "Once a procedure has an authorisation, only the work of those who were authorised for it "
            "on the day can be approved. So enter everyone, with their real dates."
        ),
        back=reverse("authorisations:list"),
    )


@allow(Role.MANAGER)
@transaction.atomic
def change(request: UserRequest, pk: int) -> HttpResponse:
    entry = open_setting(request, Authorisation, pk)
    return edit_setting(
        request,
        PeriodForm(request.POST or None, instance=entry),
        lambda _values: services.change_authorisation(entry=entry, user=request.user),
        services.remove_authorisation,
        title=f"{entry.technician.name} · {entry.procedure.name}",
        intro=_("To end an authorisation, give its last day. Work done until then can still be approved."),
        on_removal=_(
            "Only for one that was entered by mistake. "
            "Once a procedure has none left, every technician may work under it."
        ),
        back=reverse("authorisations:list"),
    )
