from django.urls import path

from calibrations.pages.portal import orders, views

app_name = "portal"
urlpatterns = [
    path("", views.home, name="home"),
    path("instruments/", views.instruments, name="instruments"),
    path("instruments/<int:pk>/", views.instrument, name="instrument"),
    path("certificates/<int:pk>/", views.certificate, name="certificate"),
    path("certificates/<int:pk>/pdf/", views.pdf, name="pdf"),
    path("certificates/<int:pk>/dcc/", views.dcc, name="dcc"),
    path("request/", orders.ask, name="request"),
    path("orders/", orders.orders, name="orders"),
    path("orders/<int:pk>/", orders.order, name="order"),
    path("orders/<int:pk>/certificates/", orders.certificates, name="order_certificates"),
    path("orders/<int:pk>/form/", orders.form_to_sign, name="order_form"),
    path("orders/<int:pk>/withdraw/", orders.withdraw, name="withdraw_request"),
    path("zip/", views.zip_file, name="zip"),
]
