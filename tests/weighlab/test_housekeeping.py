import json
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.utils import timezone

from tests.people import logged_in
from weighlab.housekeeping import _daily
from weighlab.housekeeping.models import BackupPlan
from weighlab.models import AuditEntry

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def under_serve(monkeypatch):
    monkeypatch.setattr(_daily, "is_running", lambda: True)


def names_in(folder):
    return sorted(file.name for file in folder.iterdir())


def test_one_backup_is_made_a_day_and_only_the_oldest_daily_ones_are_deleted(lab, tmp_path):
    others = [
        "before-upgrade.zip",
        "weighlab-daily-2020-01-01-020000.zip",
        "weighlab-daily-2020-01-02-020000.zip",
    ]
    for name in others:
        (tmp_path / name).touch()
    BackupPlan.objects.create(folder=str(tmp_path), keep=2)
    _daily.do_what_is_due(None)
    *kept, made = names_in(tmp_path)
    assert kept == [others[0], others[2]]
    assert lab.name in json.loads(ZipFile(tmp_path / made).read("tables/weighlab_lab.jsonl"))

    (tmp_path / made).unlink()
    _daily.do_what_is_due(None)
    assert names_in(tmp_path) == kept
    BackupPlan.objects.update(last_good_at=timezone.now() - timedelta(days=1))
    _daily.do_what_is_due(None)
    assert len(names_in(tmp_path)) == 3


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
    BackupPlan.objects.create(last_good_at=timezone.now())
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
