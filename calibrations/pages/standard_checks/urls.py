from django.urls import path

from calibrations.pages.standard_checks import lists, values, views

app_name = "checks"
urlpatterns = [
    path("standards/<int:pk>/checks/new/<rule_id>/", views.record, name="record"),
    path("standards/<int:pk>/history.pdf", views.history, name="history"),
    path("checks/", lists.checks, name="list"),
    path("checks/rules/", values.rules, name="rules"),
    path("checks/<int:pk>/", views.detail, name="detail"),
    path("checks/<int:pk>/confirm/", views.confirm, name="confirm"),
    path("checks/<int:pk>/void/", views.void, name="void"),
    path("checks/<int:pk>/next/", views.next_date, name="next_date"),
]
