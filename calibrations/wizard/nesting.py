"""The wizard's name for `weighlab.nesting`."""

from weighlab.nesting import get, leaves, put, upwards, with_lists

__all__ = ["get", "leaves", "put", "upwards", "with_lists"]
