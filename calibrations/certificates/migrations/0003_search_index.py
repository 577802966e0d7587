from django.db import migrations

from instruments.search_keys import index_parts


class Migration(migrations.Migration):
    dependencies = [("certificates", "0002_append_only"), ("instruments", "0002_search_indexes")]
    operations = [index_parts("certificates_certificate", "number_key")]
