"""The `weighlab` command, which is also manage.py."""

import os
import sys


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "weighlab.settings")
    if sys.argv[1:2] == ["demo"]:
        # The settings choose the database before any command runs.
        os.environ["WEIGHLAB_DEMO"] = "true"
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
