"""The raw record's annex: one row for each result, with the components of its uncertainty."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import groupby

from calibrations.metrology.budget import Component

from ..result import Result
from .parts import ROWS_ON_A_PAGE, Box, Line, Markup, PaperForm, Part, typeset
from .source import chinese, signed
from .tables import Column, grid, in_batches

_REGIMES = {"static": "静态", "dynamic": "动态"}
_MOST_RESULTS_IN_A_ROW = 20


def stated_U(result: Result) -> str:
    return f"$U$ = {result.shown['U']} {result.unit}（$k$ = {result.shown_k}）"


def budget_annex(results: Sequence[Result], form: PaperForm) -> list[Part]:
    """Static and dynamic results have other components, and so a table each."""
    by_regime = sorted(results, key=lambda result: list(_REGIMES).index(result.regime))
    groups = {regime: list(some) for regime, some in groupby(by_regime, key=lambda result: result.regime)}
    parts: list[Part] = []
    for regime, some in groups.items():
        parts += _tables(some, form, f"{_REGIMES[regime]}称量" if len(groups) > 1 else "")
    if any(not part.used for result in results for part in result.budget.components):
        parts.append(Line("括号内的分量与另一分量反映同一影响，取其较大者，故未计入。"))
    if any(result.floored for result in results):
        parts.append(Line(typeset("标 * 的 $U$ 按本实验室的校准和测量能力（CMC）给出。")))
    return parts


def _tables(results: Sequence[Result], form: PaperForm, caption: str) -> Iterator[Part]:
    # The heaviest result that has a component shows how that component is worked out.
    examples = {
        part.name: (part, result)
        for result in sorted(results, key=lambda result: result.reference)
        for part in result.budget.components
    }
    budgets = [{part.name: part for part in result.budget.components} for result in results]
    components = {
        f"$u_{number}$": [_u(budget.get(name)) for budget in budgets]
        for number, name in enumerate(examples, 1)
    }
    # Over many pages, a component that is the same for every result is stated once.
    is_long = len(results) > ROWS_ON_A_PAGE
    common = {name: us[0] for name, us in components.items() if is_long and len(set(us)) == 1}
    if common:
        yield Line(
            typeset(f"各结果相同的分量：{'，'.join(f'{name} = {u} kg' for name, u in common.items())}。")
        )
    unit = results[0].unit
    in_kg = "" if unit == "kg" else " / kg"

    def column(heading: str, texts: Iterable[str], group: str = "", width: float = 1) -> Column:
        return Column(heading, [Box(signed(text)) for text in texts], group, width)

    columns = [
        Column("测量结果", [Box(result.label) for result in results], width=6 if is_long else 2.4),
        column(form.reference, (result.shown["reference"] for result in results)),
        *([] if is_long else [column(form.error, (result.shown["error"] for result in results))]),
        *(
            column(name, us, f"标准不确定度分量{in_kg}", 0.8)
            for name, us in components.items()
            if name not in common
        ),
        column(f"$u_c${in_kg}", (result.budget.shown["u_c"] for result in results), width=0.8),
        column("$ν_eff$", (result.budget.shown["dof"] for result in results), width=0.8),
        column("$k$", (result.shown_k for result in results), width=0.5),
        column("$U$", (result.shown["U"] + "*" * result.floored for result in results), width=0.8),
    ]
    yield from grid(_alike_in_one_row(columns) if is_long else columns, caption, unit)
    yield Line("不确定度来源及计算示例：")
    for number, (part, result) in enumerate(examples.values(), 1):
        yield _worked_out(number, part, result)


def _worked_out(number: int, part: Component, result: Result) -> Line:
    source = f"{chinese(part.label)}（{part.kind} 类，{part.distribution_label.zh}）"
    example = f"{chinese(result.label)}：{part.formula} = {part.shown['u']} kg"
    return Line(Markup(typeset(f"$u_{number}$") + escape(f"　{source}。{example}")))


def _alike_in_one_row(columns: Sequence[Column]) -> list[Column]:
    """Results whose figures all read the same share a row, whose first box names them."""
    names, *figures = ([box.text if box else "" for box in column.boxes] for column in columns)
    alike: dict[tuple[object, ...], list[int]] = {}
    for row, texts in enumerate(zip(*figures, strict=True)):
        alike.setdefault(texts, []).append(row)
    shared = [some for rows in alike.values() for some in in_batches(rows, _MOST_RESULTS_IN_A_ROW)]
    return [
        replace(
            columns[0],
            boxes=[Box("、".join(chinese(names[row]) for row in some)) for some in shared],
        ),
        *(replace(column, boxes=[column.boxes[some[0]] for some in shared]) for column in columns[1:]),
    ]


def _u(part: Component | None) -> str:
    if part is None:
        return "—"
    return part.shown["u"] if part.used else f"({part.shown['u']})"
