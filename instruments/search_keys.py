"""Finding any part of a name or number without reading every row.

On PostgreSQL a key is indexed by all its runs of one to three characters. pg_trgm would not do: it cannot
find fewer than three, and two are a whole word in Chinese.
"""

from typing import Any

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models.lookups import Contains

# The length of the longest runs that `key_parts` gives. The migration 0002_search_indexes defines it.
_LONGEST_PART = 3


class ContainsPart(Contains):
    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        like, values = self.as_sql(compiler, connection)
        if not (text := self.rhs):
            return like, list(values)
        key, key_values = compiler.compile(self.lhs)
        length = min(len(text), _LONGEST_PART)
        parts = [text[start : start + length] for start in range(len(text) - length + 1)]
        return f"({like} AND key_parts({key}) @> %s::text[])", [*values, *key_values, parts]


def on_postgresql(statement: str) -> migrations.RunPython:
    def execute(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        if editor.connection.vendor == "postgresql":
            editor.execute(statement)

    return migrations.RunPython(execute, migrations.RunPython.noop)


def index_parts(table: str, key: str) -> migrations.RunPython:
    # Every search reads the whole list of pending entries, so it is kept short.
    return on_postgresql(
        f"CREATE INDEX IF NOT EXISTS {table}_{key}_parts ON {table} "
        f"USING gin (key_parts({key})) WITH (gin_pending_list_limit = 64)"
    )
