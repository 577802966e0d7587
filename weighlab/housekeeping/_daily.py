"""The daily round, in a thread of `serve`."""

import logging
import threading
import time
from contextlib import suppress
from datetime import date, timedelta
from io import StringIO
from pathlib import Path

from django.core.management import CommandError, call_command
from django.db import Error, connection
from django.utils import timezone

from weighlab import database, mail
from weighlab.backups.manifest import Manifest
from weighlab.backups.writing import back_up
from weighlab.housekeeping._pruning import DAILY, spare_files
from weighlab.housekeeping.models import BackupPlan
from weighlab.text import InputError, _

logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_LOOKS = 60
_RETRY = timedelta(hours=1)
_THREAD = "housekeeping"
_one_at_a_time = threading.Lock()


def start() -> None:
    threading.Thread(target=_keep_house, name=_THREAD, daemon=True).start()


def is_running() -> bool:
    return any(thread.name == _THREAD for thread in threading.enumerate())


def _keep_house() -> None:
    reminded_on = None
    while True:
        time.sleep(_SECONDS_BETWEEN_LOOKS)
        try:
            reminded_on = do_what_is_due(reminded_on)
        except Exception:  # Tomorrow's backup must not depend on today's having gone well.
            logger.exception("The daily backup or the reminders failed")
        finally:
            connection.close()


def do_what_is_due(reminded_on: date | None) -> date | None:
    """Returns the day on which the reminders were last sent."""
    if not database.has_lab():
        return reminded_on
    plan, today = BackupPlan.current(), timezone.localdate()
    # One that the `backup` command made may be anywhere, and may not be meant to last.
    was_daily = DAILY.fullmatch(Path(plan.last_good_file).name)
    is_done = was_daily and plan.last_good_at and timezone.localdate(plan.last_good_at) == today
    has_just_failed = plan.failed_at and timezone.now() - plan.failed_at < _RETRY
    if not (is_done or has_just_failed):
        with suppress(InputError):  # The manager's pages say why.
            back_up_daily()
    if mail.is_configured() and reminded_on != today:
        with suppress(CommandError):  # Each failure is in the log, and is tried again tomorrow.
            call_command("send_reminders", stdout=StringIO())
    return today


def back_up_daily() -> Path:
    """Older daily backups are deleted only once the new one is whole."""
    with _one_at_a_time:
        plan = BackupPlan.current()
        file = plan.directory / f"weighlab-daily-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"
        try:
            if not plan.folder:
                plan.directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            note_backup(file, back_up(file=file))
            for old in spare_files(file, days=plan.keep):
                old.unlink()
        except OSError as error:
            cause = _("Cannot write {file}: {cause}").format(file=error.filename, cause=error.strerror)
            raise _noted(InputError(cause)) from error
        except Error as error:
            raise _noted(InputError(_("The database failed: {cause}").format(cause=error))) from error
        except InputError as error:
            raise _noted(error) from None
    return file


def note_backup(file: Path, manifest: Manifest) -> None:
    _note(last_good_at=manifest.made_at, last_good_file=str(file.resolve()), failed_at=None, failure="")


def _noted(error: InputError) -> InputError:
    logger.error("The daily backup failed: %s", error.text.en)
    _note(failed_at=timezone.now(), failure=f"{error.text.zh}\n{error.text.en}")
    return error


def _note(**values: object) -> None:
    # A backup still counts where the disk is too full to note it, or an upgrade has yet to add the table.
    with suppress(Error):
        BackupPlan.objects.update_or_create(pk=1, defaults=values)
