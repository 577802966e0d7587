from tests.calibrations.certificates.conftest import job

__all__ = ["job"]
