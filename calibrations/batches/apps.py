from django.apps import AppConfig


class BatchesConfig(AppConfig):
    name = "calibrations.batches"
    label = "batches"
