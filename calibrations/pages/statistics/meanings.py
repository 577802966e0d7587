"""What each figure counts, for the page and the workbook."""

from weighlab.text import _

MEANINGS = {
    _("Certificates"): _(
        "Calibration and verification certificates, notices and inspection reports that were issued in the "
        "period, and are neither withdrawn nor replaced. An amendment counts once, on the day when the work "
        "was first issued. Earlier certificates, and those brought back after a restore, are not counted."
    ),
    _("Pass rate as found"): _(
        "The verifications that passed before any adjustment, among those that were judged as found. One "
        "whose tests were cut short for an adjustment, with nothing failed, was not judged. Calibrations and "
        "in-service inspections are in neither pass rate."
    ),
    _("Pass rate after adjustment"): _(
        "The verifications that ended in a verification certificate, adjusted or not, among all "
        "verifications. A new job after a repair is another verification."
    ),
    _("Commonest failed items"): _(
        "The verifications and in-service inspections in which the item failed, before or after an "
        "adjustment. One with several failed items counts under each."
    ),
    _("Days from order to issue"): _(
        "Calendar days from the order's date of receipt to the first issue of the certificate."
    ),
    _("Compulsory instruments in date"): _(
        "The instruments whose verification is valid today, whoever made it, among those in use that are "
        "marked for compulsory verification. The period has no bearing on this."
    ),
    _("Districts, customers and technicians"): _(
        "The district is the customer's, as the registry has it today. Merged customers count as one. The "
        "technician is the one whose name is on the certificate."
    ),
}
