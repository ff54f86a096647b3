"""The appraisal methods. A module here that defines METHOD is found by its name."""

import importlib
import pkgutil
from functools import cache
from pathlib import Path

from xlcalc.appraisal.core.method import Method
from xlcalc.files import PathLike
from xlcalc.inputs.text import known_name

DEFAULT = "lifecycle"


@cache
def method_names() -> tuple[str, ...]:
    """Return the default first."""
    names = (module.name for module in pkgutil.iter_modules(__path__))
    return tuple(sorted(names, key=lambda name: (name != DEFAULT, name)))


def is_built_in(template: PathLike | None) -> bool:
    """Tell a template's name from the path of the user's own."""
    return template is None or (not Path(template).suffix and len(Path(template).parts) == 1)


def get_method(name: str) -> Method:
    return importlib.import_module(f"{__name__}.{known_name(name, method_names(), 'template')}").METHOD
