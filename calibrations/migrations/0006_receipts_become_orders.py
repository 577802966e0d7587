"""One customer's jobs with the same receipt number and day become one accepted order."""

from django.db import migrations

_ORDERS = """
INSERT INTO calibrations_order (
    customer_id, number, number_key, received_on, state, source, contact_name, contact_phone, site, note,
    reason, review, version, created_at, changed_at
)
SELECT receipt.customer_id, job.receipt_number, job.receipt_key, job.received_on, 'accepted', 'job',
       '', '', '', '', '', '[]', 1, job.created_at, receipt.changed_at
FROM (
    SELECT instrument.customer_id, min(job.id) AS first_job, max(job.changed_at) AS changed_at
    FROM calibrations_job AS job JOIN instruments_instrument AS instrument ON instrument.id = job.instrument_id
    GROUP BY instrument.customer_id, job.receipt_key, job.received_on
) AS receipt JOIN calibrations_job AS job ON job.id = receipt.first_job
ORDER BY job.id
"""
_JOBS = """
UPDATE calibrations_job SET order_id = (
    SELECT id FROM calibrations_order
    WHERE customer_id = (SELECT customer_id FROM instruments_instrument WHERE id = calibrations_job.instrument_id)
      AND number_key = calibrations_job.receipt_key AND received_on = calibrations_job.received_on
)
"""
# An amendment needs an item only if it was given another receipt.
_ITEMS = """
INSERT INTO calibrations_orderitem (order_id, instrument_id, procedure_id, conformity, job_id)
SELECT job.order_id, job.instrument_id, job.procedure_id, '{}', job.id
FROM calibrations_job AS job LEFT JOIN calibrations_job AS amended ON amended.id = job.amends_id
WHERE amended.id IS NULL OR amended.order_id <> job.order_id
ORDER BY job.id
"""
_BACK = (
    "UPDATE calibrations_job SET order_id = NULL",
    "DELETE FROM calibrations_ordermail",
    "DELETE FROM calibrations_orderitem",
    "DELETE FROM calibrations_order",
)


class Migration(migrations.Migration):
    dependencies = [("calibrations", "0005_orders")]
    operations = [migrations.RunSQL([_ORDERS, _JOBS, _ITEMS], _BACK)]
