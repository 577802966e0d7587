"""The `weighlab` command, which is also manage.py."""

import os
import sys
from io import TextIOWrapper


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "weighlab.settings")
    if sys.argv[1:2] == ["demo"]:
        # The settings choose the database before any command runs.
        os.environ["WEIGHLAB_DEMO"] = "true"
    if isinstance(sys.stdout, TextIOWrapper):
        # A terminal that cannot show Chinese must not stop a command half way.
        sys.stdout.reconfigure(errors="backslashreplace")
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
