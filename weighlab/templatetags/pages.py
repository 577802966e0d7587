"""Tags and filters that every template has."""

from django import template
from django.core.paginator import Page
from django.template.context import RequestContext
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import get_language

from weighlab.accounts.links import at_another_site
from weighlab.operations.server import LARGEST_REQUEST
from weighlab.text import CHINESE, ENGLISH

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: RequestContext, route: str, label: str, css: str = "nav-link") -> str:
    address = reverse(route)
    path = context.request.path
    here = path == address or (address.count("/") > 1 and path.startswith(address))
    link = (
        '<a class="{} active" aria-current="page" href="{}">{}</a>'
        if here
        else '<a class="{}" href="{}">{}</a>'
    )
    return format_html(link, css, address, label)


@register.inclusion_tag("weighlab/pager.html", takes_context=True)
def pager(
    context: RequestContext, page: Page, parameter: str = "page", anchor: str = ""
) -> dict[str, object]:
    """The links to the pages on either side. They keep the rest of the query."""

    def address(number: int) -> str:
        query = context.request.GET.copy()
        query[parameter] = str(number)
        return f"?{query.urlencode()}{anchor}"

    return {
        "page": page,
        "previous": page.has_previous() and address(page.number - 1),
        "next": page.has_next() and address(page.number + 1),
    }


@register.filter
def in_language(value: str | dict[str, str]) -> str:
    """Show text that was frozen in both languages."""
    return value[CHINESE if get_language() == CHINESE else ENGLISH] if isinstance(value, dict) else value


@register.filter
def optional(value: object) -> object:
    """Marks a name that the context may lack. In tests, any other unknown name is an error."""
    return value


@register.simple_tag
def largest_request_mb() -> int:
    return LARGEST_REQUEST // 2**20


@register.simple_tag(takes_context=True)
def at_this_site(context: RequestContext, link: str) -> str:
    return at_another_site(link, context.request.build_absolute_uri("/"))
