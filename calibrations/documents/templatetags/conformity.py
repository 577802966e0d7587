from django import template
from django.utils.html import format_html_join
from django.utils.safestring import SafeString, mark_safe

from calibrations.documents.conformity import Statement
from calibrations.procedures import Evaluation

register = template.Library()


@register.filter
def statement_of(evaluation: Evaluation) -> Statement | None:
    return Statement(results, evaluation.uncovered) if (results := evaluation.decided) else None


@register.filter
def bars_unbroken(rule: str) -> SafeString:
    """A line may otherwise end after the first bar of |E|."""
    whole = mark_safe('<span class="whole">|E|</span>')
    return format_html_join(whole, "{}", ((part,) for part in rule.split("|E|")))
