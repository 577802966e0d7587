from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0008_standing"),
    ]

    operations = [
        migrations.AddField(
            model_name="customer",
            name="credit_code",
            field=models.CharField(
                blank=True, default="", max_length=18, verbose_name="Unified social credit code"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="district",
            field=models.CharField(blank=True, default="", max_length=100, verbose_name="District"),
        ),
        migrations.AddField(
            model_name="instrument",
            name="compulsory",
            field=models.BooleanField(
                blank=True, default=None, null=True, verbose_name="Compulsory verification"
            ),
        ),
        migrations.AddField(
            model_name="instrument",
            name="purpose",
            field=models.CharField(
                blank=True,
                choices=[
                    ("trade", "Trade settlement"),
                    ("safety", "Safety protection"),
                    ("health", "Health care"),
                    ("environment", "Environmental monitoring"),
                    ("enforcement", "Law enforcement"),
                ],
                default="",
                max_length=12,
                verbose_name="Used for",
            ),
        ),
        migrations.AddIndex(
            model_name="customer",
            index=models.Index(fields=["district", "id"], name="customer_by_district"),
        ),
        migrations.AddIndex(
            model_name="customer",
            index=models.Index(fields=["credit_code"], name="customer_by_credit_code"),
        ),
        migrations.AddIndex(
            model_name="instrument",
            index=models.Index(
                condition=models.Q(("compulsory", True), ("in_use", True), ("merged_into", None)),
                fields=["id", "customer", "verification_due_on", "alarm"],
                name="compulsory_instrument",
            ),
        ),
    ]
