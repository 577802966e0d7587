"""The columns and filters of the list of authorisations."""

import django_filters as filters
import django_tables2 as tables
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from calibrations.authority.models import Authorisation
from calibrations.procedures import PROCEDURES
from weighlab.models import User


class AuthorisationFilter(filters.FilterSet):
    procedure_id = filters.ChoiceFilter(
        label=_("Procedure"),
        choices=lambda: [(each.id, str(each.name)) for each in PROCEDURES.values()],
        empty_label=_("All"),
    )
    technician = filters.ModelChoiceFilter(
        label=_("Technician"),
        queryset=User.objects.filter(pk__in=Authorisation.objects.values("technician")),
        empty_label=_("All"),
    )


class AuthorisationTable(tables.Table):
    technician = tables.Column(_("Technician"), order_by="technician__name")
    procedure = tables.Column(_("Procedure"), accessor="procedure__name", order_by="procedure_id")
    valid_from = tables.Column(_("Valid from"))
    valid_until = tables.Column(_("Valid until"))
    document = tables.Column(_("Number of the authorising document"))
    state = tables.Column(_("State"), empty_values=(), orderable=False)

    def render_technician(self, record: Authorisation) -> str:
        if not self.request.user.is_manager:
            return record.technician.name
        address = reverse("authorisations:change", args=[record.pk])
        return format_html('<a href="{}">{}</a>', address, record.technician.name)

    def value_technician(self, record: Authorisation) -> str:
        return record.technician.name

    def render_state(self, record: Authorisation) -> str:
        return format_html('<span class="tag {}">{}</span>', *_state(record))

    def value_state(self, record: Authorisation) -> str:
        return str(_state(record)[1])


def _state(authorisation: Authorisation) -> tuple[str, object]:
    today = timezone.localdate()
    if today < authorisation.valid_from:
        return "", _("Not yet in force")
    if not authorisation.is_valid_on(today):
        return "", _("Expired")
    technician = authorisation.technician
    if not (technician.is_active and technician.is_technician):
        return "warn", _("No longer a technician")
    return "good", _("In force")
