"""The area sweep: the whole number of modules with the greatest savings, each in its best layout."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlcalc.appraisal.methods.lifecycle.air_side import LARGEST_AREA, Designer
from xlcalc.appraisal.methods.lifecycle.economics import Heat, project_worth, savings
from xlcalc.appraisal.methods.lifecycle.hourly import HourlyDryer
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.simulation import Layout
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide, with_last_axis

SHOWN_ROWS = 50
_MAX_MODULES = 65_536  # in the published method, which tries every one
_FIRST_BLOCK = 128
_NEGLIGIBLE = 0.01  # of the first module's heat, in the published stopping rule
_TRIED_AT_ONCE = 15


def _whole(counts: Numeric, without: Numeric = ()) -> FloatArray:
    """Return counts rounded, in order, and each once. numpy's own way loads its masked arrays, which is slow."""
    return floats(sorted(set(floats(counts).round().tolist()).difference(floats(without).tolist())))


@dataclass(frozen=True)
class Sweep:
    """The numbers of modules tried, in order, with what each gives."""

    designer: Designer
    modules: FloatArray
    solar: FloatArray  # MJ, by month
    flow: FloatArray
    rows: FloatArray
    fan: FloatArray  # kWh a year that the savings bear
    buildable: FloatArray

    @classmethod
    def of(cls, designer: Designer, modules: FloatArray) -> "Sweep":
        dryer = designer.dryer
        layout = designer.layout(modules * designer.module_area)
        # The published method has no limits of speed or pressure.
        buildable = (designer.excess(layout) if isinstance(dryer, HourlyDryer) else designer.starved(layout)) == 0
        each = np.broadcast_arrays(modules, layout.flow, layout.rows, dryer.costed_fan_energy(layout), buildable)
        return cls(designer, modules, dryer.solar(layout), *each[1:])

    def with_more(self, modules: Numeric) -> "Sweep":
        new = _whole(modules, without=self.modules)
        if not new.size:
            return self
        more = Sweep.of(self.designer, new)
        order = np.argsort(np.concatenate([self.modules, new]))
        names = ("modules", "solar", "flow", "rows", "fan", "buildable")
        return Sweep(
            self.designer, *(np.concatenate([getattr(self, name), getattr(more, name)])[order] for name in names)
        )

    @cached_property
    def heat(self) -> Heat:
        return Heat.of(self.designer.dryer, self.modules * self.designer.module_area, self.solar, self.fan)

    @cached_property
    def savings(self) -> FloatArray:
        return savings(self.designer.dryer.values, self.heat)

    @property
    def fractions(self) -> tuple[FloatArray, FloatArray]:
        """The areas, and the solar fraction of each."""
        return self.heat.area, self.heat.solar / self.heat.load

    def ranked(self, saved: FloatArray) -> FloatArray:
        """Rule out the layouts that break a limit, unless all do."""
        return np.where(np.logical_or(self.buildable, not self.buildable.any()), saved, -np.inf)

    @property
    def place(self) -> int:
        return int(np.argmax(self.ranked(self.savings)))

    @property
    def best(self) -> int:
        return int(self.modules[self.place])

    @property
    def best_savings(self) -> float:
        return float(self.savings[self.place])

    @property
    def best_layout(self) -> Layout:
        return Layout(*(float(each[self.place]) for each in (self.heat.area, self.flow, self.rows)))

    @property
    def tries_every_count(self) -> bool:
        return not isinstance(self.designer.dryer, HourlyDryer)

    @property
    def still_rising(self) -> bool:
        return self.best >= 0.9 * (_MAX_MODULES if self.tries_every_count else self.modules[-1])

    @cached_property
    def stop(self) -> int | None:
        """Where the paper's program would stop: a month's load is fully met, or a module adds almost nothing."""
        if not self.tries_every_count:
            return None
        load, added = self.designer.dryer.load, np.diff(self.heat.solar, prepend=0.0)
        stops = np.flatnonzero(((self.solar >= load) & (load > 0)).any(axis=-1) | (added < _NEGLIGIBLE * added[0]))
        return int(self.modules[stops[0]]) if stops.size else None

    def shown(self, chosen: int) -> FloatArray:
        """Return evenly spread numbers of modules, the best, the chosen and the stopping point among them."""
        marked = {self.best, chosen} | ({self.stop} if self.stop and self.stop <= 3 * max(self.best, chosen) else set())
        top = max(round(1.5 * self.best), round(1.1 * max(marked)), SHOWN_ROWS)
        modules = np.linspace(1, top, SHOWN_ROWS).round()
        taken: set[int] = set()
        for count in sorted(marked, key=lambda each: each not in modules):  # those that have a row claim it first
            nearest = next(row for row in np.argsort(np.abs(modules - count), kind="stable") if row not in taken)
            modules[nearest] = count
            taken.add(nearest)
        return np.sort(modules)

    def table(self, chosen: int) -> dict[str, Any]:
        counts = self.shown(chosen)
        whole = self.with_more(counts)
        at = np.searchsorted(whole.modules, counts)
        return {
            "modules": counts.astype(int),
            "area": whole.heat.area[at],
            "rows": whole.rows[at].astype(int),
            "collector_flow": whole.flow[at],
            "fan_energy": whole.fan[at],
            "buildable": np.where(whole.ranked(whole.savings)[at] > -np.inf, "yes", "no"),
            "solar": whole.heat.solar[at],
            "solar_fraction": whole.heat.solar[at] / whole.heat.load,
            "life_cycle_savings": whole.savings[at],
            "project_npv": project_worth(self.designer.dryer.values, whole.heat)[at],
        }


