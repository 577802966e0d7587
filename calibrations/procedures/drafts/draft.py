"""From the text of a form to a record and its evaluation. A bad cell is left out, with its cause."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from calibrations.procedures import Evaluation, Finding, Procedure, Record, evaluate, problems
from calibrations.procedures.drafts.checked_parts import validated
from calibrations.procedures.forms.conformity import with_conformity
from calibrations.procedures.record import Deviation
from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Block, Form, SameAs, Step
from calibrations.wizard.page import Layout
from weighlab import nesting
from weighlab.text import InputError, Text, _

TRANSCRIBED = Cell(
    "_transcribed",
    _("Transcribed from paper"),
    type="tick",
    carry="same job",
    lap=0,
    help=_("The raw record then says so. Keep the paper, which holds the original observations."),
)
FINISH = Step(
    "finish",
    _("Results and submission"),
    _("Look over the results before you leave the site, explain each deviation, and submit the job."),
    lambda form: [
        Block(
            "remarks",
            fields=[Cell("remarks", _("Remarks for the certificate"), type="paragraph"), TRANSCRIBED],
            on_paper=False,
        )
    ],
)


@dataclass
class Draft:
    layout: Layout
    record: Record
    evaluation: Evaluation
    # Why each bad value was left out, by its path.
    refused: dict[str, Text] = field(default_factory=dict)

    @property
    def unexplained(self) -> list[Finding]:
        """The warnings that still lack the technician's reason."""
        text = self.layout.form.text
        return [warning for warning in _warnings(self.evaluation) if not text(reason_key(warning))]

    def obstacles(self) -> Iterator[Text]:
        """All that keeps the draft from being submitted."""
        for path, cause in self.refused.items():
            place = self.layout.places.get(path)
            yield _("{place}: {cause}").format(place=place.label if place else path, cause=cause)
        yield from (finding.message for finding in self.evaluation.findings if finding.level == "error")
        for warning in self.unexplained:
            yield _("A reason is needed: {warning}").format(warning=warning.message)


def lay_out(procedure: Procedure, form: Form) -> Layout:
    first, *later = *procedure.steps, FINISH
    return Layout.of([first if procedure.verification else with_conformity(first), *later], form)


def read_draft(procedure: Procedure, layout: Layout) -> Draft:
    form = layout.form
    refused = dict(form.refused)
    values = {"procedure": procedure.id, **form.given}
    for key, text in form.cells.items():
        if key in layout.places and text.strip():
            try:
                value = layout.places[key].cell.read(text)
            except InputError as error:
                refused[key] = error.text
            else:
                if "._" not in f".{key}":
                    values[key] = value
    record = _valid_part(procedure, layout, values, refused)
    evaluation = evaluate(record)
    return Draft(layout, _with_reasons(record, evaluation, layout, refused), evaluation, refused)


def reason_key(warning: Finding | Deviation) -> str:
    return f"_reasons.{warning.code}@{warning.where}".replace(".", "/").replace("/", ".", 1)


def _warnings(evaluation: Evaluation) -> list[Finding]:
    return [finding for finding in evaluation.findings if finding.level == "warning"]


def _with_reasons(record: Record, evaluation: Evaluation, layout: Layout, refused: dict[str, Text]) -> Record:
    """Each warning adds a cell for its reason to the last step."""
    warnings = _warnings(evaluation)
    if not warnings:
        return record
    cells = [Cell(reason_key(warning), warning.message, type="paragraph") for warning in warnings]
    note = _("Each is printed on the certificate with your reason.")
    layout.add(FINISH, Block("reasons", _("Deviations"), note, fields=cells, on_paper=False))
    deviations = []
    for warning, cell in zip(warnings, cells, strict=True):
        if reason := layout.form.text(cell.key):
            try:
                deviations.append(Deviation(code=warning.code, where=warning.where, reason=reason))
            except ValidationError as error:
                refused[cell.key] = next(cause for _path, cause in problems(error))
    return record.model_copy(update={"deviations": tuple(deviations)})


def _valid_part(
    procedure: Procedure, layout: Layout, values: dict[str, Any], refused: dict[str, Text]
) -> Record:
    """Leave out what the record refuses until the rest is valid. Each round leaves out at least one value."""
    while True:
        try:
            return validated(procedure.record, _nested(values), layout.checked)
        except ValidationError as error:
            holders = set()
            for parts, cause in problems(error):
                path = ".".join(map(str, parts))
                holder = next((above for above in nesting.upwards(path) if above in values), path)
                refused.setdefault(holder, cause)
                holders.add(holder)
            left_out = [key for key in values if not holders.isdisjoint(nesting.upwards(key))]
            if not left_out:
                raise
            for key in left_out:
                del values[key]


def _nested(values: Mapping[str, Any]) -> dict[str, Any]:
    tree: dict[str, Any] = {}
    for path, value in values.items():
        if not isinstance(value, SameAs):
            nesting.put(tree, path, value)
    for path, value in values.items():
        if isinstance(value, SameAs) and (original := nesting.get(tree, value.path)):
            nesting.put(tree, path, original)
    return nesting.with_lists(tree)
