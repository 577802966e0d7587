"""Bring the Chinese catalogue up to date with the source and compile it. With --check, change nothing."""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import django
import polib
from django.conf import settings
from django.core.management import call_command

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("weighlab", "instruments", "calibrations", "templates")
CATALOGUE = Path("weighlab/locale/zh_Hans/LC_MESSAGES/django.po")
COMPILED = CATALOGUE.with_suffix(".mo")


def extract() -> polib.POFile:
    """The catalogue merged with the source's messages, worked out in a copy of the source."""
    with TemporaryDirectory() as copy, chdir(copy):
        for folder in SOURCES:
            shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("__pycache__"))
        settings.configure(LOCALE_PATHS=[Path("weighlab/locale").resolve()])
        django.setup()
        call_command("makemessages", locale=["zh_Hans"], no_obsolete=True, add_location="file", verbosity=0)
        merged = polib.pofile(str(CATALOGUE), wrapwidth=0)
    merged.metadata.pop("POT-Creation-Date", None)
    return merged


def translations(catalogue: polib.POFile | polib.MOFile) -> dict[str, object]:
    return {entry.msgid_with_context: entry.msgstr_plural or entry.msgstr for entry in catalogue}


def problems(merged: polib.POFile) -> Iterator[str]:
    kept = translations(polib.pofile(str(ROOT / CATALOGUE)))
    for entry in merged:
        if not entry.translated():
            yield f"No Chinese for {entry.msgid!r} in {entry.occurrences[0][0]}"
    for message in sorted(kept.keys() - translations(merged).keys()):
        yield f"No longer in the source: {message!r}"
    if not (ROOT / COMPILED).exists() or translations(polib.mofile(str(ROOT / COMPILED))) != kept:
        yield f"{COMPILED} does not hold what {CATALOGUE.name} says"
    with TemporaryDirectory() as scratch:
        if not compile_to(Path(scratch) / COMPILED.name):
            yield "A translation's placeholders differ from its source's"


def compile_to(file: Path) -> bool:
    return subprocess.run(["msgfmt", "--check-format", "-o", file, ROOT / CATALOGUE]).returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    only_check = parser.parse_args().check
    merged = extract()
    if not only_check:
        merged.save(str(ROOT / CATALOGUE))
        compile_to(ROOT / COMPILED)
    if found := list(problems(merged)):
        sys.exit("\n".join([*found, f"Run `make messages`, translate in {CATALOGUE}, and run it again."]))


if __name__ == "__main__":
    main()
