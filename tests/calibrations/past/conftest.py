from tests.calibrations.certificates.conftest import unprinted  # noqa: F401
