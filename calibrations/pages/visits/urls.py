from django.urls import path

from calibrations.pages.visits import calendar, planning, visit

app_name = "visits"
urlpatterns = [
    path("", calendar.week, name="calendar"),
    path("mine.ics", calendar.ical, name="ical"),
    path("new/", planning.new, name="new"),
    path("new/outlook/", planning.outlook, name="new_outlook"),
    path("<int:pk>/", visit.detail, name="detail"),
    path("<int:pk>/edit/", planning.edit, name="edit"),
    path("<int:pk>/edit/outlook/", planning.outlook, name="edit_outlook"),
    path("<int:pk>/cancel/", planning.cancel, name="cancel"),
    path("<int:pk>/prepare/", visit.prepare, name="prepare"),
    path("<int:pk>/papers/", visit.papers, name="papers"),
]
