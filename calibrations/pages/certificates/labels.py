"""Choosing the certificates to print labels for, and the paper."""

from typing import Any

from django import forms
from django.http import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from calibrations.certificates.models import Certificate
from calibrations.documents.labels import PLACES_ON_A_SHEET, Paper
from calibrations.pages.certificates.tables import CertificateFilter
from calibrations.pages.entries_field import EntriesField
from calibrations.printouts.labels import MOST_LABELS, labels_pdf, refusals_of_labels
from calibrations.wizard.layout import entry_id
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.text import InputError
from weighlab.web.downloads import download

_LAST_PAPER = "label-paper"


class _LabelsForm(forms.Form):
    chosen = EntriesField(
        Certificate.objects.listed().order_by("id"),
        error_messages={"required": _("Tick at least one certificate.")},
    )
    paper = forms.ChoiceField(label=_("Label paper"), choices=Paper.choices, widget=forms.RadioSelect)
    first_place = forms.TypedChoiceField(
        label=_("First free place on the A4 sheet"),
        choices=[(place, place) for place in range(1, PLACES_ON_A_SHEET + 1)],
        coerce=int,
        initial=1,
        widget=forms.RadioSelect,
    )
    copies = forms.IntegerField(label=_("Copies of each"), min_value=1, max_value=MOST_LABELS, initial=1)


@allow(*STAFF)
def labels(request: UserRequest) -> HttpResponseBase:
    """`?id=1&id=2` offers those certificates. Otherwise the query is that of the list of certificates."""
    form = _LabelsForm(request.POST or None, initial={"paper": request.session.get(_LAST_PAPER, Paper.ROLL)})
    if form.is_valid():
        asked = form.cleaned_data
        certificates = [each for each in asked["chosen"] for _copy in range(asked["copies"])]
        try:
            pdf = labels_pdf(certificates, paper=asked["paper"], first_place=asked["first_place"])
        except InputError as error:
            form.add_error(None, str(error.text))
        else:
            request.session[_LAST_PAPER] = asked["paper"]
            return download(pdf, str(_("Labels")) + ".pdf", inline=True)
    context = {"title": _("Print labels"), "form": form} | _offer(request)
    return render(request, "calibrations/certificates/labels.html", context)


def _offer(request: UserRequest) -> dict[str, Any]:
    filters = CertificateFilter(request.GET, Certificate.objects.listed())
    found, named = filters.qs, request.GET.getlist("id")
    if named:
        found = found.filter(pk__in=[entry_id(text) for text in named])
    found = list(found[: MOST_LABELS + 1])
    offered = found[:MOST_LABELS]
    if request.method == "POST":
        ticked = {entry_id(text) for text in request.POST.getlist("chosen")}
    else:
        # Nobody means a label for every certificate that the lab has issued.
        is_narrowed = named or any(filters.form.cleaned_data.values())
        ticked = {each.pk for each in offered if is_narrowed}
    refusals = refusals_of_labels(offered)
    return {
        "rows": [(each, each.pk in ticked, refusals.get(each.pk)) for each in offered],
        "has_more": len(found) > len(offered),
        "can_print": len(refusals) < len(offered),
    }
