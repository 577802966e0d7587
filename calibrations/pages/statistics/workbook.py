"""A report as xlsx, with every group. It follows no authority's form."""

from collections.abc import Iterator

from django.utils import timezone

from calibrations.pages.statistics.choosing import NARROWINGS, narrowings_of
from calibrations.pages.statistics.meanings import MEANINGS
from calibrations.pages.statistics.report import Line, Report
from calibrations.statistics import figures
from weighlab.models import Lab
from weighlab.text import _
from weighlab.web.xlsx import Sheet


def sheets_of(report: Report) -> Iterator[Sheet]:
    labels = [figure.label for figure in figures.OF_CERTIFICATES.values()]
    rates = [
        _("Pass rate as found / %"),
        _("Pass rate after adjustment / %"),
        _("Mean days from order to issue"),
    ]
    yield Sheet(
        _("Certificates"),
        [NARROWINGS[report.grouping], *labels, *rates],
        [*([line.name, *_cells(line)] for line in report.groups()), [_("In all"), *_cells(report.total)]],
    )
    for title, heading, counted in (
        (_("Over time"), _("Month or year"), report.over_time()),
        (_("Days from order to issue"), _("Days from order to issue"), report.waits()),
    ):
        yield Sheet(title, [heading, _("Certificates")], [[each.label, each.number] for each in counted])
    yield Sheet(
        _("Commonest failed items"),
        [_("Procedure"), _("Failed item"), _("Certificates")],
        [[procedure, each.label, each.number] for procedure, each in report.failures()],
    )
    if report.compulsory:
        counts = figures.INSTRUMENT_LABELS
        lines = [
            *((line.name, line) for line in report.compulsory_groups()),
            (_("In all"), report.compulsory),
        ]
        yield Sheet(
            _("Compulsory verification"),
            [
                NARROWINGS[report.compulsory_grouping],
                *counts.values(),
                _("Share in date / %"),
            ],
            [
                [name, *(line.counts[key] for key in counts), line.share_in_date.percent]
                for name, line in lines
            ],
        )
    yield Sheet(_("What the figures count"), [_("Statistics"), Lab.current().name], _particulars(report))


def _cells(line: Line) -> list[object]:
    counts = (line.counts[key] for key in figures.OF_CERTIFICATES)
    return [*counts, line.rate_as_found.percent, line.rate_after_adjustment.percent, line.mean_days]


def _particulars(report: Report) -> list[tuple[object, object]]:
    selection, left_out = report.selection, report.total[figures.LEFT_OUT]
    return [
        (_("Issued from"), selection.since),
        (_("Issued up to"), selection.until),
        *narrowings_of(selection),
        (_("Counted on"), timezone.localdate()),
        (left_out.label, left_out.number),
        *MEANINGS.items(),
    ]
