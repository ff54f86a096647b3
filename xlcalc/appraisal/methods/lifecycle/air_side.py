"""The rows and the air flow that suit an area best, within the limits of speed, pressure and length."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcalc.appraisal.methods.lifecycle.economics import Heat, savings
from xlcalc.appraisal.methods.lifecycle.hourly import HourlyDryer, dryer_of
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.arrays import FloatArray, Numeric, floats
from xlcalc.roots import nearest_root
from xlcalc.solar.collector import LEAST_SUCTION, TranspiredPlate

LARGEST_AREA = 1e6  # m²
_SLOWEST = 0.03  # of the most air that the rows may carry
# A transpired plate loses no heat in short rows, and ducts are not priced, so each module would get its own.
_SHORT_ROWS = 0.01  # of the heat's worth, charged to rows of one module
_LENGTHS, _FLOWS, _ROUNDS = np.linspace(-1, 1, 7), np.linspace(-1, 1, 5), 3


@dataclass(frozen=True)
class Designer:
    dryer: Dryer

    @cached_property
    def module_area(self) -> float:
        return float(self.dryer.values["module_length"] * self.dryer.values["module_width"])

    def modules_in(self, area: Numeric) -> FloatArray:
        return np.maximum(np.ceil(area / self.module_area - 0.01), 1)

    def least_flow(self, area: Numeric) -> FloatArray:
        """Return the kg/s below which the collector's model does not hold."""
        return floats(area) * (LEAST_SUCTION if isinstance(self.dryer.collector, TranspiredPlate) else 0.0)

    def starved(self, layout: Layout) -> FloatArray:
        """Return the share by which a layout wants more air for its model to hold. One module cannot be made less."""
        short = np.maximum(self.least_flow(layout.area) / layout.flow - 1 - 1e-9, 0.0)
        return np.where(self.modules_in(layout.area) > 1, short, 0.0)

    def overrun(self, layout: Layout) -> dict[str, FloatArray]:
        """Return the speed, pressure drop and row length, and the rows, each over the most that is allowed."""
        values, (speed, drop) = self.dryer.values, self.dryer.air_side(layout)
        longest = np.ceil(self.modules_in(layout.area) / layout.rows) * values["module_length"]
        return {
            "max_air_speed": speed / values["max_air_speed"],
            "max_pressure_drop": drop / values["max_pressure_drop"],
            "max_row_length": longest / max(values["max_row_length"], values["module_length"]),
            "parallel_rows": layout.rows / self.modules_in(layout.area),
        }

    def excess(self, layout: Layout) -> FloatArray:
        """Return 0 for a layout within every limit, and else how far it is beyond them."""
        beyond = (np.maximum(share - 1 - 1e-9, 0.0) for share in self.overrun(layout).values())
        return sum(beyond, self.starved(layout))

    @cached_property
    def _worth(self) -> tuple[float, float]:
        """The savings from one more MJ of solar heat a year, and from one more kWh for the fan."""
        load, dried = self.dryer.load.sum(), (self.dryer.wet_mass - self.dryer.water).sum()
        base, heat, fan = savings(self.dryer.values, Heat(0.0, load, floats([0, load, 0]), dried, floats([0, 0, load])))
        # Where heat is worth nothing, the layout that gives most of it is still the one to show.
        return max((heat - base) / load, 1e-9), min((fan - base) / load, 0.0)

    def _most_flow(self, area: FloatArray, rows: FloatArray) -> FloatArray:
        assert isinstance(self.dryer, HourlyDryer)
        values, most = self.dryer.values, self.dryer.air_flow.max()
        if values["collector_flow"] is not None:
            return np.minimum(values["collector_flow"], most) + 0 * rows
        length = area / (rows * values["module_width"])
        each = self.dryer.channel.most_flow(length, values["max_air_speed"], values["max_pressure_drop"])
        return np.minimum(rows * each, most)

    def layout(self, area: Numeric) -> Layout:
        """Return the best layout of each area. The user's own flow and rows are kept.

        A grid of row lengths and flows is tried, and then finer ones around its best point.
        """
        dryer, values = self.dryer, self.dryer.values
        if not isinstance(dryer, HourlyDryer):
            return dryer.as_given(area)
        areas = floats(area).reshape(-1, 1, 1)
        modules, (heat_worth, fan_worth) = self.modules_in(areas), self._worth
        transpired = isinstance(dryer.collector, TranspiredPlate)
        longest = max(values["max_row_length"] // values["module_length"], 1)
        fewest = np.ceil(modules / longest)
        lengths = _LENGTHS[:, None] if values["parallel_rows"] is None else np.zeros((1, 1))
        # Air that costs nothing to move is never worth holding back.
        if values["collector_flow"] is None and fan_worth:
            flows, flow_step = _FLOWS, -np.log(_SLOWEST) / 2
        else:
            flows, flow_step = np.zeros(1), 0.0
        rows_step = np.log(modules / fewest) / 2
        rows_at, flow_at = np.log(fewest) + rows_step, np.zeros_like(areas) - flow_step
        for _ in range(_ROUNDS + 1 if lengths.size + flows.size > 2 else 1):
            counts = np.clip(np.exp(rows_at + rows_step * lengths), fewest, modules)
            rows = counts.round() if values["parallel_rows"] is None else np.full_like(counts, values["parallel_rows"])
            most = self._most_flow(areas, rows)
            shares = np.minimum(np.maximum(np.exp(flow_at + flow_step * flows), self.least_flow(areas) / most), 1.0)
            trial = Layout(areas, most * shares, rows)
            score = heat_worth * dryer.solar(trial, dryer.performance(trial, passes=1)).sum(axis=-1)
            if transpired:
                score = score * (1 - _SHORT_ROWS * rows / modules)
            if fan_worth:
                score = score + fan_worth * dryer.costed_fan_energy(trial)
            if values["collector_flow"] is not None or transpired:
                excess = self.excess(trial)
                score = np.where(excess > excess.min(axis=(1, 2), keepdims=True), -np.inf, score)
            best = (
                np.arange(len(areas)),
                *np.unravel_index(score.reshape(len(areas), -1).argmax(axis=1), score.shape[1:]),
            )
            counts, rows, shares, flow = (
                np.broadcast_to(each, score.shape)[best] for each in (counts, rows, shares, trial.flow)
            )
            rows_at, flow_at = np.log(counts)[:, None, None], np.log(shares)[:, None, None]
            rows_step, flow_step = rows_step / 3, flow_step / 2.5
        return Layout(floats(area), flow.reshape(np.shape(area)), rows.reshape(np.shape(area)))

    def fraction(self, area: Numeric) -> FloatArray:
        return self.dryer.solar(self.layout(area)).sum(axis=-1) / self.dryer.load.sum(axis=-1)

    def area_for(self, target: float) -> float | None:
        """Return the least area [m²] that reaches a yearly solar fraction, or None if the model has none."""
        area = self._area_for(target)
        if area is None or (self.least_flow(area) > 0 and self.starved(self.layout(area)) > 0):
            return None
        return area

    def _area_for(self, target: float) -> float | None:
        trials, target = np.concatenate([[1e-9], np.geomspace(0.1, LARGEST_AREA, 36)]), min(target, 1 - 1e-9)
        if not isinstance(self.dryer, HourlyDryer):
            return nearest_root(lambda area: self.fraction(area) - target, trials, 0.0)
        for _ in range(3):  # the rows change by steps, so this is no smooth function
            fractions = self.fraction(trials)
            if fractions.max() < target:
                return None
            first = max(int(np.argmax(fractions >= target)), 1)
            ends, reached = trials[first - 1 : first + 1], fractions[first - 1 : first + 1]
            trials = np.linspace(ends[0], ends[1], 17)
        return float(np.interp(target, reached, ends))

    def best_slope(self, layout: Layout) -> float:
        """Return the whole slope that gives the most useful heat; of equals, the nearest to the present one."""
        slopes = np.arange(91.0)
        heat = dryer_of(self.dryer.values | {"collector_slope": slopes}).solar(layout).sum(axis=-1)
        best = slopes[heat >= heat.max() * (1 - 1e-12)]
        return float(best[np.argmin(np.abs(best - self.dryer.values["collector_slope"]))])
