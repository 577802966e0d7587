from django.urls import URLPattern, path

from weighlab.access import STAFF, allow, public
from weighlab.manual import _views
from weighlab.manual._shelf import GUIDES, INDEX, OPEN_GUIDES


def _route_to(guide: str) -> URLPattern:
    view = public(_views.guide) if guide in OPEN_GUIDES else allow(*STAFF)(_views.guide)
    return path("" if guide == INDEX else f"{guide}/", view, {"name": guide}, name=guide)


app_name = "help"
urlpatterns = [
    *map(_route_to, GUIDES),
    path("reference/<slug:name>/", _views.reference, name="reference"),
    path("images/<slug:folder>/<slug:name>.png", _views.image, name="image"),
]
