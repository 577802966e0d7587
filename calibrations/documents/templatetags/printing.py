"""What the printed documents' templates use."""

import re
from datetime import date
from decimal import Decimal

from django import template

from weighlab.typed import format_number

register = template.Library()


@register.filter
def quantity_per_line(text: str) -> str:
    """A narrow cell would otherwise break "Max = 100 kg, e = 20 kg" between a number and its unit."""
    return re.sub(r", (?=\w = )", ",\n", text).replace("; ", ";\n")


@register.filter
def as_recorded(number: Decimal | None) -> str:
    """With its own decimals. Only a missing one is empty, and so false: 0 ℃ is a temperature."""
    return "" if number is None else format_number(number)


@register.filter
def chinese_date(day: date | None) -> str:
    return f"{day.year} 年 {day.month:02} 月 {day.day:02} 日" if day else ""
