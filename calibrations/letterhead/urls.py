from django.urls import path

from calibrations.letterhead import _views

app_name = "letterhead"
urlpatterns = [
    path("procedures/<slug:id>/measurement-standards/new/", _views.standard, name="new_standard"),
    path("procedures/<slug:id>/measurement-standards/<int:pk>/", _views.standard, name="standard"),
    path("lab/marks/new/", _views.mark, name="new_mark"),
    path("lab/marks/<int:pk>/", _views.mark, name="mark"),
    path("lab/statements/new/", _views.statement, name="new_statement"),
    path("lab/statements/<int:pk>/", _views.statement, name="statement"),
]
