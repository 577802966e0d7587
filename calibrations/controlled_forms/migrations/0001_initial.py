from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="ControlledForm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "form",
                    models.CharField(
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
                ("procedure_id", models.CharField(blank=True, max_length=40, verbose_name="Procedure")),
                ("number", models.CharField(max_length=30, verbose_name="Controlled number")),
                (
                    "revision",
                    models.CharField(blank=True, max_length=12, verbose_name="Revision of the form"),
                ),
            ],
            options={
                "ordering": ["form", "procedure_id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("form", "procedure_id"),
                        name="one_number_a_form",
                        violation_error_message="This form already has a number. Change that entry instead.",
                    )
                ],
            },
        ),
    ]
