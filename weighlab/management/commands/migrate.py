from typing import Any

from django.core.management import CommandError
from django.core.management.commands import migrate

from weighlab import database
from weighlab.text import InputError


class Command(migrate.Command):
    def execute(self, *args: Any, **options: Any) -> str | None:
        database.create_file()
        # A lab that is already at work in another encoding must still be able to upgrade, and to move out.
        if not database.has_lab():
            try:
                database._require_utf8()
            except InputError as error:
                raise CommandError(str(error)) from error
        return super().execute(*args, **options)
