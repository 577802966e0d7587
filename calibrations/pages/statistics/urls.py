from django.urls import path

from calibrations.pages.statistics import lists, views

app_name = "statistics"
urlpatterns = [
    path("", views.overview, name="overview"),
    path("certificates/", lists.certificates, name="certificates"),
    path("instruments/", lists.instruments, name="instruments"),
]
