from pathlib import Path
from typing import Any

from django.core.management.commands import migrate
from django.db import connection


class Command(migrate.Command):
    def execute(self, *args: Any, **options: Any) -> str | None:
        """A SQLite database holds the lab's keys, so it is made readable by its owner alone."""
        if connection.vendor == "sqlite":
            file = Path(connection.settings_dict["NAME"])
            if not file.exists():
                file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                file.touch(mode=0o600)
        return super().execute(*args, **options)
