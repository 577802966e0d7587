from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from calibrations.certificates import mailing
from weighlab import mail
from weighlab.management.base import LabCommand


class Command(LabCommand):
    help = "E-mail customers about instruments falling due, once each, and retry whatever is still unsent."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--days",
            type=int,
            default=mailing.REMINDER_DAYS,
            help="remind of due dates up to this many days ahead or past (default %(default)s)",
        )

    def handle(self, *args: Any, days: int, **options: Any) -> None:
        if not 0 <= days <= 366:
            raise CommandError("--days must be from 0 to 366.")
        if not mail.is_configured():
            raise CommandError("E-mail is not configured. Set WEIGHLAB_EMAIL_URL and WEIGHLAB_EMAIL_FROM.")
        mailing.queue_reminders(days)
        tally = mailing.send_unsent()
        self.stdout.write(f"Messages sent: {tally.sent}.")
        if refused := mailing._refused_addresses():
            self.stdout.write(f"Refused for good, until corrected in the registry: {', '.join(refused)}.")
        if tally.failed:
            raise CommandError(
                f"Messages that failed and, unless refused for good, will be tried again next time: "
                f"{tally.failed}."
            )
