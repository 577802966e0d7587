from django.db import migrations, models

from instruments.search_keys import index_parts


class Migration(migrations.Migration):
    dependencies = [("calibrations", "0006_receipts_become_orders")]
    operations = [
        migrations.AlterField(
            model_name="job",
            name="order",
            field=models.ForeignKey(
                editable=False, on_delete=models.PROTECT, related_name="jobs", to="calibrations.order"
            ),
        ),
        index_parts("calibrations_order", "number_key"),
    ]
