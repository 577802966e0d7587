"""What an evaluation finds outside a limit, and a memory of that for the sheets evaluated lately.

The memory only spares `replacing` an evaluation. A sheet that this process has not seen is evaluated.
"""

from collections.abc import Mapping

from calibrations.models import Job, Sheet
from calibrations.procedures import Evaluation, Finding
from calibrations.procedures.drafts.draft import Draft
from calibrations.procedures.drafts.state import OUTSIDE_CODES
from weighlab.recent import Recent

# By their code and place.
Outside = dict[tuple[str, str], Finding]

_CODES = frozenset({*OUTSIDE_CODES, "step-outside-limit", "total-outside"})
# Each with what its record had from the registry and the settings.
_remembered: Recent[tuple[Mapping[str, object], frozenset[tuple[str, str]]]] = Recent(256)


def outside_limits(evaluation: Evaluation) -> Outside:
    """A result beyond its tolerance counts, also where its U leaves the statement undecided."""
    beyond = {("conformity-in-doubt", each.where) for each in evaluation.decided if each.is_beyond_tolerance}
    found = {(each.code, each.where): each for each in evaluation.findings}
    return {key: each for key, each in found.items() if each.code in _CODES or key in beyond}


def remember(sheet: Sheet, draft: Draft) -> None:
    if sheet.job.state == Job.State.DRAFT:  # No other can be edited.
        outside = frozenset(outside_limits(draft.evaluation))
        _remembered.put(_key(sheet, sheet.cells), (draft.layout.form.given, outside))


def recall(sheet: Sheet, cells: Mapping[str, str], present: Draft) -> frozenset[tuple[str, str]] | None:
    """None, also where a table or a standard has changed since: other readings may be outside now."""
    given, outside = _remembered.get(_key(sheet, cells)) or (None, None)
    return outside if given == present.layout.form.given else None


def _key(sheet: Sheet, cells: Mapping[str, str]) -> int:
    filled = frozenset(pair for pair in cells.items() if pair[1])
    return hash((sheet.job.created_at, sheet.phase, repr(sheet.job.instrument.characteristics), filled))
