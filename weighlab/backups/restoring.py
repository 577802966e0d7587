"""Filling an empty lab from a backup, in one transaction."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import file_digest
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from pydantic import ValidationError

from weighlab import assets, database
from weighlab.backups import tables
from weighlab.backups.manifest import FORMAT, MANIFEST, Format, Manifest, member
from weighlab.models import Asset
from weighlab.text import InputError, _

# Their rows appear in a lab that has been started but not set up.
_SELF_FILLING_APPS = {"auth", "contenttypes", *tables.PASSING_APPS}


def restore(*, file: Path) -> Manifest:
    """Build the tables as they were at the backup, load them, then migrate forward to this release."""
    with _reading(file):
        archive = ZipFile(file)
    with archive:
        with _reading(file):
            manifest = _verified_manifest(archive)
        models = tables.kept(tables.models_at(manifest.migrations))
        _check_columns(manifest, models)
        database.create_file()
        database._require_utf8()
        # SQLite can alter tables inside a transaction only if its checks were put off beforehand.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _drop_empty_lab()
            _migrate(manifest.migrations)
            _load(archive, manifest, models)
            _migrate(None)
    return manifest


@contextmanager
def _reading(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(_("Cannot read {file}: {cause}").format(file=file, cause=error.strerror)) from error
    # zipfile reports a missing member as KeyError, and some damaged headers as RuntimeError.
    except (BadZipFile, EOFError, KeyError, RuntimeError, UnicodeError, ValidationError, zlib.error) as error:
        cause = _("{file} is damaged, or is not a Weighlab backup: {cause}")
        raise InputError(cause.format(file=file, cause=error)) from error


def _verified_manifest(archive: ZipFile) -> Manifest:
    text = archive.read(MANIFEST)
    if (version := Format.model_validate_json(text).weighlab_backup) > FORMAT:
        cause = _("The backup has format {version}, from a newer Weighlab. Upgrade this one first.")
        raise InputError(cause.format(version=version))
    manifest = Manifest.model_validate_json(text)
    for name, table in manifest.tables.items():
        with archive.open(member(name)) as content:
            if file_digest(content, "sha256").hexdigest() != table.sha256:  # type: ignore[call-overload]
                cause = _("The backup is damaged: the table {table} does not match its checksum.")
                raise InputError(cause.format(table=name))
    return manifest


def _check_columns(manifest: Manifest, models: dict[str, tables.Model]) -> None:
    expected = {(name, column) for name, model in models.items() for column in tables.fields(model)}
    found = {(name, column) for name, table in manifest.tables.items() for column in table.columns}
    if differing := sorted({name for name, _column in expected ^ found}):
        cause = _("The backup does not agree with its own migrations on the tables {tables}.")
        raise InputError(cause.format(tables=differing))


def _drop_empty_lab() -> None:
    """Its tables may be of a later release than the backup's."""
    recorder = MigrationRecorder(connection)
    present = tables.models_at(recorder.applied_migrations())
    if not present:
        return
    quoted = [connection.ops.quote_name(name) for name in present]
    _refuse_unless_empty(present)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # Asked twice: first so as not to stall a working lab, then in case one was set up meanwhile.
            cursor.execute(f"LOCK TABLE {', '.join(quoted)}")
            _refuse_unless_empty(present)
            cursor.execute(f"DROP TABLE {', '.join(quoted)}")
        else:
            for table in quoted:
                cursor.execute(f"DROP TABLE {table}")
    recorder.flush()


def _refuse_unless_empty(present: dict[str, tables.Model]) -> None:
    for name, model in present.items():
        rows = model._base_manager.all()
        if name == Asset._meta.db_table:
            rows = rows.exclude(pk=assets.SECRET_KEY)
        if model._meta.app_label not in _SELF_FILLING_APPS and rows.exists():
            cause = _(
                "The lab in {database} is not empty, so nothing was restored. "
                "Name a new data folder in WEIGHLAB_DATA, or a new database in DATABASE_URL."
            )
            raise InputError(cause.format(database=connection.settings_dict["NAME"]))


def _migrate(targets: list[tuple[str, str]] | None) -> None:
    def settle(action: str, *_details: object) -> None:
        # PostgreSQL alters no table while checks of its rows are pending.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    graph = executor.loader.graph
    order = dict.fromkeys(
        key for target in targets or graph.leaf_nodes() for key in graph.forwards_plan(target)
    )
    plan = [(graph.nodes[key], False) for key in order if key not in executor.loader.applied_migrations]
    executor.migrate(None, plan)


def _load(archive: ZipFile, manifest: Manifest, models: dict[str, tables.Model]) -> None:
    for name, table in manifest.tables.items():
        with _refusals(name), archive.open(member(name)) as lines, connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")  # Rows that a migration put in.
            tables.insert_rows(models[name], table.columns, lines)
        tables.set_last_id(models[name], table.last_id)
    with _refusals("*"):
        connection.check_constraints()


@contextmanager
def _refusals(table: str) -> Iterator[None]:
    try:
        yield
    except (DataError, IntegrityError, ValueError) as error:
        cause = _("Nothing was restored: the database refused a row of the table {table}: {cause}")
        raise InputError(cause.format(table=table, cause=error)) from error
