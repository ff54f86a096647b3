"""The project before its finance: what it costs, a full year's trade, and the flows of every year.

Any single-valued input may be an array of scenarios. Months or years are along the last axis.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.groups.fuel import fuel_energy
from xlcalc.appraisal.methods.business.capacity import Crop, Drying, dry
from xlcalc.appraisal.methods.business.inputs import BILL, PRICE_NAME
from xlcalc.arrays import MONTHS, FloatArray, Numeric, floats, safe_divide, with_last_axis
from xlcalc.finance.time_value import present_worth
from xlcalc.inputs.schema import Values, table_rows


class Asset(NamedTuple):
    cost: Numeric
    life: int


class Trade(NamedTuple):
    """A full year by the month, at year 1's prices."""

    priced_mass: FloatArray
    sales: FloatArray
    raw_cost: FloatArray
    handling_cost: FloatArray  # labour, packaging and the other costs by the kg


def _trade(values: Values, prefix: str, crop: Crop) -> Trade:
    def given(name: str) -> FloatArray:
        return with_last_axis(values[name])

    way, handling = values["earns_by"], crop.taken * (given("labour_cost") + given("other_cost"))
    price = given(prefix + PRICE_NAME[way])
    if way == "sale":
        sold = crop.dried * (1 - given(f"{prefix}reject_loss"))
        raw = crop.taken * given(f"{prefix}raw_price")
        return Trade(sold, sold * price, raw, handling + sold * given("packaging_cost"))
    if way == "fee":
        return Trade(crop.taken, crop.taken * price, 0 * handling, handling)
    gain = price * (given("spoilage_avoided") + given("price_premium"))
    return Trade(crop.dried, crop.dried * gain, 0 * handling, handling)


def later(monthly: FloatArray, months: int) -> FloatArray:
    """Return amounts as they fall if each is that many months late. What falls beyond the year is dropped."""
    return np.roll(monthly, months, axis=-1) * (np.arange(len(MONTHS)) >= months)


@dataclass(frozen=True)
class Project:
    values: Values
    sun: FloatArray
    area: Numeric

    @cached_property
    def drying(self) -> Drying:
        return dry(self.values, self.sun, self.area)

    @cached_property
    def trade(self) -> Trade:
        each = [_trade(self.values, prefix, crop) for prefix, crop in self.drying.crops.items()]
        return Trade(*(floats(sum(parts)) for parts in zip(*each, strict=True)))

    @cached_property
    def fuel(self) -> FloatArray:
        """Burnt in each month, in its own unit."""
        values = self.values
        if values["backup_heater"] == "no":
            return self.drying.backup_water
        each = values["heat_per_water"] / values["furnace_efficiency"] / fuel_energy(values)
        return self.drying.backup_water * with_last_axis(each)

    @cached_property
    def fuel_cost(self) -> FloatArray:
        return self.fuel * with_last_axis(if_blank(self.values["fuel_price"], 0.0))

    @cached_property
    def variable_cost(self) -> FloatArray:
        return self.trade.raw_cost + self.trade.handling_cost + self.fuel_cost

    @cached_property
    def assets(self) -> list[Asset]:
        values = self.values
        counts = {"m²": self.area, "unit": self.area / if_blank(values["unit_area"], 1.0)}
        heater = values["heater_cost"] * (values["backup_heater"] == "yes")
        lines = [(values["area_cost"] * self.area + values["fixed_cost"] + heater, None)] + [
            (
                values["item_quantity"][row] * values["item_price"][row] * counts.get(values["item_basis"][row], 1.0),
                values["item_life"][row],
            )
            for row in table_rows(values, BILL)
        ]
        return [Asset(cost * values["price_factor"], life or values["dryer_life"]) for cost, life in lines]

    @cached_property
    def investment(self) -> FloatArray:
        return floats(sum(asset.cost for asset in self.assets))

    @cached_property
    def overheads(self) -> FloatArray:
        """A year's costs that do not follow the output."""
        return self.values["annual_labour"] + self.values["annual_cost"] + self.values["upkeep"] * self.investment

    @cached_property
    def calendar(self) -> Numeric:
        """The months, counted from 0, in the order of the business's own year."""
        if self.values["start_month"] is not None:
            start = MONTHS.index(self.values["start_month"])
        else:
            in_season = np.any([self.values[f"{prefix}wet_mass"] for prefix in self.drying.crops], axis=0)
            start = int(np.argmax(in_season & ~np.roll(in_season, 1)))
        return np.roll(np.arange(len(MONTHS)), -start)

    @property
    def delay(self) -> int:
        return self.values["sales_delay"] if self.values["earns_by"] == "sale" else 0

    @cached_property
    def working_capital(self) -> Numeric:
        """The most that a full year lays out before its sales return it. Sales count at cost, as for a bank."""
        if self.values["working_capital"] is not None:
            return self.values["working_capital"]
        paid = np.cumsum(self.variable_cost[..., self.calendar] + with_last_axis(self.overheads) / len(MONTHS), axis=-1)
        sold = np.cumsum(self.trade.sales[..., self.calendar], axis=-1)
        returned = paid[..., -1:] * later(safe_divide(sold, sold[..., -1:]), self.delay + 1)
        return (paid - returned).max(axis=-1)

    @cached_property
    def year(self) -> FloatArray:
        return np.arange(self.values["years"] + 1)

    @cached_property
    def price_index(self) -> FloatArray:
        return (1 + with_last_axis(self.values["inflation"])) ** np.maximum(self.year - 1, 0)

    @cached_property
    def use(self) -> FloatArray:
        """Each year's output, as a share of a full year's."""
        first, second = (with_last_axis(self.values[f"{which}_year_use"]) for which in ("first", "second"))
        return first * (self.year == 1) + second * (self.year == 2) + (self.year > 2)

    def by_year(self, monthly: FloatArray) -> FloatArray:
        """Return an amount that follows the output, in each year's own prices."""
        return monthly.sum(axis=-1, keepdims=True) * self.use * self.price_index

    @cached_property
    def yearly_overheads(self) -> FloatArray:
        return with_last_axis(self.overheads) * self.price_index * (self.year > 0)

    def purchases(self, asset: Asset) -> FloatArray:
        """Return what is spent on an asset in each year. It is not bought again in the last."""
        return (
            with_last_axis(asset.cost) * self.price_index * (self.year % asset.life == 0) * (self.year < self.year[-1])
        )

    @cached_property
    def capital_spent(self) -> FloatArray:
        return floats(sum(map(self.purchases, self.assets)))

    @cached_property
    def salvage(self) -> FloatArray:
        if self.values["salvage"] is not None:
            return self.values["salvage"] * self.investment
        age = self.year[-1] - self.year
        left = (self.purchases(asset) * np.maximum(1 - age / asset.life, 0.0) for asset in self.assets)
        return floats(sum(left)).sum(axis=-1)

    @cached_property
    def benefits(self) -> FloatArray:
        returned = with_last_axis(self.salvage + self.working_capital) * (self.year == self.year[-1])
        return self.by_year(self.trade.sales) + returned

    @cached_property
    def costs(self) -> FloatArray:
        capital = self.capital_spent + with_last_axis(self.working_capital) * (self.year == 0)
        return self.by_year(self.variable_cost) + self.yearly_overheads + capital

    @cached_property
    def npv(self) -> FloatArray:
        return present_worth(self.values["discount_rate"], self.benefits - self.costs)
