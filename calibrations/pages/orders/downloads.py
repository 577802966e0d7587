"""What can be downloaded for several jobs together. A further kind is one more entry in `DOWNLOADS`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from calibrations.certificates.models import Certificate, File
from calibrations.certificates.stored.files import zipped
from calibrations.models import Job
from calibrations.printouts.field_form import field_forms_pdf
from weighlab.text import Text, _
from weighlab.web.downloads import download


@dataclass(frozen=True)
class Download:
    label: Text
    # Whether a job has one.
    is_ready: Callable[[Job], bool]
    # Given the request, the jobs and a name for the file, without its ending. It may raise InputError.
    respond: Callable[[HttpRequest, list[Job], str], HttpResponseBase]


def _is_issued(job: Job) -> bool:
    return job.state == Job.State.ISSUED


def _certificates_of(jobs: Iterable[Job]) -> list[Certificate]:
    return list(Certificate.objects.listed().filter(job__in=jobs).order_by("job"))


def _zip(role: str, request: HttpRequest, jobs: list[Job], name: str) -> HttpResponseBase:
    """Joining the PDFs into one would break their signatures."""
    return download(zipped(_certificates_of(jobs), role), f"{name}.zip")


def _labels(request: HttpRequest, jobs: list[Job], name: str) -> HttpResponseBase:
    """Their page asks for the paper, and says why a certificate gets none."""
    return redirect(
        reverse("certificates:labels", query={"id": [each.pk for each in _certificates_of(jobs)]})
    )


def _field_forms(request: HttpRequest, jobs: list[Job], name: str) -> HttpResponseBase:
    return download(field_forms_pdf(jobs, request.build_absolute_uri("/")), f"{name}.pdf", inline=True)


DOWNLOADS = {
    "field-forms": Download(_("Field forms"), lambda job: job.state == Job.State.DRAFT, _field_forms),
    "certificates": Download(_("Certificates"), _is_issued, partial(_zip, File.Role.CERTIFICATE)),
    "raw-records": Download(_("Raw records"), _is_issued, partial(_zip, File.Role.RAW_RECORD)),
    "labels": Download(_("Labels"), _is_issued, _labels),
}
