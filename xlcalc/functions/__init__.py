"""The worksheet functions. Each is declared once; Python, the add-in, the LAMBDAs and the docs all read `REGISTRY`."""

from xlcalc.functions import capacity, drying, loans, money, simulation  # noqa: F401  (they fill the registry)
from xlcalc.functions.registry import REGISTRY

__all__ = ["REGISTRY"]
