from django.urls import path

from calibrations.pages.orders import order

app_name = "orders"
urlpatterns = [
    path("orders/<int:pk>/", order.order, name="order"),
    path("jobs/<int:pk>/batch/", order.of_job, name="of_job"),
]
