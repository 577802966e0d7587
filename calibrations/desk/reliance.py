"""The certificates that relied on a standard: what a lab must know when a weight turns out wrong."""

from typing import Any

import django_tables2 as tables
from django import forms
from django.utils.translation import gettext_lazy as _

from calibrations.certificates.models import Certificate, CertificateQuerySet
from calibrations.certificates.tables import CertificateTable
from instruments.models import Standard
from weighlab.forms import DayField


class PeriodForm(forms.Form):
    since = DayField(label=_("Work done from"), required=False)
    until = DayField(label=_("Work done up to"), required=False)

    def clean(self) -> dict[str, Any]:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", _("The period ends before it starts."))
        return self.cleaned_data


class RelianceExport(CertificateTable):
    """With what is needed to tell each customer."""

    replacement = tables.Column(_("Replaced by"), accessor="replacement__number")
    address = tables.Column(_("Address"), accessor="customer__address")


def relying_on(standard: Standard, period: PeriodForm) -> CertificateQuerySet:
    """Latest work first, and both ends included. Replaced and withdrawn certificates were in use too."""
    if not period.is_valid():
        return Certificate.objects.none()
    ends = {"gte": period.cleaned_data["since"], "lte": period.cleaned_data["until"]}
    within = {f"reliances__worked_on__{lookup}": day for lookup, day in ends.items() if day}
    rows = Certificate.objects.listed().filter(reliances__standard=standard, **within)
    return rows.order_by("-reliances__worked_on", "-reliances__certificate_id")
