import pytest

from tests.calibrations.certificates.conftest import job  # noqa: F401
from tests.people import make_user


@pytest.fixture
def second_reviewer(lab):
    lab.two_reviewers = True
    lab.save()
    return make_user("second", "reviewer", name="批准人丁")
