from calibrations.models.job import Job, Remark, Sheet
from calibrations.models.settings import ProcedureSettings

__all__ = ["Job", "ProcedureSettings", "Remark", "Sheet"]
