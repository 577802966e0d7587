"""The backups that releases made."""

from pathlib import Path

BACKUPS = sorted(Path(__file__).parent.glob("*.zip"))


def recovery_code_of(backup):
    """As a setting. The backups before 1.2.0 have none."""
    file = backup.with_suffix(".code")
    return {"WEIGHLAB_RECOVERY_CODE": file.read_text(encoding="utf-8")} if file.exists() else {}
