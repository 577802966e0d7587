"""From a record back to the cells that would give it."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from calibrations.metrology.exact import WIDE
from calibrations.metrology.rounding import decimals, last_place, written
from calibrations.procedures import PROCEDURES, Record
from calibrations.procedures.drafts.draft import lay_out, reason_key
from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Form
from calibrations.wizard.page import Layout
from weighlab import nesting
from weighlab.typed import MASS_UNITS


def transcribe(record: Record) -> Layout:
    """The record as a filled form, which names nothing in the registry."""
    procedure = PROCEDURES[record.procedure]
    data = spelled_out(record)
    instrument = data.get("instrument", {})
    # Steps lay themselves out by which cells are filled, and only then is the type of each cell known.
    outline = {path: "yes" if value is True else str(value) for path, value in nesting.leaves(data)}
    places = lay_out(procedure, Form(outline, instrument)).places
    values = {key: nesting.get(data, key) for key in places}
    cells = {
        key: _as_written(places[key].cell, value) for key, value in values.items() if value not in (None, "")
    }
    cells |= {reason_key(deviation): deviation.reason for deviation in record.deviations}
    return lay_out(procedure, Form(cells, instrument))


def _as_written(cell: Cell, value: Any) -> str:
    """2501.80 keeps its last zero, which says how finely it was read."""
    if cell.type == "percent" or not (isinstance(value, Decimal) and decimals(value) < -last_place(value)):
        return cell.write(value)
    return written(value.scaleb(-MASS_UNITS[cell.unit], WIDE) if cell.type == "mass" else value)


def without_a_cell(record: Record, layout: Layout, *, apart_from: Collection[str]) -> list[str]:
    """The places in the record that the form has no cell for."""
    return [
        path
        for path, _value in nesting.leaves(spelled_out(record))
        if not any(above in layout.places or above in apart_from for above in nesting.upwards(path))
    ]


def spelled_out(value: Any) -> Any:
    """A record as nested data with no shorthand: a bare run becomes `{"mass": …}`, as its cell is keyed."""
    if isinstance(value, BaseModel):
        return {
            field.alias or name: spelled_out(getattr(value, name))
            for name, field in type(value).model_fields.items()
            if getattr(value, name) != field.get_default(call_default_factory=True)
        }
    return [spelled_out(item) for item in value] if isinstance(value, tuple) else value
