import json
import shutil
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.db import OperationalError
from django.utils import timezone

from tests.people import logged_in
from tests.weighlab.spreadsheets.books import parts_of, zipped
from weighlab import audit
from weighlab.backups.writing import back_up
from weighlab.housekeeping import _daily
from weighlab.housekeeping.models import BackupPlan
from weighlab.models import AuditEntry

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def under_serve(monkeypatch):
    monkeypatch.setattr(_daily, "is_running", lambda: True)


@pytest.fixture
def audited_lab(lab):
    audit.log(user=None, subject=lab, key="name", what="Name", new=lab.name)
    return lab


def names_in(folder):
    return sorted(file.name for file in folder.iterdir())


def test_one_backup_is_made_a_day_and_only_the_oldest_daily_ones_are_deleted(audited_lab, tmp_path):
    others = [
        "before-upgrade.zip",
        "weighlab-daily-2020-01-01-020000.zip",
        "weighlab-daily-2020-01-02-020000.zip",
    ]
    for name in others:
        back_up(file=tmp_path / name)
    BackupPlan.objects.create(folder=str(tmp_path), keep=2)
    _daily.do_what_is_due(None)
    *kept, made = names_in(tmp_path)
    assert kept == [others[0], others[2]]
    assert audited_lab.name in json.loads(ZipFile(tmp_path / made).read("tables/weighlab_lab.jsonl"))

    (tmp_path / made).unlink()
    _daily.do_what_is_due(None)
    assert names_in(tmp_path) == kept
    BackupPlan.objects.update(last_good_at=timezone.now() - timedelta(days=1))
    _daily.do_what_is_due(None)
    assert len(names_in(tmp_path)) == 3


def test_backing_up_often_or_with_a_wrong_clock_deletes_no_earlier_day(audited_lab, tmp_path):
    today = timezone.localdate()
    names = [
        f"weighlab-daily-{time}.zip" for time in ("2020-01-01-020000", f"{today}-000000", "2199-01-01-020000")
    ]
    back_up(file=tmp_path / names[0])
    for name in names[1:]:
        shutil.copy(tmp_path / names[0], tmp_path / name)
    BackupPlan.objects.create(folder=str(tmp_path), keep=2)
    made = _daily.back_up_daily()
    assert names_in(tmp_path) == sorted([*names, made.name])


def test_another_labs_backups_and_unreadable_ones_stay_and_abandoned_attempts_go(audited_lab, tmp_path):
    ours, theirs, damaged = (tmp_path / f"weighlab-daily-2020-01-0{day}-020000.zip" for day in (1, 2, 3))
    back_up(file=ours)
    year = f'"{timezone.now().year}-'.encode()
    theirs.write_bytes(
        zipped({name: part.replace(year, b'"2019-') for name, part in parts_of(ours.read_bytes()).items()})
    )
    damaged.write_bytes(ours.read_bytes()[:-100])
    (tmp_path / f".{ours.name}.x8_k2m1q.partial").touch()
    BackupPlan.objects.create(folder=str(tmp_path), keep=1)
    made = _daily.back_up_daily()
    assert names_in(tmp_path) == [theirs.name, damaged.name, made.name]


def test_a_backup_by_hand_does_not_replace_the_daily_one(lab, tmp_path):
    BackupPlan.objects.create(folder=str(tmp_path))
    call_command("backup", tmp_path / "before-upgrade.zip")
    _daily.do_what_is_due(None)
    assert len(names_in(tmp_path)) == 2


def test_a_failure_of_the_database_is_told_to_the_manager(lab, tmp_path, monkeypatch):
    def fail(*, file):
        raise OperationalError("database disk image is malformed")

    monkeypatch.setattr(_daily, "back_up", fail)
    BackupPlan.objects.create(folder=str(tmp_path))
    _daily.do_what_is_due(None)
    assert "The database failed: database disk image is malformed" in BackupPlan.current().failure


def test_the_warning_links_to_the_page_from_elsewhere_only(manager):
    def warning(path):
        return logged_in(manager).get(path).text.partition('id="backup"')[2].partition("</p>")[0]

    assert 'href="/lab/backups/"' in warning("/")
    assert "No backup has been made yet." in warning("/lab/backups/")
    assert "href" not in warning("/lab/backups/")


def test_a_path_that_the_system_refuses_is_an_error_of_its_field(manager, under_serve, tmp_path):
    refused = logged_in(manager).post("/lab/backups/", {"folder": str(tmp_path / ("x" * 300)), "keep": 7})
    assert list(refused.context["form"].errors) == ["folder"]


def test_a_folder_that_has_gone_is_not_made_anew_and_the_manager_is_told(manager, tmp_path):
    BackupPlan.objects.create(
        folder=str(tmp_path / "unplugged"), last_good_at=timezone.now() - timedelta(days=1)
    )
    _daily.do_what_is_due(None)
    assert names_in(tmp_path) == []
    assert "The latest attempt failed." in logged_in(manager).get("/").text
    assert "unplugged" in logged_in(manager).get("/lab/backups/").text


def test_the_reminders_go_once_a_day(lab, settings, monkeypatch):
    settings.EMAIL_ENABLED, commands = True, []
    BackupPlan.objects.create(
        last_good_at=timezone.now(), last_good_file="weighlab-daily-2020-01-01-020000.zip"
    )
    monkeypatch.setattr(_daily, "call_command", lambda name, **_options: commands.append(name))
    day = _daily.do_what_is_due(_daily.do_what_is_due(None))
    assert commands == ["send_reminders"]
    _daily.do_what_is_due(day - timedelta(days=1))
    assert commands == ["send_reminders"] * 2


def test_the_manager_sees_the_last_good_backup_and_is_warned_when_it_is_old(manager, technician, tmp_path):
    assert "No backup has been made yet." in logged_in(manager).get("/").text
    call_command("backup", tmp_path / "by-the-timer.zip")
    page = logged_in(manager).get("/").text
    assert ("The last good backup was made at" in page, "would be lost" in page) == (True, False)
    BackupPlan.objects.update(last_good_at=timezone.now() - timedelta(days=3, minutes=1))
    assert "would be lost" in logged_in(manager).get("/").text
    assert "backup" not in logged_in(technician).get("/").text


def test_the_manager_chooses_the_folder_and_it_is_tried_at_once(manager, under_serve, tmp_path):
    client = logged_in(manager)
    refused = client.post("/lab/backups/", {"folder": str(tmp_path / "nowhere"), "keep": 0})
    assert set(refused.context["form"].errors) == {"folder", "keep"}
    client.post("/lab/backups/", {"folder": str(tmp_path), "keep": 7})
    assert BackupPlan.current().last_good_file == str(next(tmp_path.resolve().iterdir()))
    assert AuditEntry.objects.filter(key__startswith="backups.").count() == 2


def test_under_another_server_the_page_writes_nothing(manager, tmp_path):
    page = logged_in(manager).post("/lab/backups/", {"folder": str(tmp_path), "keep": 7})
    assert "the administrator sets up the backups" in page.text
    assert (names_in(tmp_path), BackupPlan.objects.exists()) == ([], False)
