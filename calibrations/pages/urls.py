from django.urls import include, path

from calibrations.pages.clock import clock

urlpatterns = [
    path("", include("calibrations.pages.home.urls")),
    path("jobs/", include("calibrations.pages.jobs.urls")),
    path("", include("calibrations.pages.procedures.urls")),
    path("", include("calibrations.pages.letterhead.urls")),
    path("authorisations/", include("calibrations.pages.authority.urls")),
    path("", include("calibrations.pages.standard_checks.urls")),
    path("", include("calibrations.pages.offline.urls")),
    path("", include("calibrations.pages.orders.urls")),
    path("", include("calibrations.pages.earlier.urls")),
    path("", include("calibrations.pages.restored.urls")),
    path("", include("calibrations.pages.attachments.urls")),
    path("", include("calibrations.pages.certificates.urls")),
    path("visits/", include("calibrations.pages.visits.urls")),
    path("portal/", include("calibrations.pages.portal.urls")),
    path("statistics/", include("calibrations.pages.statistics.urls")),
    path("lab/clock/", clock, name="clock"),
    path("validation/", include("calibrations.pages.validation.urls")),
]
