"""axe on the main pages, in both languages, on a tablet."""

import pytest

from calibrations.jobs import workflow
from instruments.models import Standard
from tests.accessibility import serious_violations
from tests.browser.wizard import Wizard
from tests.calibrations.certificates.factories import issued
from tests.calibrations.jobs.factories import submitted_job, type_cells
from tests.instruments.factories import make_contact
from tests.people import make_user

pytestmark = pytest.mark.parametrize("locale", ["en", "zh-CN"])


def faults(page):
    """What axe finds serious or critical, and a page that is wider than the tablet."""
    found = [(page.url, *violation) for violation in serious_violations(page)]
    is_too_wide = page.evaluate("document.documentElement.scrollWidth > window.innerWidth")
    return [*found, *[(page.url, "too wide")] * is_too_wide]


def faults_at(page, *addresses):
    found = []
    for address in addresses:
        assert page.goto(address).ok, address
        found += faults(page)
    return found


def test_the_main_pages(visit, locale, technician, reviewer, unprinted):
    certificate = issued("jjf1247-2010", technician, reviewer)
    job = submitted_job("jjg907-2006", technician)
    staff = visit(make_user("all", "technician", "reviewer", "manager"), locale)
    customer = visit(make_contact(certificate.customer, login=True).user, locale)

    found = faults_at(
        staff,
        *("/", "/jobs/", "/jobs/new/", f"/jobs/new/?instrument={job.instrument_id}", "/search/?q=2026"),
        *(f"/jobs/{job.pk}/{page}" for page in ("", "review/", "trail/")),
        *("/certificates/", certificate.get_absolute_url(), "/instruments/", "/instruments/new/"),
        *(certificate.instrument.get_absolute_url(), Standard.objects.first().get_absolute_url()),
        *("/procedures/jjg907-2006/", "/capability/", "/validation/", "/lab/users/", "/lab/profile/"),
    )
    found += faults_at(customer, "/portal/", f"/portal/certificates/{certificate.pk}/")
    found += faults_at(visit(locale=locale), "/login/", f"/check/{certificate.token}/")

    assert found == []


def test_every_step_of_the_wizard(visit, locale, technician, reviewer):
    job = submitted_job("jjf1247-2010/complete-axle", technician)
    workflow.return_job(job=job, user=reviewer, version=job.version, comments="See the runs")
    type_cells(
        job, technician, {"vehicles.0.runs.0.mass": "8,00", "vehicles.0.runs.1.mass": "81"}, reason="Slips"
    )
    page, found = Wizard(visit(technician, locale)).open(job, "site").page, []

    for link in page.locator("[data-step-link]:visible").all():
        link.click()
        found += faults(page)

    assert found == []
