"""What things cost and earn, whatever the dryer's size: by the year, by the kg, and so which work is worth doing.

Any single-valued input may be an array of scenarios. Months or years are along the last axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.groups.fuel import fuel_energy
from xlcalc.appraisal.methods.business.capacity import Wanted, water_share
from xlcalc.appraisal.methods.business.choices import EXPORTS, HEATED, PRICE_NAME, PRICED, crops_of
from xlcalc.appraisal.methods.business.tables import COSTS, INCOME, LINE_BASES, LINES
from xlcalc.arrays import FloatArray, Numeric, by_scenario, floats, safe_divide, with_last_axis
from xlcalc.inputs.schema import Values, table_rows

#: The first year at full output.
FULL_YEAR = 3
#: A margin below zero by less than this is rounding.
NO_MARGIN = -1e-12


class Unit(NamedTuple):
    """What a kg into the dryer gives and costs in each month, at the prices typed. Fuel is apart."""

    priced_mass: FloatArray
    sales: FloatArray
    raw_cost: FloatArray
    handling_cost: FloatArray  # labour, packaging and the other costs by the kg


@dataclass(frozen=True)
class Prices:
    values: Values

    @cached_property
    def year(self) -> FloatArray:
        return np.arange(self.values["years"] + 1)

    @property
    def of_today(self) -> bool:
        """Whether the prices typed are today's, and so have risen by year 1."""
        return self.values["price_base"] == "today"

    def growth(self, rate: Numeric) -> FloatArray:
        """Return each year's index of a price that rises at a rate."""
        return (1 + with_last_axis(rate)) ** (self.year if self.of_today else np.maximum(self.year - 1, 0))

    @cached_property
    def index(self) -> FloatArray:
        return self.growth(self.values["inflation"])

    @cached_property
    def sales_index(self) -> FloatArray:
        values = self.values
        if not EXPORTS.holds(values) or values["exchange_drift"] is None:
            return self.index
        return self.growth((1 + values["exchange_drift"]) * (1 + values["foreign_inflation"]) - 1)

    @cached_property
    def use(self) -> FloatArray:
        """Each year's output, as a share of a full year's."""
        first, second = (with_last_axis(self.values[f"{which}_year_use"]) for which in ("first", "second"))
        return first * (self.year == 1) + second * (self.year == 2) + (self.year >= FULL_YEAR)

    @cached_property
    def discount(self) -> FloatArray:
        return (1 + with_last_axis(self.values["discount_rate"])) ** -self.year

    def worth(self, yearly: Numeric) -> FloatArray:
        return np.sum(yearly * self.discount, axis=-1)

    def _lines(self, basis: str, kinds: Sequence[str]) -> list[tuple[Numeric, float | None, FloatArray]]:
        """Return each such line's amount or share, its own escalation, and the years in which it runs."""
        values = self.values
        found: list[tuple[Numeric, float | None, FloatArray]] = []
        for row in table_rows(values, LINES):
            if values["line_basis"][row] == LINE_BASES[basis] and values["line_kind"][row] in kinds:
                first, last = if_blank(values["line_first_year"][row], 1), values["line_last_year"][row]
                runs = (self.year >= first) & (self.year <= if_blank(last, values["years"]))
                varied = "own_income_factor" if values["line_kind"][row] in INCOME else "own_cost_factor"
                factor = by_scenario(values.get(varied, 1.0))
                if basis == "sales":
                    found.append((values["line_share"][row] * factor, 0.0, runs))
                else:
                    found.append((values["line_amount"][row] * factor, values["line_escalation"][row], runs))
        return found

    def own_rate(self, basis: str, kinds: Sequence[str]) -> FloatArray:
        """Return what the user's own lines come to in each year, for one of what they are counted by."""
        total = np.zeros(self.year.size)
        for amount, escalation, runs in self._lines(basis, kinds):
            total = total + amount * runs * (self.index if escalation is None else self.growth(escalation))
        return total

    def net_rate(self, basis: str) -> FloatArray:
        return self.own_rate(basis, INCOME) - self.own_rate(basis, COSTS)

    def typed_rate(self, basis: str, kinds: Sequence[str]) -> Numeric:
        """Return the same as typed, for the lines that run in the first full year."""
        year = min(FULL_YEAR, self.values["years"])
        return sum(amount for amount, _, runs in self._lines(basis, kinds) if runs[year])

    def _unit(self, prefix: str) -> Unit:
        values = self.values

        def given(name: str) -> FloatArray:
            return with_last_axis(values[name])

        def by_month(name: str) -> FloatArray:
            return floats(if_blank(values[f"{prefix}{name}_index"], 1.0))

        fresh, dried = 1 / (1 - given(f"{prefix}peeling_loss")), 1 - with_last_axis(water_share(values, prefix))
        way, handling, nothing = values["earns_by"], fresh * (given("labour_cost") + given("other_cost")), floats(0.0)
        if way not in PRICE_NAME:
            return Unit(dried, nothing, nothing, handling)
        price = given(prefix + PRICE_NAME[way]) * by_month("product_price")
        if way == "fee":
            return Unit(fresh, fresh * price, nothing, handling)
        if way == "gain":
            return Unit(dried, dried * price * (given("spoilage_avoided") + given("price_premium")), nothing, handling)
        sold = dried * (1 - given(f"{prefix}reject_loss"))
        raw = fresh * given(f"{prefix}raw_price") * by_month("raw_price")
        sales = sold * price * with_last_axis(if_blank(values["exchange_rate"], 1.0))
        return Unit(sold, sales, raw, handling + sold * given("packaging_cost"))

    @cached_property
    def units(self) -> dict[str, Unit]:
        return {prefix: self._unit(prefix) for prefix in crops_of(self.values)}

    @cached_property
    def fuel_per_water(self) -> FloatArray:
        """In the fuel's own unit, for a kg."""
        values = self.values
        if not HEATED.holds(values):
            return floats([0.0])
        return with_last_axis(values["heat_per_water"] / values["furnace_efficiency"] / fuel_energy(values))

    @cached_property
    def fuel_cost(self) -> FloatArray:
        """For a kg of water."""
        return self.fuel_per_water * with_last_axis(if_blank(self.values["fuel_price"], 0.0))

    @cached_property
    def margins(self) -> dict[str, FloatArray]:
        """What a kg into the dryer adds in each month, before fuel, at the prices typed.

        Sales and own lines that rise faster or slower than the costs count at their present worth over the term.
        """
        of_costs = self.worth(self.use * self.index)

        def weight(yearly: FloatArray, otherwise: float) -> FloatArray:
            return with_last_axis(safe_divide(self.worth(self.use * yearly), of_costs, otherwise))

        sales = weight(self.sales_index * (1 + self.net_rate("sales")), 1.0)
        fresh, dried = weight(self.net_rate("fresh"), 0.0), weight(self.net_rate("dried"), 0.0)
        margins = {}
        for prefix, unit in self.units.items():
            own = fresh / with_last_axis(1 - self.values[f"{prefix}peeling_loss"])
            own = own + dried * with_last_axis(1 - water_share(self.values, prefix))
            margins[prefix] = unit.sales * sales + own - unit.raw_cost - unit.handling_cost
        return margins

    @cached_property
    def wanted(self) -> dict[str, Wanted] | None:
        """The work that does not lose money. A known income is earned by doing all of it."""
        if not PRICED.holds(self.values):
            return None
        wanted = {}
        for prefix, margin in self.margins.items():
            fuel = self.fuel_cost * with_last_axis(water_share(self.values, prefix))
            wanted[prefix] = Wanted(margin >= NO_MARGIN, margin - fuel >= NO_MARGIN)
        return wanted
