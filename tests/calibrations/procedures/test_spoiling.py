"""Take any one required part from a clean record, or spoil any one reading, and it is no longer clean."""

import re
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrations.procedures import evaluate
from tests.calibrations.procedures.records import COMPLETE, EXAMPLES, changed, findings, varied
from weighlab import nesting

# What no rule asks for, by its path with # for a row. Everything else in a complete record is required.
OPTIONAL = re.compile(
    r"""format|procedure|basis|deviations.*|customer.*|item.*|use|software_version|scale_mpe
    |standards\.\#\.(name|serial|range|accuracy|issuer|valid_from)|vehicles\.\#\.plate|train\.vehicles.*
    |preload_seconds|returned_to_zero|gravity\.(u|latitude|altitude)|device\.points\.[#].*|loads\.\#
    |control(\.(max|mpe|integrated))?|static\.(zero|tare)\.(load|tare)|static\.zero_tracking\.tare|.*\.pieces.*
    |static\.eccentricity\.\#\.position|static\.substitution\.readings.*|instrument\.static\.min|.*\.void
    |static\.substitution\.steps\.\#\.before|vehicles\.\#\.reference\.plus_weights|changeover.*""",
    re.VERBOSE,
)
# The same for one procedure, where its example does more than is asked.
BEYOND_WHAT_IS_ASKED = {
    "jjf1247-2010": r"instrument\.speed_m..|environment\.temperature_end"
    r"|static\.repeatability\.#\.readings\.#",
    "jjf1212-2023": r"vehicles\.#(\.groups\.#)?",
    "jjf1212-2008": r"static\.(zero|weighing|repeatability).*|instrument\.(min|axle_class)|control\.class"
    r"|vehicles\.#\.(groups.*|reference\.mass)",
    "jjg907-2006": r"static\.weighing\.#.*|static\.repeatability\.#\.readings\.#|instrument\.(min|axle_class)"
    r"|vehicles\.#\.(groups.*|reference\.(mass|groups.*))",
    "jjg539-2016": r"static\.eccentricity\.#\.position",
    "cg18-4": r"environment\.temperature_end|instrument\.(class|min|supports)|in_use|static\.step"
    r"|static\.weighing\.#(\.up)?|static\.repeatability\.#\.readings\.#",
    "jjg781-2002": r"instrument\.min|environment\.temperature_end|static\.discrimination\.#",
}
READING = re.compile(r".*\.(I|up|down|reading|readings\.\d+|runs\.\d+(\.mass|\.groups\.\d+)?|weighings\.\d+)")


def is_clean(evaluation, before):
    """With no error or warning that the original lacked, and with its verdict."""
    new = findings(evaluation, "error", "warning") - findings(before, "error", "warning")
    return not new and evaluation.verdict == before.verdict


def counted(record):
    """The record's values by path, without those of voided runs."""
    leaves = dict(nesting.leaves(record))
    voided = tuple(path.removesuffix("void") for path in leaves if path.endswith(".void"))
    return {path: value for path, value in leaves.items() if not path.startswith(voided)}


def required_parts(record):
    parts = {above for path in counted(record) for above in nesting.upwards(path) if above}
    beyond = re.compile(BEYOND_WHAT_IS_ASKED.get(record["procedure"], ""))
    # Leaving out the changeover weights earns only a note.
    small = [row for row, each in enumerate(record["standards"]) if each["kind"] == "changeover"]
    parts -= {f"standards.{row}{key}" for row in small for key in ("", ".kind")}
    shapes = {part: re.sub(r"\b\d+\b", "#", part) for part in parts}
    return sorted(
        part for part, shape in shapes.items() if not (OPTIONAL.fullmatch(shape) or beyond.fullmatch(shape))
    )


@pytest.mark.sweep
@pytest.mark.parametrize("key", COMPLETE)
def test_no_required_part_can_be_left_out(key):
    record = EXAMPLES[key]
    parts, before = required_parts(record), evaluate(record)
    assert len(parts) > 50
    assert [part for part in parts if is_clean(varied(record, {part: None}), before)] == []


@pytest.mark.parametrize("key", COMPLETE)
@settings(max_examples=40)
@given(data=st.data(), factor=st.sampled_from(["0.001", "1000", "1.25", "0.75"]))
def test_no_reading_can_be_spoilt_unseen(key, data, factor):
    record = EXAMPLES[key]
    readings = {
        path: value
        for path, value in counted(record).items()
        if READING.fullmatch(path) and not isinstance(value, str) and value > 100
    }
    path = data.draw(st.sampled_from(sorted(readings)))
    evaluation = varied(record, {path: Decimal(str(readings[path])) * Decimal(factor)})
    assert evaluation.verdict != "pass"
    assert (
        evaluation.blocked
        if factor in ("0.001", "1000")
        else findings(evaluation) - findings(evaluate(record))
    )


@pytest.mark.parametrize("key", COMPLETE)
@settings(max_examples=40)
@given(data=st.data(), shift=st.fractions(-2, 2, max_denominator=1000), digits=st.sampled_from([1, 2]))
def test_no_shown_figure_contradicts_its_verdict(key, data, shift, digits):
    """One reading is moved to within 2 % of a limit's own size from that limit."""
    record = changed(EXAMPLES[key], {"reporting.digits": digits})
    limits = sorted({result.limit for result in evaluate(record).results.values() if result.limit}) or [100]
    readings = {path: value for path, value in counted(record).items() if READING.fullmatch(path)}
    path = data.draw(
        st.sampled_from(sorted(path for path in readings if not isinstance(readings[path], str)))
    )
    moved = readings[path] + float(data.draw(st.sampled_from(limits)) * (1 + shift / 100))
    for result in varied(record, {path: round(moved, 4)}).results.values():
        shown = result.shown
        pairs = [(shown.get("furthest", shown["error"]), shown["limit"])]
        pairs += [(shown["error_percent"], shown["limit_percent"])] if result.regime == "dynamic" else []
        for error, limit in pairs:
            assert result.within == (abs(Decimal(error)) <= Decimal(limit) if limit else None)
