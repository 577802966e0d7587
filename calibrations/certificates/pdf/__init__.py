"""HTML to a signed PDF/A-3. Plain Python: nothing here needs Django."""

from calibrations.certificates.pdf.client import RenderingError, render
from calibrations.certificates.pdf.order import Attachment, Font, Order

__all__ = ["Attachment", "Font", "Order", "RenderingError", "render"]
