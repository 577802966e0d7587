"""Example records to vary, and ways to look at their evaluations."""

import copy

from calibrations.procedures import PROCEDURES, evaluate

EXAMPLES = {
    (procedure.id, name): data
    for procedure in PROCEDURES.values()
    for name, data in procedure.examples().items()
}
COMPLETE = [key for key in EXAMPLES if key[1].startswith("complete")]

MINE = EXAMPLES["jjf1247-2010", "complete"]
MINE_AXLE = EXAMPLES["jjf1247-2010", "complete-axle"]
WEIGHER_2008 = EXAMPLES["jjf1212-2008", "complete-2008"]
WEIGHER_2023 = EXAMPLES["jjf1212-2023", "complete-2023"]
ROAD = EXAMPLES["jjg907-2006", "complete"]
RAIL = EXAMPLES["jjg781-2002", "complete"]
LOADS = EXAMPLES["test-load", "complete"]


def published(name):
    return next(data for (_procedure, each), data in EXAMPLES.items() if each == name)


def changed(record, changes):
    """A copy with new values at dotted paths. None blanks a value."""
    record = copy.deepcopy(record)
    for path, value in changes.items():
        *parents, last = (int(part) if part.isdigit() else part for part in path.split("."))
        node = record
        for part in parents:
            node = node[part] if isinstance(part, int) else node.setdefault(part, {})
        node[last] = value
    return record


def varied(record, changes):
    return evaluate(changed(record, changes))


def findings(evaluation, *levels):
    return {(f.level, f.code, f.where) for f in evaluation.findings if not levels or f.level in levels}


def new_findings(record, changes):
    return findings(varied(record, changes)) - findings(evaluate(record))


def components(result):
    return {part.name: part.u for part in result.budget.used}
