from django.apps import AppConfig


class LetterheadConfig(AppConfig):
    name = "calibrations.letterhead"
    label = "letterhead"
