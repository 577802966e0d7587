from django.urls import path

from calibrations.jobs.views import pages

urlpatterns = [path("review/", pages.detail, name="review")]
