from tests.calibrations.certificates.conftest import job, unprinted

__all__ = ["job", "unprinted"]
