import pytest
from django.core.management import call_command

from calibrations.visits.models import Visit
from calibrations.visits.outings import note_out
from instruments.merging.storing import merge_entries
from tests.calibrations.visits.factories import day, make_visit, order_of, scale
from tests.instruments.factories import make_customer, make_vehicle, make_weights
from tests.weighlab.backing_up import empty_the_lab, everything
from weighlab.operations.backups import recovery


@pytest.mark.restore
def test_a_visit_outlasts_a_merge_and_a_restore(transactional_db, technician, tmp_path, monkeypatch):
    monkeypatch.setenv("WEIGHLAB_RECOVERY_CODE", str(recovery.lab_code()))
    order, weights = order_of(scale()), make_weights()
    visit = make_visit(technician, 0, orders=[order], standards=[weights], vehicles=[make_vehicle()])
    note_out(visit=visit, standards=[weights], day=day(0), user=technician)
    merge_entries(kept=make_customer("留下的公司"), other=order.customer, user=technician)
    file = tmp_path / "backup.zip"
    call_command("backup", file)
    before = everything()
    empty_the_lab()
    call_command("restore", file)

    assert everything() == before
    assert Visit.objects.get(outings__standard=weights).destinations == ["留下的公司"]
