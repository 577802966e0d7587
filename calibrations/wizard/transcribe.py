"""From a record back to the cells that would give it."""

from collections.abc import Collection

from calibrations.procedures import PROCEDURES, Record
from calibrations.wizard import nesting
from calibrations.wizard.draft import lay_out, reason_key
from calibrations.wizard.layout import Form
from calibrations.wizard.page import Layout


def transcribe(record: Record) -> Layout:
    """The record as a filled form, which names nothing in the registry."""
    procedure = PROCEDURES[record.procedure]
    data = nesting.spelled_out(record)
    instrument = data.get("instrument", {})
    # Steps lay themselves out by which cells are filled, and only then is the type of each cell known.
    outline = {path: "yes" if value is True else str(value) for path, value in nesting.leaves(data)}
    places = lay_out(procedure, Form(outline, instrument)).places
    values = {key: nesting.get(data, key) for key in places}
    cells = {key: places[key].cell.write(value) for key, value in values.items() if value not in (None, "")}
    cells |= {reason_key(deviation): deviation.reason for deviation in record.deviations}
    return lay_out(procedure, Form(cells, instrument))


def without_a_cell(record: Record, layout: Layout, *, apart_from: Collection[str]) -> list[str]:
    """The places in the record that the form has no cell for."""
    return [
        path
        for path, _value in nesting.leaves(nesting.spelled_out(record))
        if not any(above in layout.places or above in apart_from for above in nesting.upwards(path))
    ]
