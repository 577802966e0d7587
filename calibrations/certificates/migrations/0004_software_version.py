from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0003_search_index"),
    ]

    operations = [
        migrations.AddField(
            model_name="certificate",
            name="software_version",
            field=models.CharField(max_length=40, null=True),
        ),
    ]
