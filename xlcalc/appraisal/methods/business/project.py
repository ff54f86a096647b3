"""The project before its finance: what it costs, a full year's trade, and the flows of every year.

Any single-valued input may be an array of scenarios. Months or years are along the last axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.methods.business.capacity import Drying, Scope, dry
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, FUEL_FIRED, HEATED, PRICED, SELLS, crops_of
from xlcalc.appraisal.methods.business.prices import Prices
from xlcalc.appraisal.methods.business.tables import BILL, COSTS, INCOME, LINE_BASES, LINES
from xlcalc.arrays import MONTHS, FloatArray, Numeric, floats, safe_divide, with_last_axis
from xlcalc.inputs.schema import Values, table_rows

#: What a business may take up, the fullest first. It does less only where that is worth more.
SCOPES = tuple(Scope(crops, heater) for heater in (True, False) for crops in range(len(CROP_PREFIXES), 0, -1))
#: Net present values closer than this are the same.
SAME_WORTH = 0.005


class Asset(NamedTuple):
    cost: Numeric
    life: int


def later(monthly: FloatArray, months: int) -> FloatArray:
    """Return amounts as they fall if each is that many months late. What falls beyond the end is dropped."""
    return np.roll(monthly, months, axis=-1) * (np.arange(monthly.shape[-1]) >= months)


def _year_of(monthly: FloatArray) -> FloatArray:
    return monthly.sum(axis=-1, keepdims=True)


@dataclass(frozen=True)
class Project:
    prices: Prices
    sun: FloatArray
    area: Numeric
    drying: Drying

    @property
    def values(self) -> Values:
        return self.prices.values

    @property
    def year(self) -> FloatArray:
        return self.prices.year

    def trade(self, name: str) -> FloatArray:
        """Return one of a kg's figures over all the crops: a full year by the month, at the prices typed."""
        crops, units = self.drying.crops, self.prices.units
        return floats(sum(crop.processed * getattr(units[prefix], name) for prefix, crop in crops.items()))

    @cached_property
    def sales(self) -> FloatArray:
        return self.trade("sales")

    @cached_property
    def fuel_cost(self) -> FloatArray:
        return self.drying.total("backup_water") * self.prices.fuel_cost

    @cached_property
    def variable_cost(self) -> FloatArray:
        return self.trade("raw_cost") + self.trade("handling_cost") + self.fuel_cost

    @cached_property
    def counted(self) -> dict[str, FloatArray]:
        """How much each month of a full year has of what the user's own lines are counted by."""
        used = {self.values["line_basis"][row] for row in table_rows(self.values, LINES)}
        if not used:
            return {}
        amounts = {
            "year": np.full(len(MONTHS), 1 / len(MONTHS)),
            "month": floats(self.drying.total("processed") > 0),
            "fresh": self.drying.total("taken"),
            "dried": self.drying.total("dried"),
            "sales": self.sales,
        }
        return {basis: amount for basis, amount in amounts.items() if LINE_BASES[basis] in used}

    def scale(self, basis: str) -> FloatArray:
        """Return each year's multiple of that. A line by the year or the month does not follow the output."""
        if basis in ("year", "month"):
            return floats(self.year > 0)
        return self.prices.use * self.prices.sales_index if basis == "sales" else self.prices.use

    def own_lines(self, kinds: Sequence[str]) -> FloatArray:
        """Return what the user's own lines of some kinds come to in each year."""
        each = (
            _year_of(amount) * self.scale(basis) * self.prices.own_rate(basis, kinds)
            for basis, amount in self.counted.items()
        )
        return sum(each, np.zeros(self.year.size))

    def own_lines_typed(self, kinds: Sequence[str], bases: Sequence[str] = tuple(LINE_BASES)) -> FloatArray:
        """Return the same for a full year by the month, at the amounts typed."""
        each = (
            amount * self.prices.typed_rate(basis, kinds) for basis, amount in self.counted.items() if basis in bases
        )
        return sum(each, np.zeros(len(MONTHS)))

    @cached_property
    def assets(self) -> list[Asset]:
        values = self.values
        counts = {"m²": self.area, "unit": self.area / if_blank(values["unit_area"], 1.0)}
        heater = values["heater_cost"] if HEATED.holds(values) else 0.0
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
        """The months, counted from 0, in the order of the business's own year. What it declines opens no season."""
        if self.values["start_month"] is not None:
            start = np.array(MONTHS.index(self.values["start_month"]))
        else:
            in_season = self.drying.total("in_season") > 0
            start = np.argmax(in_season & ~np.roll(in_season, 1, axis=-1), axis=-1)
        return (start[..., np.newaxis] + np.arange(len(MONTHS))) % len(MONTHS)

    def in_order(self, monthly: FloatArray) -> FloatArray:
        """Return a full year's amounts from the business's first month, in place of January."""
        amounts, order = np.broadcast_arrays(monthly, self.calendar)
        return np.take_along_axis(amounts, order, axis=-1)

    @property
    def delay(self) -> int:
        return self.values["sales_delay"] if SELLS.holds(self.values) else 0

    @cached_property
    def working_capital(self) -> Numeric:
        """The most that a full year lays out before its sales return it. Sales count at cost, as for a bank."""
        if self.values["working_capital"] is not None:
            return self.values["working_capital"]
        own_costs = self.own_lines_typed(COSTS, ("year", "month", "fresh", "dried"))
        outlay = self.variable_cost + own_costs + with_last_axis(self.overheads) / len(MONTHS)
        income = self.sales if PRICED.holds(self.values) else np.ones(len(MONTHS))  # a known one comes in evenly
        paid, sold = (np.cumsum(self.in_order(each), axis=-1) for each in (outlay, income))
        returned = paid[..., -1:] * later(safe_divide(sold, sold[..., -1:]), self.delay + 1)
        return (paid - returned).max(axis=-1)

    def by_year(self, monthly: FloatArray) -> FloatArray:
        """Return a cost that follows the output, in each year's own prices."""
        return _year_of(monthly) * self.prices.use * self.prices.index

    @cached_property
    def yearly_sales(self) -> FloatArray:
        return _year_of(self.sales) * self.scale("sales")

    @cached_property
    def income(self) -> FloatArray:
        return self.yearly_sales + self.own_lines(INCOME)

    @cached_property
    def yearly_overheads(self) -> FloatArray:
        return with_last_axis(self.overheads) * self.prices.index * (self.year > 0)

    @cached_property
    def running_costs(self) -> FloatArray:
        return self.by_year(self.variable_cost) + self.yearly_overheads + self.own_lines(COSTS)

    @cached_property
    def receivables(self) -> FloatArray:
        """What buyers owe at each year's end."""
        return _year_of(self.in_order(self.sales)[..., len(MONTHS) - self.delay :]) * self.scale("sales")

    @cached_property
    def yearly_working_capital(self) -> FloatArray:
        growth = self.prices.index if self.prices.of_today else np.ones(self.year.size)
        return with_last_axis(self.working_capital) * growth

    @cached_property
    def tied_up(self) -> FloatArray:
        """The money that is not free at each year's end."""
        return np.maximum(self.yearly_working_capital, self.receivables)

    def purchases(self, asset: Asset) -> FloatArray:
        """Return what is spent on an asset in each year. It is not bought again in the last."""
        bought = (self.year % asset.life == 0) & (self.year < self.year[-1])
        return with_last_axis(asset.cost) * self.prices.index * bought

    @cached_property
    def capital_spent(self) -> FloatArray:
        return floats(sum(map(self.purchases, self.assets)))

    @cached_property
    def salvage(self) -> FloatArray:
        """From today's prices it is valued at the last year's. From year 1's, each item is at what it cost."""
        prices, given = self.prices, self.values["salvage"]
        if given is not None:
            return given * self.investment * (prices.index[..., -1] if prices.of_today else 1.0)
        age = self.year[-1] - self.year
        left = floats(sum(self.purchases(asset) * np.maximum(1 - age / asset.life, 0.0) for asset in self.assets))
        return np.sum(left * prices.index[..., -1:] / prices.index if prices.of_today else left, axis=-1)

    @cached_property
    def outlay(self) -> FloatArray:
        """Equipment bought, and money newly tied up."""
        return self.capital_spent + np.diff(self.tied_up, prepend=0.0)

    @cached_property
    def returned(self) -> FloatArray:
        """What is left at the end."""
        return with_last_axis(self.salvage + self.tied_up[..., -1]) * (self.year == self.year[-1])

    @cached_property
    def benefits(self) -> FloatArray:
        return self.income + self.returned

    @cached_property
    def costs(self) -> FloatArray:
        return self.running_costs + self.outlay

    @cached_property
    def npv(self) -> FloatArray:
        return self.prices.worth(self.benefits - self.costs)


def candidates(values: Values, sun: FloatArray, area: Numeric) -> list[Project]:
    """Return the project at each scope that is open to it, the fullest first.

    A later crop or the heater may have a margin, and yet too thin a one for the money and the months that it ties up.
    """
    prices = Prices(values)
    drying = dry(values, sun, area, prices.wanted)
    if not PRICED.holds(values):
        return [Project(prices, sun, area, drying)]
    counts = {CROP_PREFIXES.index(prefix) + 1 for prefix in crops_of(values)}
    may_stay_unlit = HEATED.holds(values) and not FUEL_FIRED.holds(values)
    scopes = (scope for scope in SCOPES if scope.crops in counts and (scope.heater or may_stay_unlit))
    return [Project(prices, sun, area, drying.within(scope)) for scope in scopes]


def best_npv(values: Values, sun: FloatArray, area: Numeric) -> FloatArray:
    """Return the net present value of each scenario, at its own best scope."""
    return reduce(np.maximum, (project.npv for project in candidates(values, sun, area)))


def best_project(values: Values, sun: FloatArray, area: float) -> Project:
    projects = candidates(values, sun, area)
    most = max(project.npv for project in projects)
    return next(project for project in projects if project.npv >= most - SAME_WORTH)
