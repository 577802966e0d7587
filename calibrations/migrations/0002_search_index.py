from django.db import migrations

from instruments.search_keys import index_parts


class Migration(migrations.Migration):
    dependencies = [("calibrations", "0001_initial"), ("instruments", "0002_search_indexes")]
    operations = [index_parts("calibrations_job", "receipt_key")]
