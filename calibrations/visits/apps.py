from django.apps import AppConfig


class VisitsConfig(AppConfig):
    name = "calibrations.visits"
    label = "visits"

    def ready(self) -> None:
        from calibrations.jobs.receipts import order_split
        from calibrations.visits.keeping import visits_in_the_way
        from calibrations.visits.planning import follow_split
        from instruments.deleting import register_obstacle

        register_obstacle(visits_in_the_way)
        order_split.connect(follow_split)
