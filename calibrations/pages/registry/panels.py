"""What jobs and certificates add to the registry's pages."""

from typing import Any

import django_tables2 as tables
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibrations.certificates.models import Certificate
from calibrations.certificates.reliance.verified_scales import is_pass, passes
from calibrations.models import Job, Sheet
from calibrations.pages.certificates.tables import CertificateTable
from calibrations.pages.jobs.tables import JobTable
from calibrations.pages.plots import Point, Series, error_plot
from calibrations.pages.registry import history
from calibrations.pages.registry.history import LARGEST, Entry, History
from calibrations.pages.registry.reliance import (
    PeriodForm,
    RelianceTable,
    ThroughAScale,
    relying_on,
    relying_through_scales,
    using_scales,
)
from calibrations.pages.shortlists import shortlist
from instruments import panels
from instruments.models import Customer, Instrument, Standard
from weighlab.web.lists import paginate

_PHASES = {"": gettext_lazy("Not adjusted"), **dict(Sheet.Phase.choices)}
_LONGEST_HISTORY = 25


def register() -> None:
    panels.register(Instrument, instrument_errors)
    panels.register(Instrument, instrument_work)
    panels.register(Standard, standard_reliance)
    panels.register(Certificate, _scale_reliance)
    panels.register(Customer, customer_certificates)


def instrument_errors(request: HttpRequest, instrument: Instrument) -> str:
    plots = [_followed(each, request.GET.get(each.regime, "")) for each in history.histories(instrument)]
    return _render(request, "errors", plots=plots, most=history.MOST_CERTIFICATES) if plots else ""


def instrument_work(request: HttpRequest, instrument: Instrument) -> str:
    unissued = instrument.jobs.exclude(state=Job.State.ISSUED).select_related("technician").order_by("-id")
    jobs = shortlist(unissued)
    certificates = shortlist(Certificate.objects.listed().of_instrument(instrument), _LONGEST_HISTORY)
    known = ["customer_name", "instrument_name", "serial"]
    return _render(
        request,
        "work",
        all_jobs=reverse("jobs:list", query={"q": instrument.serial, "customer": instrument.customer.name}),
        all_certificates=_listed(serial=instrument.serial, customer=instrument.customer.name),
        jobs=jobs.table(JobTable, exclude=["instrument", "customer"]),
        certificates=certificates.table(_CertificatesWithJobs, exclude=known),
    )


def standard_reliance(request: HttpRequest, standard: Standard) -> str:
    period = PeriodForm(request.GET)
    table = RelianceTable(relying_on(standard, period), orderable=False, exclude=["kind", "issued_on"])
    paginate(table, request.GET.get("page", ""))
    indirect = None
    if standard.kind in (Standard.Kind.WEIGHTS, Standard.Kind.CHANGEOVER, Standard.Kind.THERMOMETER):
        indirect = ThroughAScale.on_a_page(request, relying_through_scales(standard, period))
    return _render(request, "reliance", standard=standard, period=period, table=table, indirect=indirect)


def _scale_reliance(request: HttpRequest, certificate: Certificate) -> str:
    if not is_pass(certificate):
        return ""
    table = ThroughAScale.on_a_page(request, using_scales(passes().filter(pk=certificate.pk)))
    return _render(request, "scale_reliance", certificate=certificate, table=table)


def customer_certificates(request: HttpRequest, customer: Customer) -> str:
    table = shortlist(Certificate.objects.listed().of_customer(customer)).table(
        CertificateTable, exclude=["customer_name", "worked_on"]
    )
    return _render(request, "customer", certificates=table, everything=_listed(customer=customer.name))


class _CertificatesWithJobs(CertificateTable):
    job_id = tables.Column(gettext_lazy("Job"), linkify=("jobs:detail", [tables.A("job_id")]))

    def render_job_id(self, value: int) -> str:
        return f"#{value}"


def _listed(**filters: str) -> str:
    return reverse("certificates:list", query=filters)


def _followed(found: History, chosen: str) -> dict[str, Any]:
    choices = found.choices
    chosen = chosen if chosen == LARGEST or chosen in choices else found.default
    entries = found.follow(chosen)
    by_phase = {phase: [entry for entry in entries if entry.occasion.phase == phase] for phase in _PHASES}
    # A line would hide an adjustment, or suggest a drift between different loads.
    joined = chosen != LARGEST and by_phase[""] == entries
    plot = error_plot(
        [Series(str(_PHASES[phase]), [*map(_point, each)], joined) for phase, each in by_phase.items()],
        title=_("Static error by date") if found.regime == "static" else _("Dynamic error by date"),
        x_label=_("Date of the work"),
        y_label=_("Error / {unit}").format(unit=entries[0].unit),
    )
    rows = [(entry, entry.occasion.phase and _PHASES[entry.occasion.phase]) for entry in reversed(entries)]
    return {"regime": found.regime, "choices": choices, "chosen": chosen, "plot": plot, "rows": rows}


def _point(entry: Entry) -> Point:
    return Point(
        entry.occasion.day,
        error=float(entry.error),
        U=float(entry.U),
        limit=None if entry.limit is None else float(entry.limit),
        note=f"{entry.occasion.number}: ({entry.error:f} ± {entry.U:f}) {entry.unit}",
        k=entry.k,
    )


def _render(request: HttpRequest, name: str, **context: object) -> str:
    return render_to_string(f"calibrations/registry/{name}.html", context, request)
