"""On PostgreSQL, a trigram index lets a search find the middle of a number without reading every row."""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def add_index(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute(
            "CREATE INDEX IF NOT EXISTS certificate_number_trigrams ON certificates_certificate "
            "USING gin (number_key gin_trgm_ops) WITH (gin_pending_list_limit = 64)"
        )


class Migration(migrations.Migration):
    dependencies = [("certificates", "0002_append_only"), ("instruments", "0002_search_indexes")]
    operations = [migrations.RunPython(add_index, migrations.RunPython.noop)]
