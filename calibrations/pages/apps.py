from django.apps import AppConfig
from django.core import checks


class PagesConfig(AppConfig):
    name = "calibrations.pages"
    label = "calibration_pages"

    def ready(self) -> None:
        from calibrations.pages.attachments import panels as attachments
        from calibrations.pages.earlier import listing as earlier
        from calibrations.pages.missing_procedures import check_packages
        from calibrations.pages.orders import listing as orders
        from calibrations.pages.registry import panels as work
        from calibrations.pages.registry.unsent_mail import customer_panel
        from calibrations.pages.restored import listing as restored
        from calibrations.pages.standard_checks import panels as standard_checks
        from calibrations.pages.visits import panels as visits
        from instruments import panels
        from instruments.models import Customer, Instrument

        # They stand on an entry's page in this order.
        panels.register(Customer, orders.customer_panel)
        standard_checks.register()
        work.register()
        panels.register(Instrument, orders.instrument_panel)
        panels.register(Instrument, restored.instrument_panel)
        panels.register(Instrument, earlier.instrument_panel)
        attachments.register()
        visits.register()
        panels.register(Customer, customer_panel, urgent=True)
        checks.register(check_packages)
