from django.urls import path

from calibrations.pages.authority import views

app_name = "authorisations"
urlpatterns = [
    path("", views.authorisations, name="list"),
    path("new/", views.new, name="new"),
    path("<int:pk>/", views.change, name="change"),
]
