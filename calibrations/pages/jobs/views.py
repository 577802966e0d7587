"""The list of jobs, and a job's own pages."""

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _

from calibrations.certificates.stored.rejudging import rejudge
from calibrations.certificates.story.other_jobs import index_readings
from calibrations.jobs.evaluation import evaluate_job
from calibrations.models import Job
from calibrations.pages.jobs.frame import find_job, job_page
from calibrations.pages.jobs.tables import JobFilter, JobTable
from calibrations.record_files import write_record_file
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.lab import audit
from weighlab.web.downloads import download
from weighlab.web.lists import list_page

ENTRIES_ON_A_PAGE = 200


@allow(*STAFF)
def jobs(request: UserRequest) -> HttpResponseBase:
    rows = Job.objects.select_related("instrument__customer", "technician").order_by("-id")
    template = "calibrations/jobs/list.html"
    return list_page(request, rows, title=_("Jobs"), table=JobTable, filters=JobFilter, template=template)


@allow(*STAFF)
def detail(request: UserRequest, pk: int) -> HttpResponse:
    job, user = find_job(pk), request.user
    authors = list(job.authors.all())
    certificate = job.certificate if job.state == Job.State.ISSUED else None
    context = {
        "tab": "overview",
        "certificate": certificate,
        "today": certificate and rejudge(certificate.snapshot),
        "authors": authors,
        "remarks": job.remarks.select_related("author"),
        "amendment": job.amendments.exclude(state=Job.State.CANCELLED).first(),
        "may_cancel": job.state in Job.OPEN and (user.is_manager or (user.is_technician and user in authors)),
    }
    return job_page(request, job, "calibrations/jobs/detail.html", context)


@allow(*STAFF)
def trail(request: UserRequest, pk: int) -> HttpResponse:
    job = find_job(pk)
    page = Paginator(audit.entries_about(job), ENTRIES_ON_A_PAGE).get_page(request.GET.get("page"))
    return job_page(request, job, "calibrations/jobs/trail.html", {"tab": "trail", "entries": page})


@allow(*STAFF)
def record(request: UserRequest, pk: int, phase: str) -> HttpResponseBase:
    """An issued job gives the record that its certificate froze."""
    job = find_job(pk)
    if job.state == Job.State.ISSUED:
        records = {each["phase"]: each["record"] for each in job.certificate.snapshot["measurements"]}
    else:
        records = {each.sheet.phase: each.record.to_data() for each in evaluate_job(job)}
        # So that a copy is recognised, even if this draft is never submitted.
        index_readings(job=job)
    if phase not in records:
        raise Http404
    ending = f"-{phase}" if len(records) > 1 else ""
    return download(write_record_file(records[phase]), f"job-{job.pk}{ending}.json")
