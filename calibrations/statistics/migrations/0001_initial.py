import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("certificates", "0013_correct_traces"),
        ("instruments", "0009_compulsory_verification"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Tally",
            fields=[
                (
                    "certificate",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="tally",
                        serialize=False,
                        to="certificates.certificate",
                    ),
                ),
                ("first_issued_on", models.DateField()),
                ("days", models.PositiveIntegerField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("calibration", "Calibration certificate"),
                            ("verification", "Verification certificate"),
                            ("notice", "Notice of verification results"),
                            ("inspection", "In-service inspection report"),
                        ],
                        max_length=20,
                    ),
                ),
                ("procedure_id", models.CharField(max_length=40)),
                (
                    "verdict_as_found",
                    models.CharField(
                        blank=True, choices=[("pass", "Passed"), ("fail", "Failed")], max_length=4
                    ),
                ),
                ("is_adjusted", models.BooleanField()),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.customer",
                    ),
                ),
                (
                    "technician",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FailedItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("item", models.TextField()),
                ("label", models.JSONField(null=True)),
                (
                    "tally",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="failed_items",
                        to="statistics.tally",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="tally",
            index=models.Index(fields=["first_issued_on", "certificate"], name="tally_by_day"),
        ),
        migrations.AddConstraint(
            model_name="faileditem",
            constraint=models.UniqueConstraint(fields=("tally", "item"), name="one_failure_an_item"),
        ),
    ]
