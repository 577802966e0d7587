"""What a sample lab holds, as JSON. It runs in that lab's own process."""

import json
from datetime import timedelta

from django.contrib.auth import authenticate
from django.test import Client, RequestFactory
from django.utils import timezone

from calibrations.attachments.models import Attachment
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.models import Certificate
from calibrations.demo.people import LOGINS, PASSWORD
from calibrations.jobs.evaluation import evaluate_job
from calibrations.lab_settings import artwork
from calibrations.models import Job, Order
from calibrations.orders.progress import progress_of, with_progress
from calibrations.pages.registry.history import histories
from calibrations.pages.review.simulation import simulated
from calibrations.past.models import EarlierFile
from calibrations.statistics.selection import Selection
from calibrations.statistics.summing import by_group, compulsory_totals, totals
from instruments.models import Instrument, Standard
from tests.calibrations.certificates.factories import pages_of
from weighlab.lab import audit
from weighlab.models import User


def survey():
    longest = max(Instrument.objects.all(), key=lambda instrument: instrument.certificates.count())
    static = histories(longest)[0]
    year = Selection(timezone.localdate() - timedelta(300), timezone.localdate())
    facts = {
        "today": timezone.localdate(),
        "certificates": [_certificate(each) for each in Certificate.objects.order_by("id")],
        "jobs": [_job(job) for job in Job.objects.exclude(state="issued")],
        "orders": sorted({progress_of(each).stage for each in with_progress(Order.objects.all())}),
        "kinds": list(Instrument.objects.values_list("kind", flat=True)),
        "standards": [standard.certificates.count() for standard in Standard.objects.all()],
        "control_charts": _control_charts(),
        "seal": bool(artwork.fingerprints([artwork.SEAL])),
        "attachments": [[type(each.owner).__name__, each.is_frozen] for each in Attachment.objects.all()],
        "earlier_files": EarlierFile.objects.count(),
        "drift": [float(entry.error) for entry in static.follow(static.default)],
        "statistics": totals(year) | compulsory_totals(year),
        "districts": [each["group"] for each in by_group(year, "district")],
        "homes": {login: _home(login) for login in LOGINS},
    }
    print(json.dumps(facts, default=str))


def _certificate(certificate):
    job, measurements = certificate.job, certificate.snapshot["measurements"]
    moments = [
        job.created_at,
        job.submitted_at,
        *(entry.at for entry in audit.entries_about(job).filter(key="state")),
    ]
    return {
        "kind": certificate.kind,
        "status": certificate.status,
        "procedure": certificate.procedure_id,
        "issued_on": certificate.issued_on,
        "days": sorted({timezone.localdate(moment) for moment in moments}),
        "story": [point["topic"] for point in certificate.snapshot.get("story", ())],
        "is_pdf": certificate.pdf.startswith(b"%PDF"),
        "pages": len(pages_of(certificate.pdf)),
        "size": len(certificate.pdf),
        "letterhead": sorted(certificate.snapshot["letterhead"]),
        "records": [each["record"] for each in measurements],
        "results": [result for each in measurements for result in each["evaluation"]["results"].values()],
    }


def _control_charts():
    """The number of points in each."""
    client = Client(SERVER_NAME="127.0.0.1")
    client.force_login(User.objects.get(username="reviewer"))
    page = client.get(Standard.objects.get(serial="W1000").get_absolute_url()).text
    return [figure.count('class="point"') for figure in page.split("<figure")[1:]]


def _job(job):
    (sheet,) = evaluate_job(job)
    results = list(sheet.evaluation.results.values())
    return {
        "state": job.state,
        "returned": job.returned_at is not None,
        "changed_since": bool(
            job.returned_at and audit.entries_about(job).filter(at__gt=job.returned_at).exclude(reason="")
        ),
        "story": [point["topic"] for point in take_snapshot(job).story],
        "carried": len(sheet.sheet.carried),
        "has_results": bool(results),
        "complete": not sheet.obstacles,
        "k_too_small": job.is_in_review and simulated(results[0])["falls_short"],
    }


def _home(login):
    client = Client(SERVER_NAME="127.0.0.1")
    client.force_login(authenticate(RequestFactory().get("/"), username=login, password=PASSWORD))
    return client.get("/", follow=True, headers={"accept-language": "en"}).text
