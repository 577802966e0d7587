from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from weighlab.backups.restoring import restore
from weighlab.management.base import LabCommand
from weighlab.text import _


class Command(LabCommand):
    help = "Fill an empty lab from a backup, on either kind of database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **_options: Any) -> None:
        manifest = restore(file=file)
        done = _(
            "Restored {rows} rows from the backup of {time}. Start the lab, or restart it if it is running."
        )
        self.say(done.format(rows=manifest.rows, time=f"{manifest.made_at.astimezone():%Y-%m-%d %H:%M %z}"))
