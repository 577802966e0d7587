"""Which files a new daily backup makes spare. In any doubt, a file stays."""

import json
import re
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from weighlab.backups.manifest import MANIFEST, Manifest, member
from weighlab.models import AuditEntry

# Only files with such names are ever deleted.
DAILY = re.compile(r"weighlab-daily-(?P<day>\d{4}-\d\d-\d\d)-\d{6}\.zip")
_UNFINISHED = re.compile(rf"\.{DAILY.pattern}\.\w+\.partial")


def spare_files(new: Path, *, days: int) -> list[Path]:
    """This lab's daily backups but for those of the latest `days` that have any, and abandoned attempts.

    Days are counted and not files, or pressing “back up now” often enough would delete every earlier day.
    """
    today, lab = _day(DAILY, new), _set_up_at(new)
    files = sorted(new.parent.iterdir())
    # A later day comes from a wrong clock, then or now.
    ours = [file for file in files if "" < _day(DAILY, file) <= today and lab and _set_up_at(file) == lab]
    kept_days = sorted({_day(DAILY, file) for file in ours})[-days:]
    old = [file for file in ours if _day(DAILY, file) not in kept_days]
    return old + [file for file in files if "" < _day(_UNFINISHED, file) < today]


def _day(pattern: re.Pattern[str], file: Path) -> str:
    """Empty for a file with another kind of name."""
    match = pattern.fullmatch(file.name)
    return match["day"] if match else ""


def _set_up_at(backup: Path) -> str | None:
    """The time of its first audit entry, which tells one lab from another. None if it cannot be read.

    Two labs may share a folder, and a lab that is set up after a loss may be given that of the lost one.
    """
    table = AuditEntry._meta.db_table
    try:
        with ZipFile(backup) as archive, archive.open(member(table)) as rows:
            columns = Manifest.model_validate_json(archive.read(MANIFEST)).tables[table].columns
            return json.loads(rows.readline())[columns.index("at")]
    except (OSError, BadZipFile, EOFError, LookupError, RuntimeError, ValueError, zlib.error):
        return None
