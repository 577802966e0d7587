from django.urls import path
from django.views.generic import TemplateView

from weighlab.access import EVERYONE, allow

urlpatterns = [path("", allow(*EVERYONE)(TemplateView.as_view(template_name="base.html")), name="home")]
