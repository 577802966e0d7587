from django.apps import AppConfig


class StandardChecksConfig(AppConfig):
    name = "calibrations.standard_checks"
    label = "standard_checks"

    def ready(self) -> None:
        from calibrations.standard_checks.failures import obstacle_to_return
        from instruments.standard_changes import register_hold

        register_hold(obstacle_to_return)
