from django.db import migrations

from weighlab.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("attachments", "0001_initial")]

    operations = [
        append_only("attachments_content"),
        append_only("attachments_attachment", once="is_frozen"),
    ]
