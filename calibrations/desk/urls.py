from django.urls import path

from calibrations.desk import views

urlpatterns = [
    path("", views.home, name="home"),
    path("search/", views.search, name="search"),
    path("standards/<int:pk>/reliance.xlsx", views.export_reliance, name="export_reliance"),
]
