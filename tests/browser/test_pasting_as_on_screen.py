"""A block is pasted with or without the columns that the server works out."""

import re

from playwright.sync_api import expect

from tests.calibrations.jobs.factories import cells_of, draft_job, new_job

WEIGHING = "static.weighing"
# Two rows of m, I, Δm, E, Ec, I, Δm, E, Ec, MPE and U.
ROWS = [
    ["1000", "1000", "0.4", "0.6", "0.4", "1002", "1.6", "1.4", "1.2", "±1", "0.3"],
    ["2500", "2498", "0.2", "-1.2", "-1.4", "2500", "1.0", "0", "-0.2", "±2", "0.8 (CMC)"],
]
TYPED = {0: "load", 1: "up.I", 2: "up.added", 5: "down.I", 6: "down.added"}


def block(rows):
    return "".join("\t".join(row) + "\r\n" for row in rows)


def pasted(wizard, job, key, text):
    """Into an empty sheet. Gives its readings, and what the page said."""
    job.sheets.update(cells={"static.reading": "changeover"}, stamps={})
    wizard.open(job, "weighing").paste(f"{WEIGHING}.0.{key}", text)
    said = wizard.page.locator(".filling:visible").inner_text()
    wizard.saved()
    cells = cells_of(job).items()
    return {key: text for key, text in cells if re.match(rf"{WEIGHING}\.[01]\.(up|down)", key)}, said


def readings(columns):
    return {
        f"{WEIGHING}.{index}.{TYPED[column]}": row[column]
        for index, row in enumerate(ROWS)
        for column in columns
        if column and column in TYPED
    }


def test_each_reading_lands_in_its_own_column(wizard, job):
    for columns, left_out in [
        (range(11), "E · Ec · E · Ec · MPE · U."),
        (range(7), "E · Ec."),
        (range(1, 5), "E · Ec."),  # As wide as the next one, so only the sizes tell them apart.
        ([1, 2, 5, 6], ""),
        ([0, 1, 2, 5, 6], ""),
    ]:
        text = block([row[column] for column in columns] for row in ROWS)
        cells, said = pasted(wizard, job, TYPED[columns[0]], text)
        assert cells == readings(columns)
        assert said.partition("not pasted: ")[2] == left_out

    numbered = block([str(number), *row] for number, row in enumerate(ROWS, 1))
    assert pasted(wizard, job, "load", numbered)[0] == readings(range(11))
    cells, said = pasted(wizard, job, "up.I", "1000\t0.4\t\t1.6")  # Ec, or the second Δm
    assert (cells, "Nothing was pasted" in said) == ({}, True)


def test_computed_columns_between_the_typed_ones_are_passed_over(wizard, technician):
    job = draft_job("jjg539-2016", technician)
    wizard.open(job, "weighing").paste(f"{WEIGHING}.4.load", "100000\t50000\t100002\t100020\t12").saved()
    row = [cells_of(job)[f"{WEIGHING}.4.{key}"] for key in ("on_ballast", "up.I", "up.added")]
    assert row == ["50000", "100020", "12"]

    job = new_job("test-load", technician)
    wizard.open(job, "loads").paste(
        "loads.0.name", "20240001\t2500\t2501.8\t2501.9\t2501.7\t2501.8\t1.8\t0.4"
    )
    expect(wizard.saved().figure("loads.0.error")).to_have_text("1.80")
