import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0004_rare_characters_in_keys"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="standard",
            name="one_entry_a_standard",
        ),
        migrations.AddField(
            model_name="standard",
            name="instrument",
            field=models.OneToOneField(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="as_standard",
                to="instruments.instrument",
            ),
        ),
        migrations.AddConstraint(
            model_name="standard",
            constraint=models.UniqueConstraint(
                condition=models.Q(("instrument", None)),
                fields=("kind", "serial_key"),
                name="one_entry_a_standard",
            ),
        ),
    ]
