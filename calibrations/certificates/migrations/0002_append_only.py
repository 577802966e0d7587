from django.db import migrations

from weighlab.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("certificates", "0001_initial")]

    operations = [
        append_only("certificates_certificate"),
        append_only("certificates_file"),
        append_only("certificates_reliance"),
        append_only("certificates_withdrawal"),
    ]
