from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("controlled_forms", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="controlledform",
            name="form",
            field=models.CharField(
                choices=[
                    ("calibration", "Calibration certificate"),
                    ("verification", "Verification certificate"),
                    ("notice", "Notice of verification results"),
                    ("inspection", "In-service inspection report"),
                    ("raw-record", "Raw record"),
                    ("field-form", "Field form"),
                    ("order", "Order form"),
                    ("visit", "Loading list"),
                    ("standard-history", "History of a standard"),
                ],
                max_length=20,
                verbose_name="Which form",
            ),
        ),
    ]
