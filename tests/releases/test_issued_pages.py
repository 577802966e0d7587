"""The certificate that 1.0.0 issued is shown as it was, also where the arithmetic is no longer the same."""

PAGES = """
from django.core.management import call_command
from calibrations.certificates.models import Certificate
from calibrations.metrology import budget
from tests import strict_templates
from tests.calibrations.review.factories import text_of
from tests.people import logged_in

strict_templates.install()
budget.COVERAGE_FACTOR = 3
certificate = Certificate.objects.get()
client, job = logged_in(certificate.approved_by), certificate.job.get_absolute_url()
for address in (f"{job}review/", job, certificate.get_absolute_url()):
    print(text_of(client.get(address, headers={"Accept-Language": "en"})))
call_command("validate")
"""


def test_the_pages_and_the_validation_after_an_upgrade(upgraded):
    # With k = 3 the published examples disagree too, so `validate` fails.
    output = upgraded.run("shell", "--no-imports", "-c", PAGES, status=1)

    assert "figures disagree" in output
    review, job, certificate = [line for line in output.splitlines() if "Today's rules would" in line]
    difference = "Test load 01: issued as “U = 0.18 kg”, today “U = 0.26 kg”."
    assert all(difference in page for page in (review, job, certificate))
    as_issued = review.partition("Findings at the time of issue")[2]
    assert "Test load 01 U = 0.18 kg" in as_issued
    assert "2501.85" in as_issued
    assert "0.26" not in as_issued
    listed = output.partition("Issued certificates under today's rules")[2]
    assert "JZ2026-00001" in listed
    assert difference in listed
