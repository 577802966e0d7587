"""Runs one benchmark in a process, a data folder and a database of its own, and removes them afterwards."""

import os
import secrets
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import django
import psycopg
from django.db import connections

from benchmarks.measuring import missed

ROOT = Path(__file__).resolve().parent.parent


@contextmanager
def scratch_database(*, copy: bool = False) -> Iterator[str]:
    """The address of a new database beside DATABASE_URL's: an empty one, or a copy of that one."""
    server, _, original = os.environ["DATABASE_URL"].rpartition("/")
    name = f"weighlab_bench_{secrets.token_hex(4)}"
    if copy:
        connections.close_all()
    with psycopg.connect(f"{server}/postgres", autocommit=True) as postgres:
        postgres.execute(f"CREATE DATABASE {name} TEMPLATE {original if copy else 'template0'}")
        try:
            yield f"{server}/{name}"
        finally:
            postgres.execute(f"DROP DATABASE {name} WITH (FORCE)")


def main(name: str) -> None:
    warnings.filterwarnings("ignore", "DSA is deprecated")  # Raised by pyHanko's imports.
    with ExitStack() as scratch:
        os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.settings"
        os.environ["WEIGHLAB_DATA"] = scratch.enter_context(TemporaryDirectory(prefix="weighlab-bench-"))
        if "DATABASE_URL" in os.environ:
            os.environ["DATABASE_URL"] = scratch.enter_context(scratch_database())
        django.setup()
        scratch.callback(connections.close_all)
        import_module(f"benchmarks.{name}").run()
    if missed:
        sys.exit(1)


if __name__ == "__main__":
    main(sys.argv[1])
