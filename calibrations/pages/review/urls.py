from django.urls import path

from calibrations.pages.review import opened, views

urlpatterns = [
    path("opened/", opened.opened, name="opened"),
    path("<int:pk>/review/", views.review, name="review"),
    path("<int:pk>/review/<slug:phase>/monte-carlo/", views.monte_carlo, name="monte_carlo"),
    path("<int:pk>/check/", views.check, name="check"),
    path("<int:pk>/return/", views.return_to_technician, name="return"),
]
