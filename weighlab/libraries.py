"""The system libraries that PDFs need, which pip cannot install."""

import ctypes
import sys
from typing import Any

from django.core import checks

from weighlab.text import Text, _

DEBIAN_PACKAGES = {
    "libpango-1.0.so.0": "libpango-1.0-0",
    "libpangoft2-1.0.so.0": "libpangoft2-1.0-0",
    # WeasyPrint works without this one, but takes some ten seconds over each Chinese certificate.
    "libharfbuzz-subset.so.0": "libharfbuzz-subset0",
}


def missing_libraries() -> Text | None:
    """What to install, on Linux. Elsewhere the libraries go by other names, and WeasyPrint reports them."""
    missing = [package for name, package in DEBIAN_PACKAGES.items() if not _loads(name)]
    if sys.platform != "linux" or not missing:
        return None
    return _("PDFs will fail or be very slow until system libraries are installed. Run: {line}").format(
        line=f"sudo apt-get install -y {' '.join(missing)}"
    )


def check_libraries(**_kwargs: Any) -> list[checks.CheckMessage]:
    advice = missing_libraries()
    return [checks.Warning(advice.en, id="weighlab.W002")] if advice else []


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
