"""A layout that serves again must be the one that the steps would give."""

from decimal import Decimal
from functools import partial
from random import Random
from types import SimpleNamespace

import pytest

from calibrations.procedures import PROCEDURES
from calibrations.procedures.drafts.draft import lay_out, read_draft
from calibrations.procedures.drafts.state import state_of
from calibrations.procedures.drafts.transcribe import transcribe
from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Block, Form, Step
from calibrations.wizard.page import Layout
from calibrations.wizard.shapes import Shapes
from weighlab.text import _


def complete_form(procedure):
    name = min((name for name in procedure.examples() if name.startswith("complete")), key=len)
    return transcribe(procedure.record.model_validate(procedure.examples()[name])).form


def painted(procedure, layout):
    return state_of(read_draft(procedure, layout)), list(layout.places), layout.form.given


@pytest.mark.sweep
@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_a_sheet_is_painted_the_same_through_typing_clearing_and_choosing(procedure):
    complete, chance, shapes = complete_form(procedure), Random(1), Shapes()
    cells, laid_out = dict(complete.cells), []

    def counted(form):
        laid_out.append(True)
        return lay_out(procedure, form)

    for _save in range(40):
        fresh = lay_out(procedure, Form(cells, complete.instrument))
        again = shapes.lay_out("sheet", Form(cells, complete.instrument), counted)
        key, place = chance.choice(list(fresh.places.items()))
        assert painted(procedure, again) == painted(procedure, fresh)
        cells = cells | {key: chance.choice([*(place.cell.options or ["20", "4000"]), ""])}
    assert 1 < len(laid_out) < 40


def labels(shapes, blocks, form):
    steps = [Step("only", _("Results"), _("Results"), blocks)]
    layout = shapes.lay_out("sheet", form, partial(Layout.of, steps))
    return [block.propose(None) if block.propose else block.title for block in layout.blocks["only"]]


def test_a_change_in_the_registry_lays_the_sheet_out_anew():
    shapes = Shapes()

    def blocks(form):
        yield Block("scale", str(form.instrument["d"]))
        yield Block("vehicle", form.entry("vehicle", "_vehicle").plate)

    def form(d, plate):
        return Form({"_vehicle": "1"}, {"d": Decimal(d)}, {"vehicle": {1: SimpleNamespace(plate=plate)}})

    assert labels(shapes, blocks, form("20", "A")) == ["20", "A"]
    assert labels(shapes, blocks, form("20.0", "A")) == ["20.0", "A"]
    assert labels(shapes, blocks, form("20.0", "B")) == ["20.0", "B"]


@pytest.mark.parametrize(
    "blocks",
    [
        lambda form: [Block("any", form.cells["load"])],
        lambda form: [Block("any", fields=[Cell("load", "Load")], propose=lambda record: form.text("load"))],
    ],
    ids=["reads all the cells", "keeps the form"],
)
def test_a_packages_step_sees_every_change_however_it_reads_it(blocks):
    shapes = Shapes()
    assert [labels(shapes, blocks, Form({"load": load}, {})) for load in "12"] == [["1"], ["2"]]
