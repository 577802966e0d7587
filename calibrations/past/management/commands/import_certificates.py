import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from calibrations.attachments._reading import MOST_BYTES
from calibrations.past.services import match_file
from weighlab._progress import counted, shown_on
from weighlab.management.base import LabCommand
from weighlab.text import InputError, Text, _


class Command(LabCommand):
    help = "Give earlier certificates their PDFs or scans, by the number in each file's name."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a file, or a folder of them")

    def handle(self, *, paths: list[Path], **options: Any) -> None:
        files = [file for path in paths for file in _files_in(path)]
        added, refusals = 0, []
        with shown_on(sys.stderr):
            for file in counted(files, _("Matching the files")):
                try:
                    added += _match(file)
                except InputError as error:
                    refusals.append(_("{file}: {problem}").format(file=_valid(str(file)), problem=error.text))
        for refusal in refusals:
            self.stderr.write(str(refusal))
        summary = _("Files added: {added}. Already there: {known}. Refused: {refused}.")
        self.say(summary.format(added=added, known=len(files) - added - len(refusals), refused=len(refusals)))
        if refusals:
            raise CommandError(str(_("Some files were refused. The others are stored.")))


def _files_in(path: Path) -> list[Path]:
    return sorted(each for each in path.rglob("*") if not each.is_dir()) if path.is_dir() else [path]


def _match(file: Path) -> bool:
    try:
        with file.open("rb") as opened:
            content = opened.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(Text("{cause}").format(cause=error.strerror)) from None
    return match_file(name=_valid(file.name), file=content, user=None)[1]


def _valid(name: str) -> str:
    """A name from an archive made on Windows may not be valid text."""
    return name.encode(errors="replace").decode()
