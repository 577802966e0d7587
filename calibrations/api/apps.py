from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import post_save


class ApiConfig(AppConfig):
    name = "calibrations.api"
    label = "api"

    def ready(self) -> None:
        from calibrations.api.tokens import _revoke_if_disabled

        post_save.connect(_revoke_if_disabled, settings.AUTH_USER_MODEL)
