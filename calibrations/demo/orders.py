"""Orders that have no job yet: one declined, one accepted, and a request that waits for its answer."""

from calibrations.demo.workshop import Site, Workshop
from calibrations.models import Order, OrderItem
from calibrations.orders.deciding import accept_order, decline_order
from calibrations.orders.placing import place_order
from calibrations.procedures.conformity import Conformity
from calibrations.procedures.forms.conformity import cells_of
from instruments.models import Contact, Instrument


def take_orders(lab: Workshop, *, declined: Site, requested: Site, accepted: Site) -> None:
    """The first two are of the customer who has the portal's login."""
    manager = lab.staff.manager
    order = _ask_in_the_portal(_item(declined), "希望本周内完成。")
    reason = "检衡车本周已有安排，无法按期到场。请改期后重新申请。"
    decline_order(order=order, user=manager, version=None, reason=reason)

    lab.clock.wait(20)
    statement = cells_of(Conformity.model_validate({"rule": "guard-band", "relative_tolerance": "0.002"}))
    item = _item(accepted, interval_months=6, conformity=statement)
    order = place_order(
        customer=item.instrument.customer,
        items=[item],
        user=manager,
        contact_name="戊示例",
        contact_phone="000-00000002",
        note="更换了两只传感器。",
    )
    accept_order(order=order, user=manager, version=None, promised_on=lab.clock.day(-12))

    lab.clock.wait(20)
    _ask_in_the_portal(_item(requested), "入井须提前一天办理手续。")


def _item(site: Site, **wishes: object) -> OrderItem:
    return OrderItem(
        instrument=Instrument.objects.get(serial=site.serial), procedure_id=site.procedure_id, **wishes
    )


def _ask_in_the_portal(item: OrderItem, note: str) -> Order:
    contact = Contact.objects.get(customer=item.instrument.customer, user__isnull=False)
    assert contact.user
    return place_order(
        customer=contact.customer,
        items=[item],
        user=contact.user,
        contact_name=contact.name,
        contact_phone=contact.phone,
        note=note,
    )
