import errno
import os
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from calibrations.attachments.models import Content
from tests.people import logged_in
from tests.together import at_once
from tests.weighlab.backing_up import add_photograph, empty_the_lab, everything
from tests.weighlab.test_backups import rewritten
from weighlab.housekeeping.models import BackupPlan
from weighlab.lab import assets, audit
from weighlab.models import AuditEntry
from weighlab.operations.backups import disks, recovery, tables
from weighlab.operations.backups.by_plan import back_up_daily
from weighlab.operations.backups.daily import BusyError
from weighlab.operations.backups.file_store import REREAD_ONE_IN, FileStore
from weighlab.operations.backups.writing import back_up
from weighlab.text import InputError

pytestmark = pytest.mark.django_db(transaction=True)
START = datetime(2030, 3, 1, 4, tzinfo=UTC)


@pytest.fixture
def folder(tmp_path, manager, monkeypatch):
    audit.log(user=None, subject=manager, what="Added")
    monkeypatch.setenv("WEIGHLAB_RECOVERY_CODE", str(recovery.lab_code()))
    BackupPlan.objects.create(folder=str(tmp_path), keep=3)
    return tmp_path


@pytest.fixture
def on_day(folder, monkeypatch):
    """Makes the daily backup of that day of March."""

    def make(day):
        with monkeypatch.context() as patch:
            patch.setattr(timezone, "now", lambda: START + timedelta(days=day - 1))
            return back_up_daily()

    return make


def days_in(folder):
    return [file.name[len("weighlab-daily-") :][:10] for file in sorted(folder.glob("weighlab-daily-*.zip"))]


def march(*days):
    return [f"2030-03-{day:02}" for day in days]


def stored(folder):
    return {file.name: file for file in folder.glob("weighlab-files-*/??/*")}


def used(folder):
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def spoil(file, *, unnoticed=False):
    before = file.stat()
    file.write_bytes(bytes(before.st_size))
    if unnoticed:
        os.utime(file, (before.st_atime, before.st_mtime - 60))


@pytest.mark.restore
def test_a_day_writes_and_reads_only_new_files_and_every_kept_day_restores_whole(folder, on_day, monkeypatch):
    read_file, read, made = tables.read_file, [], {}
    monkeypatch.setattr(tables, "read_file", lambda *cell: read.append(cell[1]) or read_file(*cell))
    first_written = None
    for day in range(1, 5):
        read.clear()
        photograph = add_photograph()
        assets.write("seal", f"seal {day}".encode())
        before, file = everything(), on_day(day).file
        # The backup first notes the day.
        made[file] = before | {"weighlab.Uptime": everything()["weighlab.Uptime"]}
        assert set(read) == {photograph.pk, "seal"}
        first_written = first_written or (photograph.pk, stored(folder)[photograph.pk].stat().st_ino)
    assert stored(folder)[first_written[0]].stat().st_ino == first_written[1]
    assert days_in(folder) == march(2, 3, 4)
    # Three files for each photograph, and the seals of the three kept days.
    assert len(stored(folder)) == 4 * 3 + 3
    for file in sorted(folder.glob("*.zip")):
        empty_the_lab()
        call_command("restore", file)
        assert everything() == made[file]


@pytest.mark.restore
def test_a_day_without_its_folder_or_with_a_spoiled_file_is_refused_but_the_rest_can_be_had(folder, on_day):
    spoiled, sound = add_photograph(), add_photograph()
    day = on_day(1).file
    (folder / "stick").mkdir()
    empty_the_lab()
    with pytest.raises(CommandError, match="Copy the whole folder"):
        call_command("restore", shutil.copy(day, folder / "stick"))
    spoil(stored(folder)[spoiled.pk], unnoticed=True)
    with pytest.raises(CommandError, match=f"missing or damaged: 1, such as .*{spoiled.pk}"):
        call_command("restore", day)
    call_command("restore", day, "--skip-damaged-files")
    found = {each.pk: bytes(each.original) for each in Content.objects.all()}
    assert found == {spoiled.pk: b"", sound.pk: sound.original}
    assert AuditEntry.objects.get(key="backups.lost").old == spoiled.pk


