from typing import Any
from urllib.parse import urljoin

from django.core.management import CommandParser

from weighlab.accounts.links import at_another_site, password_link
from weighlab.management.base import LabCommand
from weighlab.models import User
from weighlab.operations import database
from weighlab.operations.server import default_address
from weighlab.text import InputError, _


class Command(LabCommand):
    help = "Print a link with which a user sets a new password, for when no manager can log in."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("login_name")

    def handle(self, *, login_name: str, **_options: Any) -> None:
        database.require_lab()
        active = User.objects.filter(is_active=True)
        user = active.filter(username=login_name).first()
        if not user:
            managers = [manager.username for manager in active.filter(is_manager=True)]
            cause = _("Nobody may log in as {name}. The managers are: {managers}")
            raise InputError(cause.format(name=login_name, managers=managers))
        link = urljoin(default_address(), password_link(user=user, by=None, request=None))
        self.say(link)
        if local := at_another_site(link, default_address()):
            # Not to stdout, where a script expects the link alone.
            self.stderr.write(str(_("If that address does not open yet, try {link}").format(link=local)), str)
