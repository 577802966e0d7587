from calibrations.models.job import Job, Remark, Sheet
from calibrations.models.order import Order, OrderItem, OrderMail
from calibrations.models.settings import ProcedureSettings

__all__ = ["Job", "Order", "OrderItem", "OrderMail", "ProcedureSettings", "Remark", "Sheet"]
