from django.urls import include, path, register_converter
from django.urls.converters import IntConverter

from calibrations.pages.jobs import actions, several, starting, taking, views, wizard


class _JobNumber(IntConverter):
    """A longer number would overflow SQLite in the lookup of a foreign key, which Django does not guard."""

    regex = "[0-9]{1,18}"


register_converter(_JobNumber, "job")
_SHEET = "<job:pk>/sheets/<slug:phase>/"

app_name = "jobs"
urlpatterns = [
    path("", views.jobs, name="list"),
    path("new/", starting.new, name="new"),
    path("new/several/", several.start, name="several"),
    path("import/", starting.import_file, name="import"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/trail/", views.trail, name="trail"),
    path("<int:pk>/receipt/", actions.receipt, name="receipt"),
    path("<int:pk>/take/", taking.take, name="take"),
    path("<int:pk>/submit/", actions.submit, name="submit"),
    path("<int:pk>/take-back/", actions.take_back, name="take_back"),
    path("<int:pk>/cancel/", actions.cancel, name="cancel"),
    path("<int:pk>/adjustment/add/", actions.add_adjustment, name="add_adjustment"),
    path("<int:pk>/adjustment/remove/", actions.remove_adjustment, name="remove_adjustment"),
    path(_SHEET, wizard.sheet, name="sheet"),
    path(_SHEET + "file/", wizard.sheet_file, name="sheet_file"),
    path(_SHEET + "variants/", wizard.variants, name="variants"),
    path(_SHEET + "record.json", views.record, name="record"),
    path(_SHEET + "steps/", wizard.step, name="wizard"),
    path(_SHEET + "steps/<slug:step>/", wizard.step, name="step"),
    path("", include("calibrations.pages.review.urls")),
]
