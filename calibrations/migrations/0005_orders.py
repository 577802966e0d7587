import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import instruments.models.entry


class Migration(migrations.Migration):
    dependencies = [
        ("calibrations", "0004_offers"),
        ("instruments", "0008_standing"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=50, verbose_name="Receipt number")),
                (
                    "number_key",
                    instruments.models.entry.SearchKeyField(db_index=True, editable=False, source="number"),
                ),
                (
                    "received_on",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="Date of receipt"),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="requested",
                        editable=False,
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("job", "Made with its first job"),
                            ("staff", "Entered by the lab"),
                            ("portal", "Asked for in the portal"),
                            ("api", "Sent through the API"),
                        ],
                        default="job",
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("contact_name", models.CharField(blank=True, max_length=100, verbose_name="Contact")),
                ("contact_phone", models.CharField(blank=True, max_length=50, verbose_name="Telephone")),
                ("site", models.CharField(blank=True, max_length=200, verbose_name="Site of the work")),
                ("note", models.TextField(blank=True, max_length=1000, verbose_name="The customer's wishes")),
                ("promised_on", models.DateField(blank=True, null=True, verbose_name="Promised for")),
                ("decided_at", models.DateTimeField(editable=False, null=True)),
                ("reason", models.TextField(blank=True, editable=False)),
                ("review", models.JSONField(default=list, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "contact",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="instruments.contact",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="instruments.customer",
                        verbose_name="Customer",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "Order",
            },
        ),
        migrations.AddField(
            model_name="job",
            name="order",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="jobs",
                to="calibrations.order",
            ),
        ),
        migrations.CreateModel(
            name="OrderItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("procedure_id", models.CharField(max_length=40, verbose_name="Procedure")),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="Interval the customer chose (months)",
                    ),
                ),
                ("conformity", models.JSONField(blank=True, default=dict)),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_items",
                        to="instruments.instrument",
                        verbose_name="Instrument",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_item",
                        to="calibrations.job",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="items",
                        to="calibrations.order",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="OrderMail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now, null=True)),
                ("claim", models.UUIDField(null=True)),
                ("claimed_at", models.DateTimeField(null=True)),
                ("sent_at", models.DateTimeField(null=True)),
                ("failures", models.PositiveIntegerField(default=0)),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("mailbox", "There is no such mailbox."),
                            ("refused", "The mail server refused it."),
                            (
                                "account",
                                "The mail server refused the lab's connection, login or sender address.",
                            ),
                            ("unreachable", "The mail server could not be reached."),
                            ("untried", "It was held back, as the mail server was refusing other messages."),
                            ("fault", "The message could not be written. The server's log says why."),
                            ("off", "E-mail is not set up."),
                            ("restored", "No mail is sent until the manager has confirmed the restore."),
                        ],
                        default="",
                        max_length=20,
                    ),
                ),
                ("reply", models.TextField(default="")),
                ("retry_at", models.DateTimeField(null=True)),
                ("refused_address", models.TextField(default="")),
                ("given_up_at", models.DateTimeField(null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                            ("cancelled", "Cancelled"),
                        ],
                        max_length=10,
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
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="calibrations.order"
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["customer", "number_key", "received_on"], name="order_by_receipt"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["state", "-id"], name="order_by_state"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["changed_at"], name="order_by_change"),
        ),
        migrations.AddIndex(
            model_name="ordermail",
            index=models.Index(
                condition=models.Q(("sent_at", None)), fields=["contact"], name="unsent_order_mail"
            ),
        ),
    ]
