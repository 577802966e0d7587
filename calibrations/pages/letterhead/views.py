"""The manager's forms. The lists are on the procedure's page and among the certificate settings."""

from django.db import transaction
from django.forms import model_to_dict
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from calibrations.letterhead import services
from calibrations.letterhead.models import Mark, MeasurementStandard, Statement
from calibrations.pages.changing_a_setting import edit_setting, open_setting
from calibrations.pages.letterhead.forms import MarkForm, StandardForm, StatementForm
from calibrations.pages.procedures.views import settings_or_404
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Role


@allow(Role.MANAGER)
@transaction.atomic
def standard(request: UserRequest, id: str, pk: int | None = None) -> HttpResponse:
    procedure = settings_or_404(id).procedure
    entered = MeasurementStandard.objects.filter(procedure_id=id)
    entry = open_setting(request, entered, pk) or MeasurementStandard(procedure_id=id)
    # A renewal usually changes only the dates.
    latest = None if pk else entered.first()
    initial = model_to_dict(latest, exclude=["valid_from", "valid_until"]) if latest else None
    return edit_setting(
        request,
        StandardForm(request.POST or None, instance=entry, initial=initial),
        lambda _values: services.save_measurement_standard(standard=entry, user=request.user),
        remove=services.remove_entry,
        title=f"{procedure.name} · {_('Measurement standard')}",
        intro=_(
            "Copy these from the assessment certificate. Add each renewal as a new entry: "
            "a certificate names the one that was valid on the day of the work."
        ),
        back=reverse("procedures:detail", args=[id]),
    )


@allow(Role.MANAGER)
@transaction.atomic
def mark(request: UserRequest, pk: int | None = None) -> HttpResponse:
    entry = open_setting(request, Mark.objects.all(), pk) or Mark()
    return edit_setting(
        request,
        MarkForm(request.POST or None, request.FILES or None, instance=entry),
        lambda values: services.save_mark(mark=entry, user=request.user, image=values["image"]),
        remove=services.remove_entry,
        title=_("Accreditation mark"),
        back=reverse("certificates:settings") + "#marks",
    )


@allow(Role.MANAGER)
@transaction.atomic
def statement(request: UserRequest, pk: int | None = None) -> HttpResponse:
    entry = open_setting(request, Statement.objects.all(), pk) or Statement()
    return edit_setting(
        request,
        StatementForm(request.POST or None, instance=entry),
        lambda _values: services.save_statement(statement=entry, user=request.user),
        remove=services.remove_entry,
        title=_("The lab's own statement"),
        back=reverse("certificates:settings") + "#statements",
    )
