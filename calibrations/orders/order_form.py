"""The order as a form for the customer to sign."""

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation

from calibrations import pdf
from calibrations.controlled_forms.printed import form_numbers
from calibrations.documents.rendering import STYLESHEET
from calibrations.lab_settings import artwork
from calibrations.models import Job, Order
from calibrations.orders.items import statement_of
from calibrations.orders.progress import lines_of
from weighlab.models import Lab
from weighlab.text import CHINESE, InputError, _

_STYLESHEETS = (STYLESHEET, settings.ASSET_DIR / "static/calibrations/orders/print.css")


def order_form_pdf(order: Order) -> bytes:
    """In Chinese and English, as a certificate is. What is not known yet is left to be written in."""
    if order.state not in Order.LIVE:
        raise InputError(_("An order that was declined or cancelled has no form to sign."))
    lines = [
        line
        for line in lines_of(order)
        if line.item and not (line.job and line.job.state == Job.State.CANCELLED)
    ]
    statements = (statement_of(line.item) for line in lines if line.item)
    rules = {each.rule: each for each in statements if each.rule}
    context = {"order": order, "lab": Lab.current(), "lines": lines, "rules": rules.values(), "issue": None}
    context["form_number"] = form_numbers().get("order", "")
    with translation.override(CHINESE):
        html = render_to_string("calibrations/orders/print.html", context)
    return pdf.render(pdf.Order(html, _STYLESHEETS), artwork.current_font())
