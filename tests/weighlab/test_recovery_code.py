import shutil
import sys
from base64 import b64encode
from zipfile import ZipFile

import pytest
from cryptography import x509
from django.core.management import CommandError, call_command
from django.utils import timezone

from calibrations.lab_settings import keys
from tests.people import logged_in
from tests.weighlab.backing_up import empty_the_lab
from weighlab.lab import assets
from weighlab.lab.hold import awaiting_confirmation
from weighlab.models import AuditEntry, Lab, Restore, User
from weighlab.operations.backups import recovery
from weighlab.operations.backups.sealing import RecoveryCode
from weighlab.text import InputError

pytestmark = pytest.mark.django_db(transaction=True)
PAGE = "/lab/recovery-code/"
AUTHORITY = {
    "authority.key": b"the private key of the lab's own authority",
    "authority.crt": b"-----BEGIN CERTIFICATE-----\npublic\n-----END CERTIFICATE-----\n",
}


class LostLab:
    """A lab with all three keys, which was backed up both ways and then lost."""

    def __init__(self, folder, https):
        self.signing_key, self.secret, self.code = (
            keys.signing_key(),
            assets.secret_key(),
            recovery.lab_code(),
        )
        self.https, self.folder, self.file = https, folder, folder / "lab.zip"
        https.mkdir(parents=True)
        for name, content in AUTHORITY.items():
            (https / name).write_bytes(content)
        folder.mkdir()
        call_command("backup", self.file)
        call_command("backup", "--daily", folder)
        empty_the_lab()
        shutil.rmtree(https)

    def has_its_keys(self):
        authority = {file.name: file.read_bytes() for file in self.https.glob("authority.*")}
        return assets.read(keys.SIGNING_KEY) == bytes(self.signing_key) and authority == AUTHORITY


@pytest.fixture
def lost(manager, tmp_path, settings):
    settings.DATA_DIR = tmp_path / "data"
    return LostLab(tmp_path / "backups", settings.DATA_DIR / "https")


def test_no_backup_holds_a_key_or_the_code(lost):
    contents = [file.read_bytes() for file in lost.folder.rglob("*") if file.is_file()]
    for file in lost.folder.glob("*.zip"):
        with ZipFile(file) as archive:
            contents += map(archive.read, archive.namelist())
    everything = b"".join(contents)
    assert b"weighlab_backup" in everything
    secrets = [lost.secret, str(lost.code), lost.code.characters]
    for secret in (
        bytes(lost.signing_key),
        lost.signing_key.archive,
        AUTHORITY["authority.key"],
        *map(str.encode, secrets),
    ):
        assert secret not in everything and b64encode(secret) not in everything


@pytest.mark.restore
def test_with_the_code_every_key_comes_back_and_the_code_stays(lost, monkeypatch):
    monkeypatch.setenv("WEIGHLAB_RECOVERY_CODE", str(RecoveryCode.new()))
    with pytest.raises(CommandError, match=f"sheet marked {lost.code.label}"):
        call_command("restore", lost.file)
    assert not Lab.objects.exists()

    monkeypatch.setenv("WEIGHLAB_RECOVERY_CODE", str(lost.code))
    call_command("restore", lost.file, "--nothing-since")
    assert lost.has_its_keys()
    assert (lost.https / "authority.key").stat().st_mode & 0o777 == 0o600
    assert (assets.secret_key(), recovery.lab_code()) == (lost.secret, lost.code)
    assert not (awaiting_confirmation() or recovery.sealed_keys())


@pytest.mark.restore
def test_at_a_terminal_restore_asks_until_the_code_is_right(lost, monkeypatch, capsys):
    answers = iter(["ABCD", str(RecoveryCode.new()), str(lost.code)])
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda question: lost.code.label in question and next(answers))
    call_command("restore", lost.file)
    output = capsys.readouterr().out
    assert "this one has 4" in output and "does not open" in output
    assert lost.has_its_keys() and awaiting_confirmation()


@pytest.mark.restore
def test_without_the_code_the_records_come_back_and_the_lab_waits_for_it(lost):
    call_command("restore", lost.file, "--nothing-since")
    assert awaiting_confirmation() and recovery.awaits_code()
    [certificate] = recovery.sealed_signing_certificates()
    assert x509.load_pem_x509_certificate(certificate) == lost.signing_key.certificate
    with pytest.raises(InputError, match="does not open"):
        recovery.unseal(user=User.objects.get(), code=str(RecoveryCode.new()))

    recovery.unseal(user=User.objects.get(), code=str(lost.code))
    assert lost.has_its_keys() and not recovery.awaits_code()
    assert recovery.lab_code() == lost.code


@pytest.mark.restore
def test_sealed_keys_outlive_new_keys_and_another_restore(lost, monkeypatch):
    call_command("restore", lost.file)
    recovery.make_new_keys(user=User.objects.get())
    new_code, new_key = recovery.lab_code(), keys.signing_key()
    assert new_key != lost.signing_key and new_code != lost.code
    Restore.objects.update(confirmed_at=timezone.now())
    call_command("backup", lost.folder / "later.zip")
    empty_the_lab()
    monkeypatch.setenv("WEIGHLAB_RECOVERY_CODE", str(new_code))
    call_command("restore", lost.folder / "later.zip", "--nothing-since")

    client = logged_in(User.objects.get())
    assert f"marked {lost.code.label}" in client.post(PAGE, {"action": "unseal", "code": str(new_code)}).text
    assert "back in use" in client.post(PAGE, {"action": "unseal", "code": str(lost.code)}, follow=True).text
    assert lost.has_its_keys()
    assert (recovery.lab_code(), recovery.sealed_keys()) == (new_code, [])
    change = AuditEntry.objects.get(key=keys.SIGNING_KEY)
    assert (change.old, change.new) == (str(new_key), str(lost.signing_key))


def test_the_code_is_read_as_people_type_it():
    code = RecoveryCode("01AB" * 7)
    for typed in (str(code), " olab " * 7, "０ＩＡＢ－" * 7, "01AB\n" * 7):
        assert RecoveryCode.read(typed) == code


def test_the_home_page_asks_until_the_code_is_printed_and_later_looks_are_audited(manager, capsys):
    client, code = logged_in(manager), str(recovery.lab_code())
    assert code in client.get(PAGE).text
    assert "Print the recovery code" in client.get("/").text
    client.post(PAGE, {"action": "printed"})
    assert "recovery code" not in client.get("/").text
    assert code not in client.get(PAGE).text
    assert code in client.post(PAGE, {"action": "show"}).text
    call_command("recovery_code")
    assert capsys.readouterr().out.strip() == code
    assert AuditEntry.objects.filter(key="recovery-code.shown").count() == 2
