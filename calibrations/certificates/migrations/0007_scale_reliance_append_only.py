from django.db import migrations

from weighlab.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("certificates", "0006_scale_reliance")]

    operations = [append_only("certificates_scalereliance")]
