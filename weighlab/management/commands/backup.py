from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from weighlab.backups.writing import back_up
from weighlab.housekeeping._daily import note_backup
from weighlab.management.base import LabCommand
from weighlab.text import _


class Command(LabCommand):
    help = "Write the whole lab, keys included, to a new file. The lab may be running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **_options: Any) -> None:
        manifest = back_up(file=file)
        note_backup(file, manifest)
        done = _("Backed up {rows} rows to {file}. It holds the lab's keys: keep it private.")
        self.say(done.format(rows=manifest.rows, file=file))
