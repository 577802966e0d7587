"""A released backup comes up held, and the PDFs of its release can be brought back."""

import json

import pytest

from tests.installation import Installation, new_database
from tests.releases.backups import BACKUPS, recovery_code_of

LOOK = """
import json
from django.test import Client
from calibrations.lab_settings.keys import signing_key
from calibrations.certificates.models import Certificate
from calibrations.certificates.after_restore.reading import read_certificate
from weighlab.models import User
from weighlab.lab.hold import awaiting_confirmation

FACTS = ("number", "token", "issued_on", "valid_until", "verdict")
read, stored = [], []
for each in Certificate.objects.all():
    stated = read_certificate(each.pdf, [signing_key().fingerprint])
    read.append([getattr(stated, name) for name in FACTS] + [stated.replaces])
    stored.append([getattr(each, name) for name in FACTS] + [str(each.replaces or "")])
check = Client().get(f"/check/{each.token}/").text
manager, held = Client(), [awaiting_confirmation()]
manager.force_login(User.objects.get(username="manager"), "django.contrib.auth.backends.ModelBackend")
page = manager.get("/lab/restore/").text
manager.post("/lab/restore/", {"action": "nothing_since"})
print(json.dumps([held + [awaiting_confirmation()], check, page, read, stored], default=str))
"""
ISSUE = """
from pathlib import Path
from tests.calibrations.certificates.factories import issued, small_record
from weighlab.models import User

people = (User.objects.get(username=name) for name in ("technician", "reviewer"))
certificate = issued(small_record(item={{"serial": "备份之后"}}), *people)
Path({file!r}).write_bytes(certificate.pdf)
print(certificate.counter, certificate.pk, certificate.job_id, certificate.instrument_id)
"""
BRING_BACK = """
from pathlib import Path
from calibrations.certificates.after_restore.bringing_back import bring_back
from calibrations.certificates.after_restore.confirming import Since, confirm_restore
from weighlab.models import User

manager = User.objects.get(username="manager")
bring_back(user=manager, pdf=Path({file!r}).read_bytes())
confirm_restore(user=manager, since=Since())
"""


@pytest.mark.process
@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_released_backup_is_held_and_its_pdfs_are_read_rightly(backup, tmp_path):
    with new_database() as settings:
        lab = Installation(tmp_path, WEIGHLAB_HOSTS="testserver", **settings, **recovery_code_of(backup))
        lab.run("restore", backup)
        held, check, page, read, stored = json.loads(lab.python(LOOK))
    assert held == [True, False]
    assert "可能已过时" in check
    assert "备份时间" in page
    assert read == stored


def test_one_backup_restored_twice_gives_no_number_and_no_id_twice(upgraded, tmp_path):
    file = str(tmp_path / "lost.pdf")
    lost = upgraded.python(ISSUE.format(file=file)).split()
    with new_database() as settings:
        lab = Installation(tmp_path / "again", **settings)
        lab.run("restore", BACKUPS[0])
        new = lab.python(BRING_BACK.format(file=file) + ISSUE.format(file=file)).split()
    assert int(new[0]) == int(lost[0]) + 1
    assert all(int(later) > int(earlier) for earlier, later in zip(lost[1:], new[1:], strict=True))
