"""Lets the apps that build on the registry add to its detail pages."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.db.models import Model
from django.http import HttpRequest

# Returns safe HTML, as `render_to_string` and `format_html` do. Any other text is escaped.
Render = Callable[[HttpRequest, Any], str]

_PANELS: defaultdict[type[Model], list[Render]] = defaultdict(list)


def register(model: type[Model], render: Render) -> None:
    if render not in _PANELS[model]:
        _PANELS[model].append(render)


def rendered(request: HttpRequest, entry: Model) -> list[str]:
    return [render(request, entry) for render in _PANELS[type(entry)]]
