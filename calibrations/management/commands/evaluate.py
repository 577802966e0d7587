import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from calibrations.procedures import evaluate
from calibrations.record_files import MAX_BYTES, read_record_file
from weighlab.management.base import LabCommand
from weighlab.text import InputError


class Command(LabCommand):
    help = "Print the results and findings of a record as JSON. It needs no database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("record", type=Path, metavar="RECORD.json")
        parser.add_argument("--pdf", type=Path, metavar="OUT.pdf", help="also write a draft certificate")

    def handle(self, *args: Any, record: Path, pdf: Path | None, **options: Any) -> None:
        try:
            with record.open("rb") as file:
                read = read_record_file(file.read(MAX_BYTES + 1))
            evaluation = evaluate(read)
            if pdf:
                from calibrations.certificates.documents import certificate_pdf
                from calibrations.certificates.snapshot import Measurement, Snapshot

                pdf.write_bytes(certificate_pdf(Snapshot([Measurement(read, evaluation)])))
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}") from None
        except InputError as error:
            raise CommandError(f"{record}: {error.text}") from None
        # Escapes read the same whatever the terminal's encoding.
        readable = "utf" in (getattr(self.stdout, "encoding", None) or "utf-8").lower()
        self.stdout.write(json.dumps(evaluation.to_data(), ensure_ascii=not readable, indent=2))
