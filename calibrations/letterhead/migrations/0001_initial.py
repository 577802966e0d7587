from django.db import migrations, models

import calibrations.letterhead.models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Mark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("procedures", models.JSONField(blank=True, default=list)),
                (
                    "name",
                    models.CharField(
                        max_length=30,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Name of the mark",
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True,
                        help_text="It is printed under the mark. Leave it blank if the image has it.",
                        max_length=40,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Registration number",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="MeasurementStandard",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("procedure_id", models.CharField(editable=False, max_length=40)),
                (
                    "name",
                    models.CharField(
                        max_length=100,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Name of the measurement standard",
                    ),
                ),
                (
                    "range",
                    models.CharField(
                        max_length=100,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Measuring range",
                    ),
                ),
                (
                    "accuracy",
                    models.CharField(
                        max_length=100,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Uncertainty, class or MPE",
                    ),
                ),
                (
                    "certificate",
                    models.CharField(
                        max_length=100,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Number of its assessment certificate",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="Valid from")),
                ("valid_until", models.DateField(verbose_name="Valid until")),
            ],
            options={
                "ordering": ["-valid_from", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("procedures", models.JSONField(blank=True, default=list)),
                (
                    "text",
                    models.TextField(
                        max_length=300,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Statement in Chinese",
                    ),
                ),
                (
                    "text_en",
                    models.TextField(
                        blank=True,
                        max_length=600,
                        validators=[calibrations.letterhead.models._printable],
                        verbose_name="Statement in English",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
    ]
