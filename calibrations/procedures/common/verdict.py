"""From what was judged and what is lacking, each at its place in the record, to the outcome of every item.

An item names the places that it covers, so the order in which a record is walked decides nothing.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache

from ..evaluation import LEAVE_A_PASS, Item, Outcome

# A verification may not deviate from its regulation, so its warnings are errors. These stay warnings: the
# last two arise only before an adjustment, on readings that decide no verdict.
STAY_WARNINGS = LEAVE_A_PASS | {"stopped-early", "control-adjusted"}
# These say that too little of a test was made, which a failure excuses. It excuses none of the others.
TOO_LITTLE = frozenset({"missing", "too-few", "lanes", "no-axle-loads", "short-of-max", "speeds-left-out"})


def items_at(items: Sequence[Item], where: str) -> list[str]:
    """The ids of all the items that cover a place. An error there leaves each of them unfinished."""
    return [item.id for item in items if any(_under(path).match(where) for path in item.covers)]


def item_judged_at(items: Sequence[Item], where: str) -> list[str]:
    """A comparison decides one item, if any: the one that names its place most closely."""
    paths = [(len(path), item.id) for item in items for path in item.covers if _under(path).match(where)]
    return [max(paths)[1]] if paths else []


@cache
def _under(path: str) -> re.Pattern[str]:
    return re.compile(re.escape(path).replace(r"\*", r"\d+") + r"(\.|$)")


def with_outcomes(
    items: Sequence[Item], *, met: Collection[str], failed: Collection[str], lacking: Collection[str]
) -> tuple[Item, ...]:
    """An item fails on one failed comparison. It passes if one was met and it lacks nothing."""

    def outcome(id: str) -> Outcome:
        if id in failed:
            return "fail"
        return "pass" if id in met and id not in lacking else "not done"

    return tuple(replace(item, outcome=outcome(item.id)) for item in items)


def excused(items: Sequence[Item]) -> set[str]:
    """The items that may be left unfinished: once one has failed, all but the earlier ones judged by eye."""
    failed = [index for index, item in enumerate(items) if item.outcome == "fail"]
    if not failed:
        return set()
    return {item.id for index, item in enumerate(items) if index >= failed[0] or not item.by_eye}
