from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.views.i18n import set_language

from weighlab.access import public

urlpatterns = [
    path("login/", public(LoginView.as_view(template_name="weighlab/form.html")), name="login"),
    path("logout/", public(LogoutView.as_view()), name="logout"),
    path("language/", public(set_language), name="set_language"),
]
