from django.db import migrations

from weighlab.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("weighlab", "0001_initial")]
    operations = [append_only("weighlab_auditentry")]
