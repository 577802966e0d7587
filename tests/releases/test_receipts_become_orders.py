"""The jobs that a lab had before there were orders."""

import json

import pytest

from tests.installation import Installation, new_database

UPGRADE = """
import json
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from calibrations import models

before = [("calibrations", "0004_offers"), ("instruments", "0008_standing")]
old = MigrationExecutor(connection).migrate(before).apps.get_model
technician = old("weighlab.User").objects.create(username="t")
ours, theirs = (old("instruments.Customer").objects.create(name=name) for name in "AB")

def job(customer, number, day="2026-03-01", amends=None):
    instruments = old("instruments.Instrument").objects
    serial = f"S{instruments.count()}"
    instrument = amends.instrument if amends else instruments.create(customer=customer, serial=serial)
    return old("calibrations.Job").objects.create(
        instrument=instrument, receipt_number=number, received_on=day, technician=technician, amends=amends
    )

first, second = job(ours, "WT-1"), job(ours, "wt 1")
job(ours, "WT-1", "2026-03-02")
job(theirs, "WT-1")
job(ours, "WT-1", amends=first)
job(ours, "WT-2", amends=second)

executor = MigrationExecutor(connection)
executor.migrate(executor.loader.graph.leaf_nodes())
print(json.dumps([
    [
        order.customer.name, order.number, str(order.received_on), order.state,
        [[job.pk, job.receipt_number] for job in order.jobs.order_by("id")],
        [item.job_id for item in order.items.all()],
    ]
    for order in models.Order.objects.order_by("id")
]))
"""


@pytest.mark.process
def test_one_customers_jobs_of_one_receipt_become_one_order(tmp_path):
    with new_database() as settings:
        assert json.loads(Installation(tmp_path, **settings).python(UPGRADE)) == [
            ["A", "WT-1", "2026-03-01", "accepted", [[1, "WT-1"], [2, "wt 1"], [5, "WT-1"]], [1, 2]],
            ["A", "WT-1", "2026-03-02", "accepted", [[3, "WT-1"]], [3]],
            ["B", "WT-1", "2026-03-01", "accepted", [[4, "WT-1"]], [4]],
            ["A", "WT-2", "2026-03-01", "accepted", [[6, "WT-2"]], [6]],
        ]
