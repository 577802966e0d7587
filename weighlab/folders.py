"""Where files lie, in a checkout and in an installed package."""

import os
import sys
from pathlib import Path

_PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
INSTALLED = (_PACKAGE_DIR / "templates").is_dir()
ASSET_DIR = _PACKAGE_DIR if INSTALLED else _PACKAGE_DIR.parent


def default_data_dir() -> Path:
    if not INSTALLED:
        return ASSET_DIR / "data"
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    elif sys.platform == "darwin":
        base = "~/Library/Application Support"
    else:
        base = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    return Path(base).expanduser() / "weighlab"
