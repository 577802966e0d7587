"""Lets Django empty append-only tables between transactional tests. The guards are back before it commits."""

import pytest
from django.db import connections, transaction


def lifting_and_restoring(cursor, vendor):
    if vendor == "postgresql":
        cursor.execute("SELECT DISTINCT tgrelid::regclass::text FROM pg_trigger WHERE NOT tgisinternal")
        return [
            (f"ALTER TABLE {table} DISABLE TRIGGER USER", f"ALTER TABLE {table} ENABLE TRIGGER USER")
            for (table,) in cursor.fetchall()
        ]
    cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
    return [(f'DROP TRIGGER "{name}"', definition) for name, definition in cursor.fetchall()]


@pytest.fixture(scope="session", autouse=True)
def flush_past_triggers():
    backend = type(connections["default"].ops)
    flush = backend.execute_sql_flush

    def unguarded_flush(operations, statements):
        connection = operations.connection
        with transaction.atomic(using=connection.alias), connection.cursor() as cursor:
            guards = lifting_and_restoring(cursor, connection.vendor)
            flush(operations, [lift for lift, _ in guards] + statements + [back for _, back in guards])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(backend, "execute_sql_flush", unguarded_flush)
        yield
