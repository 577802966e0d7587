from django.urls import path

from calibrations.pages.orders import listing, order, placing

app_name = "orders"
urlpatterns = [
    path("orders/", listing.orders, name="list"),
    path("orders/new/", placing.new, name="new"),
    path("orders/<int:pk>/", order.order, name="order"),
    path("orders/<int:pk>/edit/", placing.edit, name="edit"),
    path("orders/<int:pk>/accept/", order.accept, name="accept"),
    path("orders/<int:pk>/decline/", order.decline, name="decline"),
    path("orders/<int:pk>/cancel/", order.cancel, name="cancel"),
    path("orders/<int:pk>/start/", order.start, name="start"),
    path("orders/<int:pk>/form/", order.form_to_sign, name="form"),
    path("orders/<int:pk>/trail/", order.trail, name="trail"),
    path("jobs/<int:pk>/batch/", order.of_job, name="of_job"),
]
