import pytest

from tests.browser.wizard import Wizard
from tests.calibrations.jobs.factories import new_job


@pytest.fixture(autouse=True)
def _real_transactions(transactional_db):
    pass


@pytest.fixture
def job(technician):
    return new_job("jjf1247-2010", technician)


@pytest.fixture
def wizard(visit, technician):
    return Wizard(visit(technician, at_home=False))
