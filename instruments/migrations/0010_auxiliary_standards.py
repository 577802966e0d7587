from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0009_compulsory_verification"),
    ]

    operations = [
        migrations.AlterField(
            model_name="standard",
            name="kind",
            field=models.CharField(
                choices=[
                    ("weights", "Weight set"),
                    ("control", "Control instrument"),
                    ("wagon", "Test wagon"),
                    ("device", "Load-cell device"),
                    ("changeover", "Changeover weights"),
                    ("thermometer", "Thermometer"),
                ],
                max_length=20,
                verbose_name="Kind of standard",
            ),
        ),
    ]
