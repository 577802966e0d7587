"""The list page that every list shares: filter, sort, page and export."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django_filters import FilterSet
from django_tables2 import LazyPaginator, RequestConfig, Table

from weighlab.xlsx import xlsx_download

PAGE_SIZE = 25


def list_page(
    request: HttpRequest,
    rows: QuerySet[Any],
    *,
    title: object,
    table: type[Table],
    filters: type[FilterSet] | None = None,
    template: str = "weighlab/list.html",
    context: dict[str, object] | None = None,
) -> HttpResponseBase:
    """`?export=xlsx` gives every row that the filter lets through. The template extends weighlab/list.html."""
    chosen = filters(request.GET, rows, request=request) if filters else None
    shown = table(chosen.qs if chosen else rows)
    if request.GET.get("export") == "xlsx":
        RequestConfig(request, paginate=False).configure(shown)
        values = shown.as_values()
        return xlsx_download(str(title), next(values), values)
    # Counting the rows would make each page slower as the lab grows.
    RequestConfig(request, paginate={"per_page": PAGE_SIZE, "paginator_class": LazyPaginator}).configure(
        shown
    )
    filtered = bool(chosen) and any(request.GET.get(name) for name in chosen.filters)  # type: ignore[union-attr]
    page = {"title": title, "table": shown, "filters": chosen, "filtered": filtered}
    return render(request, template, page | (context or {}))
