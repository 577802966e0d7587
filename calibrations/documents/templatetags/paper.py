"""The boxes of a paper form as HTML. A record has thousands, which a template would be slow to write."""

from statistics import mode

from django import template
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe

from calibrations.procedures.raw_record.parts import Box, Row, Table
from calibrations.procedures.raw_record.source import chinese

register = template.Library()


@register.filter
def box_text(box: Box) -> SafeString:
    """What a correction replaced is struck through, and the box refers to the list of corrections."""
    text = conditional_escape(chinese(box.text)).replace("\n", "<br>")
    struck = "".join(f"<s>{conditional_escape(former.text)}</s> " for former in box.former if former.text)
    notes = " ".join(f"{former.number})" for former in box.former if former.number)
    return mark_safe(struck + text + (f"<sup>{notes}</sup>" if notes else ""))


@register.filter
def column_widths(table: Table) -> SafeString:
    """A column with a style of its own is slow, so those of the commonest width share what the rest leave."""
    usual, whole = mode(table.widths), sum(table.widths)
    columns = [
        "<col>" if each == usual else f'<col style="width: {each / whole:.2%}">' for each in table.widths
    ]
    while columns and columns[-1] == "<col>":
        columns.pop()
    return mark_safe("".join(columns))


@register.filter
def table_cells(row: Row) -> SafeString:
    return mark_safe("".join(map(_cell, row)))


def _cell(box: Box) -> str:
    tag = "th" if box.is_label else "td"
    spans = f' colspan="{box.columns}"' * (box.columns > 1) + f' rowspan="{box.rows}"' * (box.rows > 1)
    return f"<{tag}{spans}>{box_text(box)}</{tag}>"