def _has_peaked(saved: FloatArray) -> bool:
    """Each module adds less heat than the last, so savings that have begun to fall do not rise again."""
    return bool(np.argmax(saved) < 0.9 * saved.size or saved.size >= _MAX_MODULES)


def _doubled(swept: Sweep) -> Sweep:
    return swept.with_more(np.arange(1.0, 2 * swept.modules.size + 1))


def _every_count(designer: Designer) -> Sweep:
    found = Sweep.of(designer, np.arange(1.0, _FIRST_BLOCK + 1))
    sunny = found.solar.any()
    while not _has_peaked(found.savings) or (sunny and not found.stop and found.modules.size < _MAX_MODULES):
        found = _doubled(found)
    return found


def closed_in(found: Sweep, saved: Callable[[Sweep], FloatArray]) -> Sweep:
    """Try more counts around the best, until both its neighbours have been tried."""
    while True:
        place = int(np.argmax(found.ranked(saved(found))))
        low, high = found.modules[max(place - 1, 0)], found.modules[min(place + 1, found.modules.size - 1)]
        finer = found.with_more(
            np.append(
                np.linspace(low, high, _TRIED_AT_ONCE), np.clip(found.modules[place] + np.array([-1, 1]), low, high)
            )
        )
        if finer is found:
            return found
        found = finer


def sweep(designer: Designer) -> Sweep:
    """Find the number of modules with the greatest life-cycle savings."""
    if not isinstance(designer.dryer, HourlyDryer):
        return _every_count(designer)
    most, rows = LARGEST_AREA // designer.module_area, designer.dryer.values["parallel_rows"] or 1
    found = Sweep.of(designer, _whole([*np.geomspace(1, most, 22), rows]))
    found = closed_in(found, lambda each: each.savings)
    # Whole rows make the savings a little uneven, so one of the table's lines may do better still.
    return closed_in(found.with_more(found.shown(found.best)), lambda each: each.savings)


def _first_and_last_to_break_even(found: Sweep, name: str) -> tuple[float, float]:
    """Return the least and the greatest of the areas' own break-even prices, taking each one's savings as a line."""
    values = found.designer.dryer.values
    price = values[name] or 1.0
    free, paid = savings(values | {name: floats([[0], [price]])}, found.heat)
    roots = price * safe_divide(free, free - paid)[found.ranked(free) > -np.inf]
    return roots.min(), roots.max()


def break_even_at_any_area(swept: Sweep, name: str) -> float | None:
    """Return the price or cost at which even the best area for it saves nothing."""
    values = swept.designer.dryer.values

    def by_area(found: Sweep, value: Numeric) -> FloatArray:
        return found.ranked(savings(values | {name: with_last_axis(value)}, found.heat))

    def root_among(found: Sweep) -> float | None:
        model = Model(SCHEMA, values, lambda changed: by_area(found, changed[name]).max(axis=-1))
        return break_even(model, name, _first_and_last_to_break_even(found, name))

    root = root_among(swept)
    if root is None:
        return None
    if swept.tries_every_count:
        return root if _has_peaked(by_area(swept, root)) else break_even_at_any_area(_doubled(swept), name)
    tried = swept
    if name == "fuel_price" and values["electricity_price"] and values["backup_fuel_price"] is None:
        # Cheaper heat is worth less air, so the layouts are chosen again at that price.
        near = swept.modules[np.argmax(by_area(swept, root))] * np.geomspace(0.25, 4, 9)
        counts = _whole([1, *np.clip(near, 1, swept.modules[-1]), swept.modules[-1]])
        swept = Sweep.of(Designer(swept.designer.dryer, {name: root}), counts)
    finer = closed_in(swept, lambda found: by_area(found, root))
    return root if finer is tried else root_among(finer)
