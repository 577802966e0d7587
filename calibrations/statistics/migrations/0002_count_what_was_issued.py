"""Every certificate that earlier releases issued gets its tally. Its own row stays as it is."""

from datetime import date
from typing import Any

from django.db import migrations
from django.db.models.functions import Coalesce

from calibrations.statistics.outcomes import day_and_wait, outcome_in


def count(apps: Any, schema_editor: Any) -> None:
    Tally, FailedItem = (apps.get_model("statistics", name) for name in ("Tally", "FailedItem"))
    certificates = apps.get_model("certificates", "Certificate").objects.select_related("job")
    certificates = certificates.annotate(kept_customer=Coalesce("customer__merged_into", "customer"))
    waits: dict[int, tuple[date, int]] = {}
    tallies: list[Any] = []
    failed: list[Any] = []
    # In this order an amendment comes after what it replaces.
    for each in certificates.order_by("pk").iterator(chunk_size=100):
        outcome = outcome_in(each.snapshot, verdict=each.verdict)
        day, days = waits[each.pk] = day_and_wait(
            each.job.received_on, each.issued_on, waits.get(each.replaces_id)
        )
        tallies.append(
            Tally(
                certificate_id=each.pk,
                first_issued_on=day,
                days=days,
                kind=each.kind,
                procedure_id=each.procedure_id,
                customer_id=each.kept_customer,
                technician_id=each.job.technician_id,
                verdict_as_found=outcome.verdict_as_found,
                is_adjusted=outcome.is_adjusted,
            )
        )
        failed += (
            FailedItem(tally_id=each.pk, item=item, label=label)
            for item, label in outcome.failed_items.items()
        )
    Tally.objects.bulk_create(tallies, batch_size=1000)
    FailedItem.objects.bulk_create(failed, batch_size=1000)


def forget(apps: Any, schema_editor: Any) -> None:
    apps.get_model("statistics", "Tally").objects.all().delete()


class Migration(migrations.Migration):
    dependencies = [("statistics", "0001_initial")]
    operations = [migrations.RunPython(count, forget)]
