"""Counts as columns, each of which leads to the list of what it counts."""

from collections.abc import Sequence

from django.utils.safestring import SafeString

from calibrations.pages.plots.axes import category_axis, number_axis
from calibrations.pages.plots.frame import HEIGHT, Frame
from weighlab.text import Text, _

_SHARE_FILLED = 0.6
# Below this the axis would have ticks between whole numbers.
_LEAST_TOP = 4


def column_chart(columns: Sequence[tuple[object, int, str]], *, title: Text, y_label: Text) -> SafeString:
    """Each column is its label, its count and the address of its list."""
    names = [str(label) for label, _count, _address in columns]
    # With room for the number above the tallest.
    top = 1.1 * max(_LEAST_TOP, *(count for _label, count, _address in columns))
    frame, width = Frame(category_axis(names), number_axis(0, top, most=6)), _SHARE_FILLED / len(columns)
    drawn = [
        {
            "name": name,
            "count": count,
            "address": address,
            "middle": frame.x(name),
            "left": f"{100 * (frame.across.place(name) - width / 2):.2f}%",
            "top": frame.y(count),
            "height": f"{HEIGHT - float(frame.y(count)):.1f}",
        }
        for name, (_label, count, address) in zip(names, columns, strict=True)
        if count
    ]
    return frame.render(
        "columns.html",
        title=title,
        description=_("Each column leads to the list of what it counts."),
        x_label="",
        y_label=y_label,
        column_width=f"{100 * width:.2f}%",
        columns=drawn,
        has_links=True,
    )
