"""The independent tools that results are checked against. Not all have wheels everywhere, so each may be missing."""

import importlib
import os

import pytest


class _Missing:
    """Skips the test that first uses it, so that the rest of its file still runs."""

    def __init__(self, name):
        self._name = name

    def __getattr__(self, attribute):
        if attribute.startswith("_") and attribute != "__file__":  # pytest looks over every global of a test file
            raise AttributeError(attribute)
        pytest.skip(f'{self._name} is not installed: pip install -e ".[oracles]"')


def _oracle(name):
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError:
        if os.environ.get("XLCALC_REQUIRE_ORACLES"):
            raise
        return _Missing(name)


ironcalc, psychrolib, pvlib = map(_oracle, ("ironcalc", "psychrolib", "pvlib"))
if not isinstance(psychrolib, _Missing):
    psychrolib.SetUnitSystem(psychrolib.SI)
