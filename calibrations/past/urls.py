from django.urls import path

from calibrations.past import _views

app_name = "past"
urlpatterns = [
    path("earlier-certificates/", _views.earlier, name="list"),
    path("earlier-certificates/files/", _views.add_files, name="add_files"),
    path("earlier-certificates/<int:pk>/edit/", _views.edit, name="edit"),
    path("earlier-certificates/<int:pk>/delete/", _views.delete, name="delete"),
    path("earlier-certificates/<int:pk>/file/", _views.file, name="file"),
    path("instruments/<int:pk>/earlier-certificates/new/", _views.add, name="add"),
    path("portal/earlier-certificates/<int:pk>/file/", _views.portal_file, name="portal_file"),
    path("lab/moving-in/", _views.lab_settings, name="settings"),
]
