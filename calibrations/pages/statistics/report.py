"""The figures as the page and the workbook show them: each with its name, and the address of its list."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from calibrations.pages.statistics.choosing import address_of, names_of
from calibrations.statistics import figures, summing
from calibrations.statistics.selection import Selection


class Counted(NamedTuple):
    label: object
    number: int
    address: str


class Rate(NamedTuple):
    part: Counted
    whole: Counted

    @property
    def percent(self) -> Decimal | None:
        return summing.percentage(self.part.number, self.whole.number)


@dataclass(frozen=True)
class Line:
    """The figures of one group, or of all. A template asks for one by its key."""

    selection: Selection
    counts: Mapping[str, Any]
    name: object = ""

    def __getitem__(self, key: str) -> Counted:
        number = self.counts[key]
        if key in figures.LISTED:
            route, label = "certificates", figures.LISTED[key].label
        else:
            route, label = "instruments", figures.INSTRUMENT_LABELS[key]
        return Counted(label, number, address_of(route, self.selection, figure=key))

    @property
    def address(self) -> str:
        return address_of("overview", self.selection)

    @property
    def rate_as_found(self) -> Rate:
        return Rate(self["passed_as_found"], self["judged_as_found"])

    @property
    def rate_after_adjustment(self) -> Rate:
        return Rate(self["passed"], self["verifications"])

    @property
    def share_in_date(self) -> Rate:
        return Rate(self["in_date"], self["instruments"])

    @property
    def mean_days(self) -> Decimal | None:
        return summing.mean_days(self.counts)


@dataclass(frozen=True)
class Report:
    selection: Selection
    grouping: str

    @cached_property
    def total(self) -> Line:
        return Line(self.selection, summing.totals(self.selection))

    @cached_property
    def compulsory(self) -> Line | None:
        """An instrument has no technician."""
        if self.selection.technician:
            return None
        return Line(self.selection, summing.compulsory_totals(self.selection))

    @property
    def compulsory_grouping(self) -> str:
        return {"procedure": "kind", "technician": "district"}.get(self.grouping, self.grouping)

    def groups(self, rows: slice = slice(None)) -> list[Line]:
        return self._lines(self.grouping, summing.by_group(self.selection, self.grouping)[rows])

    def compulsory_groups(self, rows: slice = slice(None)) -> list[Line]:
        grouping = self.compulsory_grouping
        return self._lines(grouping, summing.compulsory_by_group(self.selection, grouping)[rows])

    def over_time(self) -> list[Counted]:
        return [
            Counted(
                name, number, address_of("certificates", replace(self.selection, since=since, until=until))
            )
            for name, since, until, number in summing.over_time(self.selection)
        ]

    def waits(self) -> list[Counted]:
        return [self.total[key]._replace(label=span) for key, (span, _days) in figures.WAITS.items()]

    def failures(self) -> list[tuple[object, Counted]]:
        """Each with the name of its procedure."""
        found = []
        for procedure, item, label, number in summing.failures(self.selection):
            address = address_of("certificates", replace(self.selection, procedure=procedure), item=item)
            found.append((names_of("procedure", [procedure])[procedure], Counted(label, number, address)))
        return found

    def _lines(self, grouping: str, rows: Iterable[dict[str, Any]]) -> list[Line]:
        groups = {row["group"]: row for row in rows}
        names = names_of(grouping, groups)
        return [
            Line(replace(self.selection, **{grouping: group}), counts, names[group])
            for group, counts in groups.items()
        ]
