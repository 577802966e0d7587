"""Ballast in place of weights (6.2.2). Other procedures use it too, so it is defined in `common`."""

from ..common.substitution import Ballast, Step

__all__ = ["Ballast", "Step"]
