"""A real `manage.py serve` on the loopback address, and people who use it over HTTP."""

import json
import os
import re
import secrets
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.urls import reverse

from benchmarks.lab import PASSWORD
from benchmarks.scratch import ROOT
from calibrations.models import Job, Sheet
from tests.calibrations.jobs.factories import whole_answer
from tests.people import logged_in
from weighlab.models import User
from weighlab.operations.server import LOOPBACK

PATIENCE_SECONDS = 60


@dataclass(frozen=True)
class Server:
    pid: int
    port: int


class RequestFailed(Exception):
    pass


BUILT_IN = ("manage.py", "serve", "--host", LOOPBACK, "--port", "0")
# As deploy/weighlab.service has it. There, nginx keeps the browsers' connections open.
GUNICORN = (
    *("-m", "gunicorn", "weighlab.wsgi", "--bind", f"{LOOPBACK}:0", "--workers", "4", "--threads", "4"),
    *("--keep-alive", "300", "--error-logfile", "/dev/stdout"),
)


@contextmanager
def serve(command: Sequence[str] = BUILT_IN, /, **environment: str) -> Iterator[Server]:
    with subprocess.Popen(
        [sys.executable, *command],
        cwd=ROOT,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            assert process.stdout
            addresses = (re.search(rf"{LOOPBACK}:(\d+)", line) for line in process.stdout)
            if not (address := next(filter(None, addresses), None)):
                raise RuntimeError("The server did not start.")
            yield Server(process.pid, int(address[1]))
        finally:
            # With no chance to write anything more, so what is found afterwards had been committed.
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def log_in(user: User) -> str:
    """The value of the session's cookie."""
    return logged_in(user).cookies[settings.SESSION_COOKIE_NAME].value


class Browser:
    """One logged-in person's connection, which is kept alive."""

    def __init__(self, server: Server, session: str) -> None:
        self.connection = HTTPConnection(LOOPBACK, server.port, timeout=PATIENCE_SECONDS)
        token = secrets.token_hex(16)
        self.headers = {
            "Accept-Language": "zh-CN",
            "Cookie": f"{settings.SESSION_COOKIE_NAME}={session}; {settings.CSRF_COOKIE_NAME}={token}",
            "X-CSRFToken": token,
        }

    def get(self, path: str) -> bytes:
        return self.request(path)[0]

    def request(
        self, path: str, body: str | None = None, content_type: str = "", *, status: int = 200
    ) -> tuple[bytes, str]:
        """The answer's content, and where it redirects to."""
        method, headers = ("POST", {"Content-Type": content_type}) if body else ("GET", {})
        try:
            self.connection.request(method, path, body and body.encode(), self.headers | headers)
            response = self.connection.getresponse()
            content = response.read()
        except Exception as error:
            self.connection.close()
            raise RequestFailed(f"{method} {path}: {error!r}") from error
        if response.status != status:
            raise RequestFailed(f"{method} {path}: status {response.status}")
        return content, response.getheader("Location", "")

    def approve(self, job: Job) -> None:
        """Open the review page, and approve what it shows."""
        review = reverse("jobs:review", args=[job.pk])
        if not (digest := re.search(r'name="digest" value="(\w+)"', self.get(review).decode())):
            raise RequestFailed(f"GET {review}: it offers no approval")
        form = urlencode({"digest": digest[1], "password": PASSWORD})
        path = reverse("certificates:approve", args=[job.pk])
        if self.request(path, form, "application/x-www-form-urlencoded", status=302)[1] == review:
            raise RequestFailed(f"POST {path}: refused")


class Wizard:
    """An open wizard, which sends what static/calibrations/wizard/outbox.js does."""

    def __init__(self, browser: Browser, job: Job) -> None:
        self.browser, self.sequence = browser, 0
        self.path = reverse("jobs:sheet", args=[job.pk, Sheet.Phase.AS_FOUND])
        self.owner = f"{job.technician_id}-{int(job.created_at.timestamp())}"
        self.state: dict[str, Any] = json.loads(browser.get(self.path))
        self.readings = [key for key in self.state["cells"] if re.search(r"\.(mass|I|readings\.\d+)$", key)]

    def type(self, key: str, text: str) -> None:
        """Change a cell and leave it. `state` then holds the new results."""
        self.sequence += 1
        change = {"key": key, "value": text, "base": self.state["cells"][key], "left": True}
        delivery = {
            "owner": self.owner,
            "changes": [change | {"tab": "bench", "sequence": self.sequence}],
            "since": self.state.get("answer", ""),
            "signatures": {
                block["id"]: block["signature"] for step in self.state["steps"] for block in step["blocks"]
            },
        }
        answer = json.loads(self.browser.request(self.path, json.dumps(delivery), "application/json")[0])
        self.state = whole_answer(self.state, answer)
        if self.state["conflicts"] or self.state["cells"][key] != text or not self.state["results"]:
            raise RequestFailed(f"POST {self.path}: {key} was not taken")
