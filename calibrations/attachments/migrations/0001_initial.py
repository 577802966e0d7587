import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibrations", "0002_search_index"),
        ("instruments", "0002_search_indexes"),
    ]

    operations = [
        migrations.CreateModel(
            name="Content",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                (
                    "format",
                    models.CharField(
                        choices=[("jpeg", "JPEG"), ("png", "PNG"), ("heic", "HEIC"), ("pdf", "PDF")],
                        max_length=10,
                    ),
                ),
                ("size", models.PositiveIntegerField()),
                ("pages", models.PositiveIntegerField(default=1)),
                ("thumbnail", models.BinaryField()),
                ("preview", models.BinaryField()),
                ("original", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150)),
                ("added_by", models.CharField(max_length=100)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("removed_by", models.CharField(blank=True, max_length=100)),
                ("removed_at", models.DateTimeField(null=True)),
                ("removal_reason", models.TextField(blank=True)),
                ("is_frozen", models.BooleanField(default=False)),
                (
                    "instrument",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="instruments.instrument",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attachments",
                        to="calibrations.job",
                    ),
                ),
                (
                    "standard_certificate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="instruments.standardcertificate",
                    ),
                ),
                (
                    "content",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="attachments.content",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("instrument", None), ("job__isnull", False), ("standard_certificate", None)
                            ),
                            models.Q(
                                ("instrument__isnull", False), ("job", None), ("standard_certificate", None)
                            ),
                            models.Q(
                                ("instrument", None), ("job", None), ("standard_certificate__isnull", False)
                            ),
                            _connector="OR",
                        ),
                        name="one_owner_an_attachment",
                    )
                ],
            },
        ),
    ]
