"""Real Chromium, as fixtures. A missing browser fails the test."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.gate import Gate
from tests.people import PASSWORD

TABLET = {"width": 768, "height": 1024}

# These tests say what appears, not how soon: a busy machine may take longer than the default 5 s.
expect.set_options(timeout=30_000)


def chromium_path():
    executable = os.environ.get("WEIGHLAB_CHROMIUM") or shutil.which("chromium")
    assert executable, "Chromium is not on PATH. `make install` installs it."
    return executable


@pytest.fixture(scope="session")
def chromium():
    # Playwright's event loop shares the thread with the tests' own queries.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def gate(live_server):
    server = live_server.thread.httpd
    server.set_app(Gate(server.get_app()))
    return server.get_app()


@pytest.fixture
def visit(chromium, live_server, gate, transactional_db):
    """Opens a user's own tablet-sized browser. Script errors and policy violations fail the test."""
    contexts, errors = [], []

    def watch(page):
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))

    def open_page(user=None, locale="en"):
        context = chromium.new_context(base_url=live_server.url, viewport=TABLET, locale=locale)
        context.on("page", watch)
        contexts.append(context)
        page = context.new_page()
        if user:
            log_in(page, user)
        return page

    with gate.opened():
        yield open_page
        for context in contexts:
            context.close()
    assert errors == []


def log_in(page, user):
    page.goto("/login/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
