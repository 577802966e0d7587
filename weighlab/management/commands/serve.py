from typing import Any

from django.core.management import CommandParser

from weighlab import database, server
from weighlab.housekeeping import _daily
from weighlab.management.base import LabCommand
from weighlab.setup import setup_path
from weighlab.text import _


class Command(LabCommand):
    help = "Create or upgrade the lab's database, serve the lab, and see to its daily backup and reminders."

    def add_arguments(self, parser: CommandParser) -> None:
        server.add_address_arguments(parser)

    def handle(self, *, host: str, port: int, **_options: Any) -> None:
        database.migrate()
        _daily.start()
        server.serve(host=host, port=port, announce=self.announce)

    def announce(self, address: str) -> None:
        self.say(_("Weighlab is running at {address}/ (Ctrl+C stops it)").format(address=address))
        if path := setup_path():
            self.say(_("Open this link to set up the lab and its manager:"))
            self.say(f"  {address}{path}")
