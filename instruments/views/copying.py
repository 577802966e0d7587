import re

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.copying import copy_instrument
from instruments.models import Instrument
from instruments.views.editing import store_or_explain
from weighlab.accounts.access import STAFF, UserRequest, allow

_SEPARATORS = re.compile(r"[\r\n\t,;，；、]")


class _CopyForm(forms.Form):
    serials = forms.CharField(
        label=_("New serial numbers"),
        help_text=_("One to a line, or with commas between them. You can paste a column of a spreadsheet."),
        widget=forms.Textarea({"rows": 8, "autofocus": True}),
    )
    same_place = forms.BooleanField(label=_("They have the same place of use"), required=False, initial=True)

    def clean_serials(self) -> list[str]:
        serials = (" ".join(each.split()) for each in _SEPARATORS.split(self.cleaned_data["serials"]))
        return [serial for serial in serials if serial]


@allow(*STAFF)
def copy(request: UserRequest, pk: int) -> HttpResponse:
    instrument = get_object_or_404(Instrument, pk=pk)
    form = _CopyForm(request.POST or None)
    copies = store_or_explain(
        form, lambda: copy_instrument(instrument=instrument, user=request.user, **form.cleaned_data)
    )
    if copies:
        messages.success(request, _("Instruments added: {count}.").format(count=len(copies)))
        if request.user.is_technician:
            return redirect(
                reverse("jobs:several", query={"id": [each.pk for each in (instrument, *copies)]})
            )
        return redirect(instrument.customer)
    intro = _(
        "Each copy gets this instrument's customer, name, model, manufacturer, interval and characteristics."
    )
    page = {
        "title": _("Copy {entry}").format(entry=instrument),
        "intro": intro,
        "submit": _("Add the copies"),
    }
    return render(request, "weighlab/form.html", page | {"form": form, "back": instrument.get_absolute_url()})