def test_a_file_that_goes_bad_is_written_again(folder, on_day):
    lost, changed, rotten = (add_photograph() for _ in range(3))
    on_day(1)
    files = stored(folder)
    files[lost.pk].unlink()
    spoil(files[changed.pk])
    spoil(files[rotten.pk], unnoticed=True)
    assert on_day(2).concerns == []
    assert [files[each.pk].read_bytes() for each in (lost, changed)] == [lost.original, changed.original]
    for day in range(3, 2 + REREAD_ONE_IN):
        on_day(day)
    assert files[rotten.pk].read_bytes() == rotten.original


def test_a_disk_that_does_not_keep_what_was_written_fails_the_backup(folder, on_day, monkeypatch):
    monkeypatch.setattr(disks, "flush", lambda out: out.truncate(10))
    with pytest.raises(InputError, match="is damaged"):
        on_day(1)
    add_photograph()
    with pytest.raises(InputError, match="Input/output error"):
        on_day(1)
    assert (days_in(folder), stored(folder)) == ([], {})


def test_a_damaged_day_is_not_counted_and_the_manager_is_told(folder, on_day, manager):
    _first, second, third = (on_day(day).file for day in (1, 2, 3))
    rewritten(second, lambda _manifest, members: members.update({"tables/weighlab_lab.jsonl": b""}))
    third.write_bytes(third.read_bytes()[:-100])
    on_day(4)
    assert days_in(folder) == march(1, 2, 3, 4)
    assert "needs attention" in logged_in(manager).get("/").text
    assert f"{second.name}, {third.name}" in logged_in(manager).get("/lab/backups/").text


@pytest.mark.restore
def test_only_this_labs_daily_backups_are_deleted_and_a_renamed_one_keeps_its_files(folder, on_day):
    old, theirs = (folder / f"weighlab-daily-2020-01-0{day}-020000.zip" for day in (1, 2))
    for file in (old, theirs, folder / "by-hand.zip"):
        back_up(file=file)
    trail, year = "tables/weighlab_auditentry.jsonl", f'"{AuditEntry.objects.first().at.year}-'.encode()
    rewritten(theirs, lambda _manifest, parts: parts.update({trail: parts[trail].replace(year, b'"2019-')}))
    assets.write("seal", b"the first seal")
    renamed = on_day(1).file.rename(folder / "end of year.zip")
    assets.write("seal", b"the second")
    for day in (2, 3, 4):
        on_day(day)
    assert days_in(folder) == ["2020-01-02", *march(2, 3, 4)]
    assert (folder / "by-hand.zip").exists()
    empty_the_lab()
    call_command("restore", renamed)
    assert assets.read("seal") == b"the first seal"


def test_backing_up_often_or_a_leap_of_the_clock_costs_no_more_than_one_day(folder, on_day):
    for day in (1, 2, 3, 3, 3):
        on_day(day)
    assert days_in(folder) == march(1, 2, 3, 3, 3)
    on_day(3654)
    assert days_in(folder) == [*march(2, 3, 3, 3), "2040-03-01"]
    on_day(-3651)
    assert days_in(folder) == ["2020-03-01", *march(2, 3, 3, 3), "2040-03-01"]
    # The backup dated 2020 is the second newest, and the one dated 2040 takes no day's place.
    on_day(4)
    assert days_in(folder) == ["2020-03-01", *march(3, 3, 3, 4), "2040-03-01"]


