import pytest

from tests.calibrations.certificates.factories import issued, small_record
from tests.calibrations.jobs.factories import submitted_job


@pytest.fixture
def job(technician, reviewer):
    return submitted_job(small_record(), technician)


@pytest.fixture
def certificate(technician, reviewer):
    return issued(small_record(), technician, reviewer)
