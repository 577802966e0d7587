"""The list page that every list shares: filter, sort, page and export."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.core.paginator import InvalidPage, Page
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django_filters import FilterSet
from django_tables2 import LazyPaginator, RequestConfig, Table

from weighlab.web.xlsx import xlsx_download

PAGE_SIZE = 25

# Given the filtered and sorted rows, yields the header and then the cells of each row.
Export = Callable[[QuerySet[Any]], Iterable[Sequence[object]]]


def list_page(
    request: HttpRequest,
    rows: QuerySet[Any],
    *,
    title: object,
    table: type[Table],
    filters: type[FilterSet] | None = None,
    template: str = "weighlab/list.html",
    context: dict[str, object] | None = None,
    export: Export | None = None,
) -> HttpResponseBase:
    """`?export=xlsx` gives every row that passes the filter. The template extends weighlab/list.html."""
    chosen = filters(request.GET, rows, request=request) if filters else None
    shown = table(chosen.qs if chosen else rows)
    RequestConfig(request, paginate=False).configure(shown)
    shown.data.data = _without_ties(shown.data.data)
    if request.GET.get("export") == "xlsx":
        values = iter(export(shown.data.data) if export else shown.as_values())
        return xlsx_download(str(title), next(values), values)
    paginate(shown, request.GET.get("page", ""))
    filtered = chosen is not None and any(request.GET.get(name) for name in chosen.filters)
    page = {"title": title, "table": shown, "filters": chosen, "filtered": filtered}
    return render(request, template, page | (context or {}))


def _without_ties(rows: QuerySet[Any]) -> QuerySet[Any]:
    """Rows that sort equal could otherwise appear on two pages, or on none."""
    order = list(rows.query.order_by or rows.model._meta.ordering or ())
    last: Any = order[-1] if order else ""
    descending = last.startswith("-") if isinstance(last, str) else getattr(last, "descending", False)
    return rows.order_by(*order, "-pk" if descending else "pk")


def paginate(table: Table, page: str) -> None:
    # Lazily, since counting the rows would make each page slower as the lab grows.
    try:
        table.paginate(LazyPaginator, PAGE_SIZE, page[:9])
    except InvalidPage:
        table.paginate(LazyPaginator, PAGE_SIZE)


def lazy_page(rows: QuerySet[Any], page: str) -> Page:
    """As `paginate`, for rows that are no table."""
    paginator = LazyPaginator(rows, PAGE_SIZE)
    try:
        return paginator.page(page[:9])
    except InvalidPage:
        return paginator.page(1)
