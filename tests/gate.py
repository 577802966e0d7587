"""Keeps the live server's requests inside their test.

A page saves as it closes. Such a request would still hold rows while the tables are emptied, and on
PostgreSQL the two deadlock.
"""

import threading
from contextlib import contextmanager


class Gate:
    """A WSGI application that passes requests on only while it is open."""

    def __init__(self, application):
        self.application = application
        self.is_open = False
        self.inside = 0
        self.changed = threading.Condition()

    @contextmanager
    def opened(self):
        """Leaving waits for the requests that are under way."""
        self.is_open = True
        try:
            yield
        finally:
            with self.changed:
                self.is_open = False
                assert self.changed.wait_for(lambda: not self.inside, timeout=120), "A request never ended."

    def __call__(self, environ, start_response):
        with self.changed:
            if not self.is_open:
                start_response("503 Service Unavailable", [])
                return []
            self.inside += 1
        try:
            response = self.application(environ, start_response)
            try:
                return [b"".join(response)]  # A streamed answer queries as it is read.
            finally:
                response.close()
        finally:
            with self.changed:
                self.inside -= 1
                self.changed.notify_all()
