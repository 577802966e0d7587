"""How long a large import holds SQLite's write lock, against a bare executemany of the same rows."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

from django.conf import settings
from django.db import connection

from benchmarks.lab import open_lab
from benchmarks.measuring import note, report
from instruments.importing.layouts import LAYOUTS
from instruments.importing.plan import plan_import
from instruments.importing.storing import store

ROWS = 50_000
ROUNDS = 1
HEADER = "委托单位,地址,类别,器具名称,型号,出厂编号,class,max,d,support_pairs,证书编号,检定日期,有效期至\n"
ROW = (
    "示例矿业 {customer},样本路 {customer} 号,rail-scale,轨道衡,GD-100,GD{number},III,100000,20,4,"
    "JD{number},2025-03-02,2026-03-01\n"
)

Statement = tuple[str, list[list[Any]]]


def run() -> None:
    open_lab()
    locked, bare = [], []
    for first in range(0, ROUNDS * ROWS, ROWS):
        with closing(_copy_of_the_database(settings.DATA_DIR / f"copy-{first}.sqlite3")) as copy:
            seconds, statements = _import(range(first, first + ROWS))
            locked.append(seconds)
            bare.append(_replay(copy, statements))
    note(f"{ROWS} rows hold the lock for {median(locked):.2f} s. executemany takes {median(bare):.2f} s")
    report("import-lock/insert", median(locked) / median(bare), most=2)


def _copy_of_the_database(path: Path) -> sqlite3.Connection:
    copy = sqlite3.connect(path, isolation_level=None)
    connection.connection.backup(copy)
    copy.execute("PRAGMA journal_mode=WAL")
    copy.execute("PRAGMA foreign_keys=ON")
    return copy


def _import(numbers: range) -> tuple[float, list[Statement]]:
    """The seconds from its BEGIN to its end, and the rows that it wrote."""
    ledger = HEADER + "".join(ROW.format(customer=number // 10, number=number) for number in numbers)
    start = perf_counter()
    plan = plan_import(LAYOUTS["instruments"], ledger.encode(), "ledger.csv")
    assert plan.new_rows == len(numbers), plan.problems[:1]
    read, began, statements = perf_counter(), [], []

    def watch(execute: Callable[..., Any], sql: str, values: Any, many: bool, context: Any) -> Any:
        if sql.startswith("BEGIN"):
            began.append(perf_counter())
        if many:
            statements.append((sql.replace("%s", "?"), values))
        return execute(sql, values, many, context)

    with connection.execute_wrapper(watch):
        store(plan=plan, user=None)
    seconds = perf_counter() - began[0]
    note(f"Reading {read - start:.1f} s, preparing {began[0] - read:.1f} s, writing {seconds:.2f} s")
    return seconds, statements


def _replay(copy: sqlite3.Connection, statements: list[Statement]) -> float:
    start = perf_counter()
    copy.execute("BEGIN IMMEDIATE")
    for statement in statements:
        copy.executemany(*statement)
    copy.execute("COMMIT")
    return perf_counter() - start
