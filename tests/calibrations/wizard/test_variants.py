"""The variants that the page is given beforehand must be what the server lays out after the choice."""

import pytest

from calibrations.procedures import PROCEDURES
from calibrations.procedures.drafts.draft import lay_out
from calibrations.procedures.drafts.transcribe import transcribe
from calibrations.wizard.layout import Form
from calibrations.wizard.variants import variants_of


def shape(layout, step):
    """Without the folded spare blocks, one more of which comes with anything typed in the last."""
    return [(block.id, block.signature) for block in layout.blocks[step.id] if not block.optional]


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_no_choice_changes_a_step_unforeseen(procedure):
    name = min((name for name in procedure.examples() if name.startswith("complete")), key=len)
    filled = transcribe(procedure.record.model_validate(procedure.examples()[name]))
    # Typed readings would hold their columns in place.
    cells = {key: text for key, text in filled.form.cells.items() if key.endswith(".name")}
    base = lay_out(procedure, Form(cells, filled.form.instrument))
    found = {step: variants_of(step, base) for step in base.steps[:-1]}
    choices = [
        (key, value)
        for key, place in base.places.items()
        for value in (["yes"] if place.cell.type == "tick" else place.cell.options)
    ]
    assert choices

    for key, value in choices:
        chosen = cells | {key: value}
        after = lay_out(procedure, Form(chosen, base.form.instrument))
        for step, variants in found.items():
            foreseen = variants.layouts[tuple(chosen.get(each, "") for each in variants.choices)]
            assert shape(foreseen, step) == shape(after, step), (step.id, key, value)
