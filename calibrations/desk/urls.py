from django.urls import path

from calibrations.desk import _scale_search, views

urlpatterns = [
    path("", views.home, name="home"),
    path("search/", views.search, name="search"),
    path("search/verified-scales/", _scale_search.verified_scales, name="verified_scales"),
    path("standards/<int:pk>/reliance.xlsx", views.export_reliance, name="export_reliance"),
    path("certificates/<int:pk>/reliance.xlsx", views.export_scale_reliance, name="export_scale_reliance"),
]
