from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0004_software_version"),
    ]

    operations = [
        migrations.AlterField(
            model_name="file",
            name="role",
            field=models.CharField(
                choices=[("certificate", "Certificate"), ("raw-record", "Raw Record"), ("dcc", "Dcc")],
                max_length=20,
            ),
        ),
    ]
