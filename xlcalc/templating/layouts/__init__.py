"""One module a method, under the method's name. Those that start with _ are shared by several.

Each defines `draw(builder)`, and `TABLES`: those of its tables whose formulas mirror a table of the results.
"""

import importlib
from types import ModuleType

from xlcalc.appraisal.core.method import Method


def layout_of(method: Method) -> ModuleType:
    return importlib.import_module(f"{__name__}.{method.name}")
