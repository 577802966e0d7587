from django.apps import AppConfig


class StoryConfig(AppConfig):
    name = "calibrations.certificates.story"
    label = "story"
