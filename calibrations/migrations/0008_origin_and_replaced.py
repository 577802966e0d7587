from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("calibrations", "0007_every_job_has_an_order")]

    operations = [
        # In two steps, so that the jobs which are already there are left with no origin.
        migrations.AddField("job", "origin", models.JSONField(editable=False, null=True)),
        migrations.AlterField("job", "origin", models.JSONField(default=list, editable=False, null=True)),
        migrations.AddField("job", "replaced", models.JSONField(db_default=[], default=list, editable=False)),
    ]
