from django.apps import AppConfig
from django.db.models.signals import post_save


class StatisticsConfig(AppConfig):
    name = "calibrations.statistics"
    label = "statistics"

    def ready(self) -> None:
        from calibrations.statistics.tallying import tally_when_issued

        post_save.connect(tally_when_issued, sender="certificates.Certificate")