def test_what_a_kill_left_is_cleared(folder, on_day):
    on_day(1)
    [shared] = folder.glob("weighlab-files-*")
    orphan = FileStore(shared).put(b"of a day that was never finished")
    left = [
        shared / "tmp1234.partial",
        shared / ".weighlab-daily-2030-03-01-130000.zip.x8_k2m1q.partial",
        folder / ".weighlab-daily-2020-01-01-020000.zip.x8_k2m1q.partial",
        folder / ".by-hand.zip.x8_k2m1q.partial",
    ]
    being_written = folder / ".now.zip.x8_k2m1q.partial"
    for file in (*left, being_written):
        file.touch()
        os.utime(file, (0, (START + timedelta(days=file == being_written)).timestamp()))
    on_day(2)
    assert list(folder.rglob("*.partial")) == [being_written]
    assert orphan.sha256 not in stored(folder)


def test_two_at_once_do_not_share_a_folder(folder, monkeypatch):
    clear, second = FileStore.clear_unfinished, []
    monkeypatch.setattr(
        FileStore, "clear_unfinished", lambda store: second.extend(at_once(back_up_daily)) or clear(store)
    )
    back_up_daily()
    assert [type(each) for each in second] == [BusyError]
    assert (len(days_in(folder)), BackupPlan.current().failure) == (1, "")


@pytest.fixture
def four_days(folder, on_day):
    """Each has 100 kB of its own."""
    BackupPlan.objects.update(keep=14)
    for day in (1, 2, 3, 4):
        assets.write("font", os.urandom(100_000))
        on_day(day)
    assets.write("font", b"small")


@pytest.mark.restore
@pytest.mark.parametrize(
    ("size", "left"), [(50_000, (2, 3, 4, 5)), (150_000, (3, 4, 5)), (300_000, (1, 2, 3, 4))]
)
def test_a_full_disk_gives_up_the_oldest_days_but_not_in_vain_and_never_the_newest_two(
    folder, on_day, four_days, monkeypatch, size, left
):
    capacity = used(folder)
    monkeypatch.setattr(disks, "room_in", lambda _folder: capacity - used(folder))
    add_photograph(size)
    if 5 in left:
        assert "deleted early: weighlab-daily-2030-03-01" in on_day(5).concerns[0].en
    else:
        with pytest.raises(InputError, match="has room for only"):
            on_day(5)
    assert days_in(folder) == march(*left)
    empty_the_lab()
    call_command("restore", min(folder.glob("*.zip")))
    assert len(assets.read("font")) == 100_000


def test_under_a_quota_the_two_newest_days_that_restore_stay(folder, on_day, four_days, monkeypatch):
    def over_quota(_out):
        raise OSError(errno.EDQUOT, os.strerror(errno.EDQUOT))

    newest = max(folder.glob("*.zip"))
    rewritten(newest, lambda _manifest, members: members.update({"tables/weighlab_lab.jsonl": b""}))
    monkeypatch.setattr(disks, "flush", over_quota)
    with pytest.raises(InputError, match="quota"):
        on_day(5)
    assert days_in(folder) == march(2, 3, 4)
    assert list(folder.rglob("*.partial")) == []


@pytest.mark.restore
def test_the_plan_survives_a_restore_even_of_a_day_that_had_another(folder, on_day):
    first = on_day(1).file
    BackupPlan.objects.update(keep=31)
    for day in (2, 3, 4, 5):
        on_day(day)
    empty_the_lab()
    call_command("restore", first, "--nothing-since")
    plan = BackupPlan.current()
    assert (plan.directory, plan.keep, plan.last_good_at) == (folder, 31, None)
    on_day(6)
    assert days_in(folder) == march(1, 2, 3, 4, 5, 6)


@pytest.mark.restore
def test_the_plan_of_a_backup_that_holds_none_comes_from_its_trail(folder, manager):
    logged_in(manager).post("/lab/backups/", {"folder": "/dev", "keep": 31})
    back_up(file=folder / "old.zip")
    rewritten(folder / "old.zip", lambda manifest, _members: manifest.pop("plan"))
    empty_the_lab()
    call_command("restore", folder / "old.zip")
    assert (BackupPlan.current().directory, BackupPlan.current().keep) == (Path("/dev"), 31)
