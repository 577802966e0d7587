"""Search keys now keep private-use characters, in which rare characters of Chinese names are often stored.

A key only gains characters, so keys that differed still differ.
"""

from typing import Any

from django.db import migrations

from instruments.models.entry import SearchKeyField
from weighlab.typed import search_key


def _renew_keys(apps: Any, schema_editor: Any) -> None:
    for model in apps.get_app_config("instruments").get_models():
        rows = model.objects.using(schema_editor.connection.alias)
        for field in model._meta.fields:
            if isinstance(field, SearchKeyField):
                for pk, text in list(rows.values_list("pk", field.source)):
                    if not text.isprintable():
                        rows.filter(pk=pk).update(**{field.name: search_key(text)})


class Migration(migrations.Migration):
    dependencies = [("instruments", "0003_earlier_certificates")]

    operations = [migrations.RunPython(_renew_keys, migrations.RunPython.noop)]
