from django.apps import AppConfig
from django.utils.translation import get_language

from weighlab import text


class WeighlabConfig(AppConfig):
    name = "weighlab"

    def ready(self) -> None:
        text.follow_language(get_language)
