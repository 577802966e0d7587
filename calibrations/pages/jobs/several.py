"""Starting jobs for many instruments at once."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from calibrations.jobs.starting import procedures_for
from calibrations.lab_settings.notices import notices_of
from calibrations.models import Job
from calibrations.orders.items import MOST_AT_ONCE
from calibrations.orders.starting import start_jobs
from calibrations.pages.jobs.forms import ReceiptForm
from calibrations.pages.jobs.starting import day_chosen
from calibrations.procedures import Procedure
from calibrations.wizard.layout import entry_id
from instruments.models import Instrument
from instruments.tables import InstrumentFilter, due_date
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Role
from weighlab.text import InputError


class _StartForm(ReceiptForm):
    like_last = forms.BooleanField(
        label=_("Give each the set-up of its own last job, if it has one"), required=False, initial=True
    )

    def __init__(self, *args: Any, offered: list[Any]) -> None:
        super().__init__(*args)
        self.kinds = {each.kind: each for each in offered if procedures_for(each)}
        for kind, instrument in self.kinds.items():
            procedures = procedures_for(instrument)
            used = {each.last_procedure for each in offered if each.kind == kind and not each.open_job} - {
                None
            }
            self.fields[f"procedure-{kind}"] = forms.ChoiceField(
                label=instrument.definition.name,
                choices=[(each.id, _described(each)) for each in procedures],
                initial=used.pop() if len(used) == 1 else procedures[0].id,
                widget=forms.RadioSelect,
            )

    def arguments(self) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        procedure_ids = {kind: values.pop(f"procedure-{kind}") for kind in self.kinds}
        return values | {"procedure_ids": procedure_ids}


def _described(procedure: Procedure) -> str:
    notices = format_html_join(
        "", '<small class="d-block text-body-secondary">{}</small>', zip(notices_of(procedure.id))
    )
    return format_html("{} {}{}", procedure.designation, procedure.title, notices)


@allow(Role.TECHNICIAN)
def start(request: UserRequest) -> HttpResponse:
    """The query is that of the list of instruments, or `?owner=ID`, or `?id=1&id=2`."""
    filters = InstrumentFilter(request.GET, Instrument.objects.filter(in_use=True))
    del filters.form.fields["in_use"]
    found = _found(request, filters.qs)
    offered = found[:MOST_AT_ONCE]
    form = _StartForm(request.POST or None, offered=offered)
    if form.is_bound:
        ticked = _ids(request.POST.getlist("instrument"))
    else:
        is_one_customer = len({each.customer_id for each in found}) == 1
        ticked = [each.pk for each in offered if is_one_customer and not each.open_job]
    if form.is_valid():
        try:
            instruments = list(Instrument.objects.filter(pk__in=ticked))
            jobs = start_jobs(
                instruments=instruments, user=request.user, worked_on=day_chosen(request), **form.arguments()
            )
        except InputError as error:
            form.add_error(None, str(error.text))
        else:
            if others := dict.fromkeys(job.order for job in jobs if job.order != jobs[0].order):
                message = _("Some of the jobs belong to other orders: %(orders)s")
                messages.info(request, message % {"orders": ", ".join(map(str, others))})
            return redirect(jobs[0].order)
    context = {
        "title": _("Start several jobs"),
        "filters": filters,
        "form": form,
        "rows": [(each, due_date(each), each.pk in ticked) for each in offered],
        "has_more": len(found) > len(offered),
        "most": MOST_AT_ONCE,
    }
    return render(request, "calibrations/jobs/several.html", context)


def _found(request: UserRequest, rows: Any) -> list[Any]:
    for name, lookup in (("id", "pk__in"), ("owner", "customer__in")):
        if name in request.GET:
            rows = rows.filter(**{lookup: _ids(request.GET.getlist(name))})
    jobs = Job.objects.filter(instrument=OuterRef("pk")).exclude(state=Job.State.CANCELLED).order_by("-id")
    rows = rows.select_related("customer").annotate(
        open_job=Subquery(jobs.filter(state__in=Job.OPEN).values("pk")[:1]),
        last_procedure=Subquery(jobs.values("procedure_id")[:1]),
    )
    return sorted(rows.order_by("-id")[: MOST_AT_ONCE + 1], key=lambda each: (each.customer_id, each.pk))


def _ids(texts: list[str]) -> list[int]:
    return [pk for pk in map(entry_id, texts) if pk is not None]
