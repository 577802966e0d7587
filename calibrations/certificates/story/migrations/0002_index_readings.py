from itertools import islice
from typing import Any

from django.db import migrations

from calibrations.certificates.story.fingerprints import fingerprints, telling_readings


def index_readings(apps: Any, schema_editor: Any) -> None:
    database = schema_editor.connection.alias
    Fingerprint = apps.get_model("story", "Fingerprint")
    sheets = apps.get_model("calibrations", "Sheet").objects.using(database).values_list("job", "cells")
    rows = (
        Fingerprint(job_id=job, value=value)
        for job, cells in sheets.iterator(500)
        for value in fingerprints(telling_readings(cells))
    )
    while batch := list(islice(rows, 2000)):
        Fingerprint.objects.using(database).bulk_create(batch)


class Migration(migrations.Migration):
    dependencies = [("story", "0001_initial")]

    operations = [migrations.RunPython(index_readings, migrations.RunPython.noop)]
