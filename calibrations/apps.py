from django.apps import AppConfig

from calibrations.procedures import PROCEDURES
from instruments import kinds


class CalibrationsConfig(AppConfig):
    name = "calibrations"

    def ready(self) -> None:
        from calibrations.desk import panels

        for procedure in PROCEDURES.values():
            kinds.register(procedure.kind)
        panels.register()
