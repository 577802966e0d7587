from django.apps import AppConfig


class AttachmentsConfig(AppConfig):
    name = "calibrations.attachments"
    label = "attachments"

    def ready(self) -> None:
        from calibrations.attachments import _panels

        _panels.register()
