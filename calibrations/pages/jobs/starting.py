"""Starting a job, for an instrument or from a record file."""

from datetime import date

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from calibrations.jobs.importing import import_record
from calibrations.jobs.starting import last_job, procedures_for, start_job
from calibrations.lab_settings.notices import notices_of
from calibrations.models import Sheet
from calibrations.pages.jobs.forms import ImportForm, StartForm
from calibrations.wizard.layout import entry_id
from instruments.models import Instrument
from instruments.tables import KeyFilter
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Role
from weighlab.text import InputError

_OFFERED = 12


@allow(Role.TECHNICIAN)
def new(request: UserRequest) -> HttpResponse:
    if "instrument" not in request.GET:
        return _choose_instrument(request)
    instrument = get_object_or_404(Instrument, pk=entry_id(request.GET["instrument"]))
    if not procedures_for(instrument):
        messages.error(request, _("No installed procedure is for this kind of instrument."))
        return redirect(instrument)
    last = last_job(instrument)
    form = StartForm(request.POST or None, instrument=instrument, last=last, technician=request.user)
    asked = instrument.order_items.unstarted().select_related("order")
    if asked:
        form.initial["procedure_id"] = asked[0].procedure_id
    if form.is_valid():
        like = last if form.cleaned_data.pop("like_last", False) else None
        day = day_chosen(request)
        try:
            job = start_job(
                instrument=instrument, user=request.user, like=like, worked_on=day, **form.cleaned_data
            )
        except InputError as error:
            form.add_error(None, str(error.text))
        else:
            return redirect("jobs:step", job.pk, Sheet.Phase.AS_FOUND, job.procedure.steps[0].id)
    context = {"title": _("New job"), "form": form, "instrument": instrument, "last": last, "asked": asked}
    return render(request, "calibrations/jobs/new.html", context | {"back": reverse("jobs:new")})


def day_chosen(request: UserRequest) -> date | None:
    """Each way of starting has a button for today's work. Otherwise the day is not guessed."""
    return timezone.localdate() if "today" in request.POST else None


def _choose_instrument(request: UserRequest) -> HttpResponse:
    text = request.GET.get("q", "")[:200]
    in_use = Instrument.objects.filter(in_use=True).select_related("customer").order_by("-id")
    # One query with OR across both tables could use the index of neither.
    searches = [KeyFilter("serial_key", "name_key", label=""), KeyFilter("customer__name_key", label="")]
    found = {each for search in searches for each in search.filter(in_use, text)[:_OFFERED]}
    newest = sorted(found, key=lambda instrument: -instrument.pk)[:_OFFERED]
    context = {"title": _("New job"), "text": text, "instruments": newest}
    return render(request, "calibrations/jobs/choose.html", context)


@allow(Role.TECHNICIAN)
def import_file(request: UserRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        try:
            job = import_record(record=form.record(), user=request.user, file_name=form["file"].data.name)
        except InputError as error:
            form.add_error(None, str(error.text))
        else:
            messages.success(
                request, _("The record is now a draft. This lab's standards and settings apply to it.")
            )
            for notice in notices_of(job.procedure_id):
                messages.warning(request, str(notice))
            return redirect("jobs:wizard", job.pk, Sheet.Phase.AS_FOUND)
    context = {
        "title": _("Import a record"),
        "form": form,
        "submit": _("Import"),
        "back": reverse("jobs:list"),
    }
    return render(request, "weighlab/form.html", context)
