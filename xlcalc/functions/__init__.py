"""The worksheet functions. Each is declared once; Python, the add-in, the LAMBDAs and the docs all read `REGISTRY`."""

from xlcalc.functions import capacity, drying, money, simulation  # noqa: F401  (importing them fills the registry)
from xlcalc.functions.registry import REGISTRY

__all__ = ["REGISTRY"]
