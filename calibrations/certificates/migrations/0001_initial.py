import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import instruments.models.entry


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibrations", "0001_initial"),
        ("instruments", "0002_search_indexes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Series",
            fields=[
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
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("pattern", models.CharField(max_length=60)),
            ],
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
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
                        verbose_name="Kind of document",
                    ),
                ),
                ("number", models.CharField(max_length=80, unique=True, verbose_name="Certificate number")),
                (
                    "number_key",
                    instruments.models.entry.SearchKeyField(db_index=True, editable=False, source="number"),
                ),
                ("pattern", models.CharField(max_length=60)),
                ("year", models.PositiveSmallIntegerField()),
                ("counter", models.PositiveIntegerField()),
                ("token", models.CharField(max_length=40, unique=True)),
                ("customer_name", models.TextField(verbose_name="Customer")),
                ("instrument_name", models.TextField(verbose_name="Instrument")),
                ("serial", models.TextField(verbose_name="Serial number")),
                ("procedure_id", models.CharField(max_length=40, verbose_name="Procedure")),
                ("worked_on", models.DateField(verbose_name="Date of the work")),
                ("issued_on", models.DateField(verbose_name="Date of issue")),
                ("valid_until", models.DateField(null=True, verbose_name="Valid until")),
                (
                    "verdict",
                    models.CharField(
                        blank=True,
                        choices=[("pass", "Passed"), ("fail", "Failed")],
                        max_length=4,
                        verbose_name="Verdict",
                    ),
                ),
                ("snapshot", models.JSONField()),
                ("digest", models.CharField(max_length=64)),
                ("sha256", models.CharField(max_length=64)),
                (
                    "approved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="instruments.customer",
                        verbose_name="Customer",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="instruments.instrument",
                        verbose_name="Instrument",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificate",
                        to="calibrations.job",
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacement",
                        to="certificates.certificate",
                    ),
                ),
            ],
            options={
                "verbose_name": "Certificate",
            },
        ),
        migrations.CreateModel(
            name="File",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[("certificate", "Certificate"), ("raw-record", "Raw Record")], max_length=20
                    ),
                ),
                ("sha256", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
                (
                    "certificate",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="files",
                        to="certificates.certificate",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Mailing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("due_on", models.DateField(null=True)),
                ("claim", models.UUIDField(null=True)),
                ("claimed_at", models.DateTimeField(null=True)),
                ("sent_at", models.DateTimeField(null=True)),
                (
                    "certificate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "contact",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="instruments.contact",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="instruments.instrument",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Reliance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("worked_on", models.DateField()),
                (
                    "certificate",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reliances",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reliances",
                        to="instruments.standard",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("user_name", models.CharField(max_length=100)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reason", models.TextField(verbose_name="Reason")),
                (
                    "certificate",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="withdrawal",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["customer", "-id"], name="certificate_by_customer"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["kind", "-id"], name="certificate_by_kind"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["procedure_id", "-id"], name="certificate_by_procedure"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["customer_name", "id"], name="certificate_by_name"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["issued_on", "id"], name="certificate_by_issue"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["worked_on", "id"], name="certificate_by_work"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["id", "number_key"], name="certificate_numbers"),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.UniqueConstraint(fields=("kind", "year", "counter"), name="one_of_each_number"),
        ),
        migrations.AddConstraint(
            model_name="file",
            constraint=models.UniqueConstraint(fields=("certificate", "role"), name="one_file_a_role"),
        ),
        migrations.AddIndex(
            model_name="mailing",
            index=models.Index(
                condition=models.Q(("sent_at", None)), fields=["contact"], name="unsent_mailing"
            ),
        ),
        migrations.AddConstraint(
            model_name="mailing",
            constraint=models.UniqueConstraint(fields=("contact", "certificate"), name="one_announcement"),
        ),
        migrations.AddConstraint(
            model_name="mailing",
            constraint=models.UniqueConstraint(
                fields=("contact", "instrument", "due_on"), name="one_reminder"
            ),
        ),
        migrations.AddIndex(
            model_name="reliance",
            index=models.Index(fields=["standard", "worked_on", "certificate"], name="reliance_by_period"),
        ),
        migrations.AddConstraint(
            model_name="reliance",
            constraint=models.UniqueConstraint(fields=("certificate", "standard"), name="one_reliance"),
        ),
    ]
