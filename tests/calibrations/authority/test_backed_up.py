from decimal import Decimal

import pytest
from django.core.management import call_command

from calibrations.letterhead.models import MeasurementStandard
from tests.calibrations.authority.factories import authorise
from tests.calibrations.letterhead.factories import make_standard
from tests.weighlab.backing_up import empty_the_lab, everything
from weighlab.lab import assets
from weighlab.operations.backups import recovery


@pytest.mark.restore
@pytest.mark.django_db(transaction=True)
def test_bounds_and_authorisations_come_back_from_a_backup(tmp_path, monkeypatch, technician, manager):
    monkeypatch.setenv("WEIGHLAB_RECOVERY_CODE", str(recovery.lab_code()))
    assets.secret_key()
    make_standard(manager, least_load=Decimal("0.000001"), greatest_load=Decimal("150000.1"))
    authorise(manager, technician, last=5)
    before = everything()
    call_command("backup", tmp_path / "lab.zip")
    empty_the_lab()
    call_command("restore", tmp_path / "lab.zip")
    assert everything() == before
    assert MeasurementStandard.objects.get().given_bounds == "0.000001 kg～150000.1 kg"
