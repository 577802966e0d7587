"""Which software this is: its version, and a fingerprint of the code that the numbers depend on."""

import tomllib
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from importlib import metadata
from pathlib import Path
from typing import TypedDict

from weighlab import plugins
from weighlab.folders import ASSET_DIR, INSTALLED

_ROOT = Path(__file__).resolve().parent.parent
# In the order that a reading passes through them: parsed, put into a record, evaluated.
COMPUTING_CODE = (
    "weighlab/spreadsheets",
    "weighlab/typed.py",
    "weighlab/nesting.py",
    "weighlab/recent.py",
    "instruments/characteristics.py",
    "instruments/standards.py",
    "calibrations/record_files.py",
    "calibrations/wizard",
    "calibrations/jobs/evaluation.py",
    "calibrations/procedures",
    "calibrations/metrology",
)


class Software(TypedDict):
    version: str
    fingerprint: str
    # The name and version of each installed package that adds a procedure.
    packages: list[str]


@cache
def running() -> Software:
    """First called at the start: an upgrade may replace the files while this process runs the old code."""
    packages = list(dict.fromkeys(plugin.name for plugin in plugins.installed()))
    return Software(version=_version(), fingerprint=fingerprint(), packages=packages)


def fingerprint(root: Path = _ROOT) -> str:
    """The code can change while the version does not. Neither its folder nor its line endings count."""
    places = [root / name for name in COMPUTING_CODE]
    places += dict.fromkeys(plugin.folder for plugin in plugins.installed() if plugin.folder)
    digest = sha256()
    for place in places:
        for file in _source_files(place):
            digest.update(file.relative_to(place.parent).as_posix().encode())
            digest.update(sha256(file.read_bytes().replace(b"\r\n", b"\n")).digest())
    return digest.hexdigest()[:16]


def _source_files(place: Path) -> Iterator[Path]:
    files = filter(Path.is_file, place.rglob("*")) if place.is_dir() else [place]
    yield from sorted((file for file in files if file.suffix in (".py", ".json")), key=Path.as_posix)


def _version() -> str:
    if INSTALLED:
        return metadata.version("weighlab")
    return tomllib.loads((ASSET_DIR / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
