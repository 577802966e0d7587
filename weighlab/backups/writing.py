"""Writing a backup while the lab runs."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from tempfile import mkstemp
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from weighlab import database
from weighlab.backups import tables
from weighlab.backups.manifest import FORMAT, MANIFEST, Manifest, Table, member
from weighlab.text import InputError, _


def back_up(*, file: Path) -> Manifest:
    database.require_lab()
    try:
        # PDFs are compressed already: the lowest level only takes back what base64 added.
        with _new_file(file) as out, ZipFile(out, "w", ZIP_DEFLATED, compresslevel=1) as archive, _snapshot():
            made_at = timezone.now()
            applied = sorted(MigrationRecorder(connection).applied_migrations())
            models = tables.kept(tables.models_at(applied))
            written = {name: _write_table(archive, name, models[name]) for name in sorted(models)}
            manifest = Manifest(weighlab_backup=FORMAT, made_at=made_at, migrations=applied, tables=written)
            archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    except FileExistsError:
        raise InputError(
            _("{file} exists already, and a backup replaces nothing.").format(file=file)
        ) from None
    except OSError as error:
        raise InputError(_("Cannot write {file}: {cause}").format(file=file, cause=error.strerror)) from error
    return manifest


def _write_table(archive: ZipFile, name: str, model: tables.Model) -> Table:
    digest, rows = sha256(), 0
    with archive.open(member(name), "w", force_zip64=True) as out:
        for line in tables.read_rows(model):
            out.write(line)
            digest.update(line)
            rows += 1
    columns = list(tables.fields(model))
    return Table(columns=columns, rows=rows, sha256=digest.hexdigest(), last_id=tables.last_id(model))


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees the lab at one moment and holds up no writer."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # Our SQLite transactions otherwise begin by taking the write lock.
    sqlite: Any = connection
    sqlite.ensure_connection()
    usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = usual


@contextmanager
def _new_file(file: Path) -> Iterator[IO[bytes]]:
    """A private file that gets its name only once it is whole and on the disk."""
    if file.exists():
        raise FileExistsError
    descriptor, name = mkstemp(dir=file.parent, prefix=f".{file.name}.", suffix=".partial")
    partial = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as out:
            yield out
            out.flush()
            os.fsync(descriptor)
        try:
            file.hardlink_to(partial)  # Unlike renaming, this fails if the name has been taken meanwhile.
        except OSError:
            if file.exists():
                raise FileExistsError from None
            partial.rename(file)  # Memory sticks and some network shares have no hard links.
    finally:
        partial.unlink(missing_ok=True)
