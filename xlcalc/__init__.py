"""xlcalc: does a solar dryer pay, and how large should it be?

The names in `__all__` are the whole public interface. The modules beneath them may change between releases.
"""

import importlib
from typing import TYPE_CHECKING, Any

from xlcalc.errors import InputError, NoAnswerError, XlcalcError

if TYPE_CHECKING:
    from xlcalc.api import appraise, compare
    from xlcalc.appraisal.core.method import Result
    from xlcalc.batch import run_batch
    from xlcalc.functions.capacity import dryer_capacity
    from xlcalc.functions.drying import (
        airflow_required,
        collector_area,
        dried_mass,
        energy_required,
        equilibrium_moisture,
        fuel_required,
        water_removed,
    )
    from xlcalc.functions.loans import effective_rate, loan_instalment
    from xlcalc.functions.money import (
        bcr,
        crf,
        drying_cost,
        dscr,
        fixed_cost,
        irr,
        irrs,
        npv,
        payback,
        payout,
        present_worth,
        pwf,
        unacost,
    )
    from xlcalc.functions.simulation import area_for_fraction, optimal_area, site_climate, solar_fraction, solar_savings

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "NoAnswerError",
    "Result",
    "XlcalcError",
    "airflow_required",
    "appraise",
    "area_for_fraction",
    "bcr",
    "collector_area",
    "compare",
    "crf",
    "dried_mass",
    "dryer_capacity",
    "drying_cost",
    "dscr",
    "effective_rate",
    "energy_required",
    "equilibrium_moisture",
    "fixed_cost",
    "fuel_required",
    "irr",
    "irrs",
    "loan_instalment",
    "npv",
    "optimal_area",
    "payback",
    "payout",
    "present_worth",
    "pwf",
    "run_batch",
    "site_climate",
    "solar_fraction",
    "solar_savings",
    "unacost",
    "water_removed",
]

# Each name is loaded on first use. So a formula in Excel does not wait for the workbook machinery, and a command can
# set numpy's threads before numpy starts them. The names that are not listed here are worksheet functions.
_HOMES = {
    "appraise": "xlcalc.api",
    "compare": "xlcalc.api",
    "Result": "xlcalc.appraisal.core.method",
    "run_batch": "xlcalc.batch",
}


def _load(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    from xlcalc.functions import REGISTRY

    return next(function.call for function in REGISTRY.values() if function.call.__name__ == name)


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'xlcalc' has no attribute '{name}'")
    globals()[name] = found = _load(name)
    return found


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
