from django.urls import path

from calibrations.attachments import _views

app_name = "attachments"
urlpatterns = [
    path("jobs/<int:pk>/attachments/", _views.of_a_job, name="job"),
    path("attachments/add/<slug:kind>/<int:pk>/", _views.add, name="add"),
    path("attachments/<int:pk>/rename/", _views.rename, name="rename"),
    path("attachments/<int:pk>/remove/", _views.remove, name="remove"),
    path("attachments/<int:pk>/original/", _views.original, name="original"),
    path("attachments/<int:pk>/preview/", _views.picture, {"size": "preview"}, name="preview"),
    path("attachments/<int:pk>/thumbnail/", _views.picture, {"size": "thumbnail"}, name="thumbnail"),
]
