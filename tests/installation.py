"""A lab of its own, run through manage.py with the real settings."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import psycopg

MANAGE = Path(__file__).parents[1] / "manage.py"


class Installation:
    def __init__(self, folder, **settings):
        self.folder = folder
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("DJANGO_", "DATABASE_URL"))}
        self.environment = inherited | {"WEIGHLAB_DATA": str(folder)} | settings
        if "PYTHONPATH" in settings and "PYTHONPATH" in inherited:
            self.environment["PYTHONPATH"] += os.pathsep + inherited["PYTHONPATH"]

    def start(self, *arguments):
        command = [sys.executable, MANAGE, *map(str, arguments)]
        return subprocess.Popen(
            command, env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )

    def run(self, *arguments, status=0):
        with self.start(*arguments) as process:
            output, _ = process.communicate(timeout=300)
        assert process.returncode == status, output
        return output

    def python(self, code):
        return self.run("shell", "--no-imports", "-c", code)

    @contextmanager
    def serving(self):
        """Gives the address and the output that follows it."""
        with self.start("serve", "--port", "0") as process:
            try:
                line = process.stdout.readline()
                address = re.search(r"http://127\.0\.0\.1:\d+", line)
                assert address, line
                yield address[0], process.stdout
            finally:
                process.terminate()


@contextmanager
def new_database(created_with=""):
    """The settings for an empty database of the kind that the tests run on."""
    if not os.environ.get("DATABASE_URL"):
        yield {}
        return
    server, _, rest = os.environ["DATABASE_URL"].rpartition("/")
    name, options = f"test_{uuid4().hex}", "".join(rest.partition("?")[1:])
    with psycopg.connect(f"{server}/postgres{options}", autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name} {created_with}")
        try:
            yield {"DATABASE_URL": f"{server}/{name}{options}"}
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
