"""What a stored snapshot of any release says of the instrument. A migration calls this too."""

from datetime import date
from typing import Any, NamedTuple


class Outcome(NamedTuple):
    verdict_as_found: str
    is_adjusted: bool
    # The label of each, by its id. Release 1.0.0 kept no labels.
    failed_items: dict[str, Any]


def outcome_in(snapshot: dict[str, Any], *, verdict: str) -> Outcome:
    """`verdict` is the certificate's. A calibration has none, whatever its results conform to."""
    evaluations = [each["evaluation"] for each in snapshot["measurements"]]
    is_adjusted = len(evaluations) > 1
    if not verdict:
        return Outcome("", is_adjusted, {})
    wordings = snapshot.get("wording", {}).get("measurements", ())
    labels = {item["id"]: item["label"] for each in wordings for item in each["items"]}
    failed = {item: labels.get(item) for each in evaluations for item in each.get("failed", ())}
    return Outcome((evaluations[0].get("verdict") or "") if is_adjusted else verdict, is_adjusted, failed)


def day_and_wait(received_on: date, issued_on: date, replaced: tuple[date, int] | None) -> tuple[date, int]:
    """The day of the first issue, and the days from the order to it. `replaced` has the same two."""
    day, wait = replaced or (issued_on, 0)
    # An amendment may correct the date of receipt. A later order of its own says nothing of the wait.
    return day, (day - received_on).days if received_on <= day else wait
