import pytest

from calibrations.api import _access
from tests.calibrations.api.clients import Caller


@pytest.fixture(autouse=True)
def fresh_rate_limit(monkeypatch):
    monkeypatch.setattr(_access, "rate_limit", _access.RateLimit())


@pytest.fixture
def api(technician):
    return Caller(technician)
