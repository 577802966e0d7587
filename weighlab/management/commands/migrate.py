from typing import Any

from django.core.management.commands import migrate

from weighlab import database


class Command(migrate.Command):
    def execute(self, *args: Any, **options: Any) -> str | None:
        database.create_file()
        return super().execute(*args, **options)
