"""The area sweep: every whole number of modules, until the savings have clearly peaked."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlcalc.appraisal.methods.lifecycle.economics import Heat, savings
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer
from xlcalc.appraisal.sensitivity import Model, break_even
from xlcalc.arrays import FloatArray, Numeric, with_last_axis

SHOWN_ROWS = 50
_MAX_MODULES = 65_536
_FIRST_BLOCK = 128
_NEGLIGIBLE = 0.01  # of the first module's heat, in the published stopping rule


@dataclass(frozen=True)
class Sweep:
    """What the sweep found, in modules."""

    dryer: Dryer
    module_area: float
    #: A year's heat and the savings for 1, 2, … modules.
    heat: Heat
    savings: FloatArray
    #: Where the paper's program would stop: a month's load is fully met, or a module adds almost nothing.
    stop: int | None

    @property
    def best(self) -> int:
        return int(np.argmax(self.savings)) + 1

    @property
    def best_savings(self) -> float:
        return float(self.savings.max())

    @property
    def still_rising(self) -> bool:
        return self.best >= 0.9 * _MAX_MODULES

    def table(self, chosen: int) -> dict[str, Any]:
        """Return evenly spread rows of the sweep, the best, the chosen and the stopping point among them."""
        marked = {self.best, chosen} | ({self.stop} if self.stop and self.stop <= 3 * max(self.best, chosen) else set())
        top = max(round(1.5 * self.best), round(1.1 * max(marked)), SHOWN_ROWS)
        modules = np.linspace(1, top, SHOWN_ROWS).round()
        taken: set[int] = set()
        for count in sorted(marked, key=lambda each: each not in modules):  # those that have a row claim it first
            nearest = next(row for row in np.argsort(np.abs(modules - count), kind="stable") if row not in taken)
            modules[nearest] = count
            taken.add(nearest)
        counts = np.sort(modules).astype(int)
        area, load = counts * self.module_area, self.dryer.load.sum()
        if top <= self.savings.size:
            solar, saved = self.heat.solar[counts - 1], self.savings[counts - 1]
        else:
            heat = Heat.of(self.dryer, area, self.dryer.solar(area))
            solar, saved = heat.solar, savings(self.dryer.values, heat)
        return {
            "modules": counts,
            "area": area,
            "solar": solar,
            "solar_fraction": solar / load,
            "life_cycle_savings": saved,
        }


def _stopping_point(dryer: Dryer, solar: FloatArray) -> int | None:
    met = ((solar >= dryer.load) & (dryer.load > 0)).any(axis=-1)
    added = np.diff(solar.sum(axis=-1), prepend=0.0)
    stops = np.flatnonzero(met | (added < _NEGLIGIBLE * added[0]))
    return int(stops[0]) + 1 if stops.size else None


def _up_to(dryer: Dryer, count: int) -> Sweep:
    module_area = dryer.values["module_length"] * dryer.values["module_width"]
    area = np.arange(1, count + 1) * module_area
    solar = dryer.solar(area)
    heat = Heat.of(dryer, area, solar)
    return Sweep(dryer, module_area, heat, savings(dryer.values, heat), _stopping_point(dryer, solar))


def _has_peaked(saved: FloatArray) -> bool:
    """Each module adds less heat than the last, so savings that have begun to fall do not rise again."""
    return bool(np.argmax(saved) < 0.9 * saved.size or saved.size >= _MAX_MODULES)


def sweep(dryer: Dryer) -> Sweep:
    """Find the number of modules with the greatest life-cycle savings."""
    found = _up_to(dryer, _FIRST_BLOCK)
    sunny = found.heat.solar.any()
    while not _has_peaked(found.savings) or (sunny and not found.stop and found.savings.size < _MAX_MODULES):
        found = _up_to(dryer, 2 * found.savings.size)
    return found


def break_even_at_any_area(swept: Sweep, name: str) -> float | None:
    """Return the price or cost at which even the best area for it saves nothing."""
    values = swept.dryer.values

    def by_area(value: Numeric) -> FloatArray:
        return savings(values | {name: with_last_axis(value)}, swept.heat)

    root = break_even(Model(SCHEMA, values, lambda changed: by_area(changed[name]).max(axis=-1)), name)
    if root is None or _has_peaked(by_area(root)):
        return root
    return break_even_at_any_area(_up_to(swept.dryer, 2 * swept.savings.size), name)
