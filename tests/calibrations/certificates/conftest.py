import pytest

from calibrations.certificates import pdf
from tests.calibrations.certificates.factories import issued, small_record
from tests.calibrations.jobs.factories import submitted_job


@pytest.fixture
def unprinted(monkeypatch):
    """For tests that open no PDF: each file is the HTML that would have been printed."""
    monkeypatch.setattr(pdf, "render", lambda order, font=None: order.html.encode())


@pytest.fixture
def job(technician, reviewer):
    return submitted_job(small_record(), technician)


@pytest.fixture
def certificate(technician, reviewer):
    return issued(small_record(), technician, reviewer)
