"""Tables that the database itself keeps from changing: rows go in, and never change or leave."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.core import checks
from django.db import NotSupportedError, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.operations.base import Operation

_REFUSE = """
CREATE OR REPLACE FUNCTION weighlab_refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' is append-only';
END $$
"""


class AppendOnly(Operation):
    def __init__(self, table: str, once: str = "") -> None:
        self.table, self.once = table, once

    def describe(self) -> str:
        return f"Make {self.table} append-only"

    def state_forwards(self, *_: Any) -> None:
        pass

    def database_forwards(self, app_label: str, schema_editor: BaseDatabaseSchemaEditor, *_: Any) -> None:
        self.database_backwards(app_label, schema_editor)
        if schema_editor.connection.vendor == "postgresql":
            schema_editor.execute(_REFUSE, None)
        for statement in _triggers(schema_editor.connection, self.table, self.once).values():
            schema_editor.execute(statement, None)

    def database_backwards(self, app_label: str, schema_editor: BaseDatabaseSchemaEditor, *_: Any) -> None:
        on_table = f' ON "{self.table}"' if schema_editor.connection.vendor == "postgresql" else ""
        for name in _triggers(schema_editor.connection, self.table):
            schema_editor.execute(f'DROP TRIGGER IF EXISTS "{name}"{on_table}', None)


def append_only(table: str, *, once: str = "") -> Operation:
    """The migration operation. A refused change raises IntegrityError.

    Give it a migration of its own, since Django adds some indexes only at a migration's end. Repeat it
    after any migration that alters the table: SQLite rebuilds the table and drops its triggers.
    `once` may name a boolean column. A row is then guarded only once that column is true.
    """
    return AppendOnly(table, once)


def guarded_tables(connection: BaseDatabaseWrapper) -> set[str]:
    """The tables that the applied migrations made append-only."""
    return set(_guards(connection))


def _guards(connection: BaseDatabaseWrapper) -> dict[str, str]:
    """Each of those tables, with its `once`."""
    loader = MigrationLoader(connection)
    return {
        operation.table: operation.once
        for key, migration in sorted(loader.disk_migrations.items())
        if key in loader.applied_migrations
        for operation in migration.operations
        if isinstance(operation, AppendOnly)
    }


def unguarded_tables(connection: BaseDatabaseWrapper) -> list[str]:
    """Those among them whose triggers are missing, switched off or out of date."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A')")
        else:
            cursor.execute("SELECT sql FROM sqlite_master WHERE type = 'trigger'")
        present = {row[0] for row in cursor.fetchall()}
    return sorted(
        table
        for table, once in _guards(connection).items()
        if not all(present.intersection(trigger) for trigger in _triggers(connection, table, once).items())
    )


def check_triggers(*, databases: Sequence[str] | None = None, **_: Any) -> list[checks.CheckMessage]:
    # An error would also stop the migration that mends it.
    return [
        checks.Warning(
            f"The database does not guard {table} against changes.",
            hint=f"Add a migration with append_only({table!r}), or restore a backup into an empty lab.",
            id="weighlab.W001",
        )
        for alias in databases or ()
        for table in unguarded_tables(connections[alias])
    ]


def _triggers(connection: BaseDatabaseWrapper, table: str, once: str = "") -> dict[str, str]:
    when = f' WHEN (OLD."{once}")' if once else ""
    if connection.vendor == "postgresql":
        refuse = "EXECUTE FUNCTION weighlab_refuse_change()"
        bodies = {
            "change": f'BEFORE UPDATE OR DELETE ON "{table}" FOR EACH ROW{when} {refuse}',
            "truncate": f'BEFORE TRUNCATE ON "{table}" {refuse}',
        }
    else:
        refuse = f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        # INSERT OR REPLACE deletes the rows in its way without firing delete triggers.
        collides = " OR ".join(_collisions(connection, table))
        bodies = {
            "update": f'BEFORE UPDATE ON "{table}"{when} {refuse}',
            "delete": f'BEFORE DELETE ON "{table}"{when} {refuse}',
            "replace": f'BEFORE INSERT ON "{table}" WHEN {collides} {refuse}',
        }
    return {
        f"{table}_no_{what}": f'CREATE TRIGGER "{table}_no_{what}" {body}' for what, body in bodies.items()
    }


def _collisions(connection: BaseDatabaseWrapper, table: str) -> Iterator[str]:
    """For each unique key of a SQLite table, a test that the new row collides with an old one."""
    yield f'EXISTS (SELECT 1 FROM "{table}" WHERE rowid = NEW.rowid)'

    def column(query: str, name: str) -> list[Any]:
        with connection.cursor() as cursor:
            cursor.execute(query, [name])
            return [row[0] for row in cursor.fetchall()]

    for index in column('SELECT name FROM pragma_index_list(%s) WHERE "unique" ORDER BY name', table):
        key = column("SELECT name FROM pragma_index_info(%s)", index)
        if None in key:
            raise NotSupportedError(f"{table} cannot be append-only: {index} is unique on an expression.")
        same = " AND ".join(f'"{name}" = NEW."{name}"' for name in key)
        [definition] = column("SELECT sql FROM sqlite_master WHERE name = %s", index)
        if condition := (definition or "").partition(" WHERE ")[2]:
            names = column("SELECT name FROM pragma_table_info(%s)", table)
            new_row = ", ".join(f'NEW."{name}" AS "{name}"' for name in names)
            same += f" AND ({condition}) AND EXISTS (SELECT 1 FROM (SELECT {new_row}) WHERE {condition})"
        yield f'EXISTS (SELECT 1 FROM "{table}" WHERE {same})'
