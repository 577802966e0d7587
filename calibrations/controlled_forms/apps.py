from django.apps import AppConfig


class ControlledFormsConfig(AppConfig):
    name = "calibrations.controlled_forms"
    label = "controlled_forms"
