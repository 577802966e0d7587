import json
import os
import tracemalloc
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from tests.installation import Installation, new_database
from tests.people import make_user
from tests.together import at_once
from tests.weighlab.backing_up import empty_the_lab, everything
from weighlab import triggers
from weighlab.lab import assets, audit
from weighlab.models import Asset, AuditEntry, Lab, User
from weighlab.operations.backups import disks, recovery, tables

pytestmark = pytest.mark.django_db(transaction=True)


def rewritten(file, change):
    with ZipFile(file) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    with ZipFile(file, "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)


@pytest.fixture
def file(tmp_path, manager, monkeypatch):
    monkeypatch.setenv("WEIGHLAB_RECOVERY_CODE", str(recovery.lab_code()))
    assets.secret_key()
    assets.write("seal", bytes(range(256)))
    audit.log(user=manager, subject=manager, what="甲\n\u2028", old=False, new=True)
    return tmp_path / "lab.zip"


@pytest.fixture
def backup(file):
    call_command("backup", file)
    return file


@pytest.mark.restore
def test_a_started_but_empty_lab_gets_everything_back(file):
    deleted = make_user("gone", "technician").pk
    User.objects.filter(pk=deleted).delete()
    before = everything()
    call_command("backup", file)
    assert file.stat().st_mode & 0o777 == 0o600
    assert list(file.parent.iterdir()) == [file]
    empty_the_lab()
    assets.secret_key()

    call_command("restore", file)
    assert everything() == before
    assert make_user("next", "technician").pk > deleted
    assert triggers.unguarded_tables(connection) == []


def test_a_lab_with_anything_in_it_is_refused(backup):
    for leave_only_an_asset in (False, True):
        if leave_only_an_asset:
            empty_the_lab()
            assets.write("seal", b"mine")
        before = everything()
        with pytest.raises(CommandError, match="is not empty"):
            call_command("restore", backup)
        assert everything() == before


def test_a_backup_replaces_no_file(backup):
    content = backup.read_bytes()
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", backup)
    assert backup.read_bytes() == content


def test_a_failed_backup_leaves_no_file(file, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(CommandError, match="No space left"):
        call_command("backup", file)
    assert list(file.parent.iterdir()) == []


def test_a_backup_that_would_not_fit_is_not_begun(file, monkeypatch):
    assets.write("font", os.urandom(3_000_000))
    monkeypatch.setattr(disks, "room_in", lambda folder: 2_000_000)
    with pytest.raises(CommandError, match=r"needs about 4 MB, but .* has room for only 2 MB"):
        call_command("backup", file)
    assert list(file.parent.iterdir()) == []


@pytest.mark.restore
def test_writers_go_on_during_a_backup_which_sees_none_of_their_work(file, monkeypatch):
    read_rows, before = tables.read_rows, everything()

    def with_a_writer(model):
        name = model._meta.db_table
        at_once(lambda: audit.log(user=None, subject=make_user(name, "reviewer"), what="Added"))
        return read_rows(model)

    monkeypatch.setattr(tables, "read_rows", with_a_writer)
    call_command("backup", file)
    assert User.objects.count() > 5
    empty_the_lab()
    call_command("restore", file)
    assert everything() == before


USERS = "tables/weighlab_user.jsonl"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda manifest, _: manifest.update(weighlab_backup=3, tables=None), "format 3, from a newer"),
        (lambda manifest, _: manifest["migrations"].append(["weighlab", "9999_x"]), "newer.*weighlab.9999_x"),
        (lambda manifest, _: manifest["tables"].pop("weighlab_lab"), "own migrations.*weighlab_lab"),
        (lambda manifest, _: manifest.pop("made_at"), "is damaged"),
        (lambda _, members: members.pop(USERS), "damaged.*weighlab_user"),
        (lambda _, members: members.update({USERS: members[USERS] * 2}), "weighlab_user.*checksum"),
    ],
)
def test_a_changed_or_newer_backup_is_refused_with_the_cause(backup, change, cause):
    rewritten(backup, change)
    empty_the_lab()
    with pytest.raises(CommandError, match=cause):
        call_command("restore", backup)
    assert not Lab.objects.exists()


def test_a_cut_or_corrupt_or_absent_file_is_refused(backup):
    whole = backup.read_bytes()
    inside = whole.index(USERS.encode()) + 100
    empty_the_lab()
    for content in (b"", whole[: len(whole) // 2], whole[:inside] + b"\xff" * 8 + whole[inside + 8 :]):
        backup.write_bytes(content)
        with pytest.raises(CommandError, match="is damaged"):
            call_command("restore", backup)
    with pytest.raises(CommandError, match="No such file"):
        call_command("restore", backup.with_name("absent.zip"))


@pytest.mark.restore
def test_a_restore_that_fails_at_its_end_changes_nothing(backup):
    def lose_the_users(manifest, members):
        members[USERS] = b""
        manifest["tables"]["weighlab_user"]["sha256"] = assets.sha256().hexdigest()

    rewritten(backup, lose_the_users)
    empty_the_lab()
    key = assets.secret_key()
    with pytest.raises(CommandError, match="Nothing was restored"):
        call_command("restore", backup)
    assert not (Lab.objects.exists() or AuditEntry.objects.exists())
    assert assets.secret_key() == key
    assert triggers.unguarded_tables(connection) == []


@pytest.mark.restore
def test_neither_side_holds_a_table_in_memory(file, monkeypatch):
    for n in range(400):
        assets.write(f"file {n}", os.urandom(100_000))

    peaks, migrate = [], MigrationExecutor.migrate

    def untraced(*arguments):
        """Building the empty tables takes the same memory whatever they are to hold."""
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        migrate(*arguments)
        tracemalloc.start()

    monkeypatch.setattr(MigrationExecutor, "migrate", untraced)

    def peak(command):
        tracemalloc.start()
        try:
            call_command(command, file)
            return max([*peaks, tracemalloc.get_traced_memory()[1]])
        finally:
            tracemalloc.stop()

    assert peak("backup") < 20_000_000
    empty_the_lab()
    assert peak("restore") < 20_000_000
    assert Asset.objects.count() == 403


@pytest.mark.process
def test_a_database_that_is_not_utf8_is_refused_with_the_way_to_mend_it(tmp_path):
    """SQLite is always UTF-8, so there the same backup must simply restore."""
    backup = Path(__file__).parents[1] / "releases" / "1.0.0.zip"
    with new_database("ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0") as settings:
        output = Installation(tmp_path, **settings).run("restore", backup, status=1 if settings else 0)
    assert ("createdb --encoding UTF8" if settings else "Restored") in output
    assert "Traceback" not in output
