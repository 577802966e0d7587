"""On PostgreSQL, trigram indexes let a search find the middle of a key without reading every row."""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

KEYS = [
    ("customer", "name_key"),
    ("instrument", "name_key"),
    ("instrument", "serial_key"),
    ("standard", "name_key"),
    ("standard", "serial_key"),
    ("referencevehicle", "plate_key"),
]


def add_indexes(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
        for table, key in KEYS:
            editor.execute(
                f"CREATE INDEX IF NOT EXISTS {table}_{key}_trigrams ON instruments_{table} "
                f"USING gin ({key} gin_trgm_ops) WITH (gin_pending_list_limit = 64)"
            )


class Migration(migrations.Migration):
    dependencies = [("instruments", "0001_initial")]
    operations = [migrations.RunPython(add_indexes, migrations.RunPython.noop)]
