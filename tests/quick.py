"""Keeps the tests of `make quick` inside this process.

A test that starts a browser or any other process has the mark `process`, from its fixtures or by hand.
Any other test opens its uploads here, and fails if it starts one. If it needs a PDF, it gets HTML
from the fixture `unprinted`, and with it the mark `pdf`.
"""

import pickle
import subprocess
from contextlib import nullcontext
from multiprocessing.process import BaseProcess

import ifaddr  # noqa: F401  Its import starts ldconfig, which no test should be blamed for.
import pytest

from calibrations import pdf
from weighlab.outside import child, readers

FIXTURES_WITH_A_PROCESS = {"chromium", "installed", "upgraded"}


def pytest_itemcollected(item):
    if "chromium" in item.fixturenames:
        item.add_marker("browser")
    if FIXTURES_WITH_A_PROCESS.intersection(item.fixturenames):
        item.add_marker("process")
    if "unprinted" in item.fixturenames:
        item.add_marker("pdf")
    if getattr(item.obj, "is_hypothesis_test", False):
        item.add_marker("sweep")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """Not a fixture, since those of a module or a session must be refused too."""
    with pytest.MonkeyPatch.context() as patch:
        if not item.get_closest_marker("process"):
            patch.setattr(subprocess.Popen, "__init__", _refuse)
            patch.setattr(BaseProcess, "start", _refuse)
        return (yield)


def _refuse(*_arguments, **_options):
    pytest.fail("This test starts a process, so it needs @pytest.mark.process.")


def _refuse_to_print(*_arguments, **_options):
    pytest.fail("This test prints a PDF, so it needs the fixture `unprinted`, or @pytest.mark.process.")


class ReaderHere:
    """Answers as the reading process does, through pickles, but has no limit on time or memory."""

    def ask(self, call, seconds):
        return pickle.loads(child.answer(call))


@pytest.fixture
def unprinted(monkeypatch):
    """For tests that open no PDF: each file is the HTML that would have been printed."""
    monkeypatch.setattr(pdf, "render", lambda order, font=None: order.html.encode())


@pytest.fixture(autouse=True)
def _in_this_process(request, monkeypatch):
    if not request.node.get_closest_marker("process"):
        if any(map(request.node.get_closest_marker, ("pdf", "sweep", "restore"))):
            request.getfixturevalue("unprinted")
        else:
            monkeypatch.setattr(pdf, "render", _refuse_to_print)
        monkeypatch.setattr(readers, "borrowed_reader", lambda: nullcontext(ReaderHere()))
