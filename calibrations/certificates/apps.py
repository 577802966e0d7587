from typing import Any

from django.apps import AppConfig


class CertificatesConfig(AppConfig):
    name = "calibrations.certificates"
    label = "certificates"
