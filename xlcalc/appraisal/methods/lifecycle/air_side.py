"""The rows and the air flow that suit an area best, within the limits of speed, pressure and length."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlcalc.appraisal.methods.lifecycle.economics import Heat, savings
from xlcalc.appraisal.methods.lifecycle.hourly import HourlyDryer
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.arrays import MJ_PER_KWH, FloatArray, Numeric, floats
from xlcalc.inputs.schema import Values
from xlcalc.roots import nearest_root
from xlcalc.solar.collector import LEAST_SUCTION, TranspiredPlate

_NO_AREA, LARGEST_AREA = 1e-9, 1e6  # m²
_TRIALS = np.append(_NO_AREA, np.geomspace(0.1, LARGEST_AREA, 36))
_AREA_PRECISION = 0.002  # of an area, within which its fraction is interpolated
_SLOWEST = 0.03  # of the most air that the rows may carry
# A transpired plate loses no heat in short rows, and ducts are not priced, so each module would get its own.
_SHORT_ROWS = 0.01  # of the heat's worth, charged to rows of one module
_CHEAPEST_HEAT = 0.01  # of the price of electricity: no array is designed for heat that is worth less
_LENGTHS, _FLOWS, _ROUNDS = np.linspace(-1, 1, 7), np.linspace(-1, 1, 5), 3


@dataclass(frozen=True)
class Designer:
    dryer: Dryer
    #: Prices to design for, in place of the dryer's own.
    prices: Values = field(default_factory=dict)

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
        trials = Heat(0.0, load, floats([0, load, 0]), dried, floats([0, 0, load]))
        base, heat, fan = savings(self.dryer.values | self.prices, trials)
        fan_worth = min((fan - base) / load, 0.0)
        # Where heat is worth nothing, a layout that gives plenty of it is still the one to show.
        return max((heat - base) / load, -_CHEAPEST_HEAT * fan_worth / MJ_PER_KWH, 1e-9), fan_worth

    def _most_flow(self, area: FloatArray, rows: FloatArray) -> FloatArray:
        assert isinstance(self.dryer, HourlyDryer)
        values, most = self.dryer.values, self.dryer.air_flow.max()
        if values["collector_flow"] is not None:
            return np.minimum(values["collector_flow"], most) + 0 * rows
        length = area / (rows * values["module_width"])
        each = self.dryer.channel.most_flow(length, values["max_air_speed"], values["max_pressure_drop"])
        return np.minimum(rows * each, most)

    def _score(self, trial: Layout) -> FloatArray:
        """Return the part of the savings that the rows and the flow decide."""
        dryer, (heat_worth, fan_worth) = self.dryer, self._worth
        score = heat_worth * dryer.solar(trial, dryer.performance(trial, passes=1)).sum(axis=-1)
        if isinstance(dryer.collector, TranspiredPlate):
            score *= 1 - _SHORT_ROWS * trial.rows / self.modules_in(trial.area)
        return score + fan_worth * dryer.costed_fan_energy(trial) if fan_worth else score

    def _best_of(self, grid: Layout) -> tuple[NDArray[np.intp], ...]:
        """Return the place of each area's best layout, in a grid whose axes are areas, rows and flows."""
        area, flow, rows = grid
        # Rounding to whole rows and holding the flow to its limits make many of the points alike.
        worth_trying = np.ones(flow.shape, dtype=bool)
        worth_trying[:, 1:] = rows[:, 1:] != rows[:, :-1]
        worth_trying[:, :, 1:] &= flow[:, :, 1:] != flow[:, :, :-1]
        if self.dryer.values["collector_flow"] is not None or isinstance(self.dryer.collector, TranspiredPlate):
            excess = self.excess(grid)
            worth_trying &= excess == excess.min(axis=(1, 2), keepdims=True)
        score = np.full(flow.shape, -np.inf)
        at = np.nonzero(worth_trying)
        score[at] = self._score(Layout(area[at[0], 0, 0], flow[at], rows[at[0], at[1], 0]))
        return np.arange(len(score)), *np.divmod(score.reshape(len(score), -1).argmax(axis=1), score.shape[2])

    def layout(self, area: Numeric) -> Layout:
        """Return the best layout of each area. The user's own flow and rows are kept.

        A grid of row lengths and flows is tried, and then finer ones around its best point.
        """
        values = self.dryer.values
        if not isinstance(self.dryer, HourlyDryer):
            return self.dryer.as_given(area)
        areas = floats(area).reshape(-1, 1, 1)
        modules, least = self.modules_in(areas), self.least_flow(areas)
        fewest = np.ceil(modules / max(values["max_row_length"] // values["module_length"], 1))
        lengths = _LENGTHS[:, None] if values["parallel_rows"] is None else np.zeros((1, 1))
        # Air that costs nothing to move is never worth holding back.
        if values["collector_flow"] is None and self._worth[1]:
            flows, flow_step = _FLOWS, -np.log(_SLOWEST) / 2
        else:
            flows, flow_step = np.zeros(1), 0.0
        rows_step = np.log(modules / fewest) / 2
        rows_at, flow_at = np.log(fewest) + rows_step, np.zeros_like(areas) - flow_step
        for _ in range(_ROUNDS + 1 if lengths.size + flows.size > 2 else 1):
            counts = np.minimum(np.maximum(np.exp(rows_at + rows_step * lengths), fewest), modules)
            rows = counts.round() if values["parallel_rows"] is None else np.full_like(counts, values["parallel_rows"])
            most = self._most_flow(areas, rows)
            shares = np.minimum(np.maximum(np.exp(flow_at + flow_step * flows), least / most), 1.0)
            flow = most * shares
            best = self._best_of(Layout(areas, flow, rows))
            rows_at, flow_at = np.log(counts[best[:2]])[:, None], np.log(shares[best])[:, None, None]
            rows_step, flow_step = rows_step / 3, flow_step / 2.5
        return Layout(floats(area), flow[best].reshape(np.shape(area)), rows[best[:2]].reshape(np.shape(area)))

    def fraction(self, area: Numeric) -> FloatArray:
        return self.dryer.fraction(self.layout(area))

    def most_fraction(self) -> float:
        """Return the greatest yearly solar fraction, among the areas at which the collector's model holds."""
        areas = _TRIALS
        for _ in range(3):
            last = int(np.flatnonzero(self.starved(self.layout(areas)) == 0)[-1])
            areas = np.linspace(areas[last], areas[min(last + 1, areas.size - 1)], 17)
        return float(self.fraction(areas[0]))

    def area_for(self, target: float, known: tuple[FloatArray, FloatArray] | None = None) -> float | None:
        """Return the least area [m²] that reaches a yearly solar fraction, or None if the model has none.

        `known` is ascending areas, up to the largest, with their fractions. It saves trying them again.
        """
        target = min(target, 1 - 1e-9)
        if isinstance(self.dryer, HourlyDryer):
            area = self._first_to_reach(target, *(known or (_TRIALS, self.fraction(_TRIALS))))
        else:
            area = nearest_root(lambda area: self.fraction(area) - target, _TRIALS, 0.0)
        if area is None or (self.least_flow(area) > 0 and self.starved(self.layout(area)) > 0):
            return None
        return area

    def _first_to_reach(self, target: float, areas: FloatArray, fractions: FloatArray) -> float | None:
        """The rows change by steps, so this is no smooth function, and is searched by finer and finer grids."""
        if fractions.max() < target:
            return None
        areas, fractions = np.append(_NO_AREA, areas), np.append(0.0, fractions)
        while True:
            first = int(np.argmax(fractions >= target))
            ends, reached = areas[first - 1 : first + 1], fractions[first - 1 : first + 1]
            if ends[1] - ends[0] <= _AREA_PRECISION * ends[1]:
                return float(np.interp(target, reached, ends))
            areas = np.linspace(ends[0], ends[1], 35)
            fractions = np.concatenate([reached[:1], self.fraction(areas[1:-1]), reached[1:]])

    def best_slope(self, layout: Layout) -> float:
        """Return the whole slope that gives the most useful heat; of equals, the nearest to the present one."""
        slopes = np.arange(91.0)
        heat = self.dryer.varied(self.dryer.values | {"collector_slope": slopes}).solar(layout).sum(axis=-1)
        best = slopes[heat >= heat.max() * (1 - 1e-12)]
        return float(best[np.argmin(np.abs(best - self.dryer.values["collector_slope"]))])
