import gc

import pytest
from django.utils import translation
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.people", "tests.mail_server", "tests.browsers", "tests.quick"]

# Every run tries the same examples, and a busy machine fails none of them.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

SLOW = ("tests/calibrations/demo/", "tests/browser/", "tests/plugins/", "tests/releases/")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Slow files go first, so that no worker is left with one when the others have finished."""
    items.sort(key=lambda item: not item.nodeid.startswith(SLOW))


def pytest_collection_finish():
    """As the server does. Else each collection of garbage walks through every module and test."""
    gc.set_threshold(20_000)
    gc.freeze()


@pytest.fixture(autouse=True)
def _default_language():
    """A request in Chinese leaves that language active, and the next test would get its messages in it."""
    yield
    translation.deactivate()
