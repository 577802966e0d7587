from django.urls import include, path

urlpatterns = [
    path("", include("weighlab.accounts.urls")),
    path("lab/", include("weighlab.lab.urls")),
    path("", include("instruments.urls")),
    path("", include("calibrations.urls")),
    path("", include("calibrations.certificates.urls")),
]
