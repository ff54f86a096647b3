"""After-tax cash flow of a solar heater against a fuel-only one (Duffie and Beckman, chapter 11)."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from xlcalc.arrays import FloatArray, Numeric
from xlcalc.finance.loan import Depreciation, Loan
from xlcalc.finance.time_value import present_worth_factor as pwf


@dataclass(frozen=True)
class Terms:
    """One deal, or many along a leading axis. Running amounts are those of year 1."""

    years: int
    discount_rate: Numeric
    investment: Numeric
    conventional_fuel: Numeric
    backup_fuel: Numeric = 0.0
    fuel_inflation: Numeric = 0.0
    backup_fuel_inflation: Numeric = 0.0
    upkeep: Numeric = 0.0
    property_tax: Numeric = 0.0
    other_benefits: Numeric = 0.0  # net of their costs; they follow general inflation
    inflation: Numeric = 0.0
    grant: Numeric = 0.0  # lowers both the sum to finance and the sum to depreciate
    salvage: Numeric = 0.0  # an amount, in the last year's money
    down_payment: Numeric = 1.0
    loan_rate: Numeric = 0.0
    loan_years: Numeric = 1
    grace_years: Numeric = 0
    tax_rate: Numeric = 0.0
    commercial: bool = False
    depreciation_years: Numeric = 1
    depreciation_rate: Numeric = None  # declining balance, in place of a straight line

    @property
    def net_investment(self) -> Numeric:
        return self.investment - self.grant

    @property
    def loan(self) -> Numeric:
        return self.net_investment * (1 - self.down_payment)

    @property
    def credit(self) -> Loan:
        return Loan(self.loan_rate, self.loan_years, self.grace_years)

    @property
    def depreciation(self) -> Depreciation:
        return Depreciation(self.depreciation_years, self.depreciation_rate)

    @property
    def business_tax(self) -> Numeric:
        """The rate on the items that only a business declares."""
        return self.tax_rate if self.commercial else 0.0

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(*(np.shape(getattr(self, field.name)) for field in fields(self)))


class Year(NamedTuple):
    """One year's line. Costs are positive; `solar_savings` and `cash_flow` are net."""

    conventional_fuel: Numeric = 0.0
    backup_fuel: Numeric = 0.0
    fuel_savings: Numeric = 0.0
    other_benefits: Numeric = 0.0
    loan_payment: Numeric = 0.0
    interest: Numeric = 0.0
    loan_balance: Numeric = 0.0
    upkeep: Numeric = 0.0
    property_tax: Numeric = 0.0
    depreciation: Numeric = 0.0
    tax_savings: Numeric = 0.0
    solar_savings: Numeric = 0.0
    salvage: Numeric = 0.0
    cash_flow: Numeric = 0.0


def each_year(terms: Terms) -> Iterator[Year]:
    """Yield years 0 to N. Year 0 is the down payment; the last year repays any open loan and adds the salvage."""
    down = terms.net_investment * terms.down_payment
    yield Year(loan_balance=terms.loan, solar_savings=-down, cash_flow=-down)
    conventional, backup = terms.conventional_fuel, terms.backup_fuel
    fuel_growth, backup_growth, growth = 1 + terms.fuel_inflation, 1 + terms.backup_fuel_inflation, 1 + terms.inflation
    upkeep, property_tax, other = terms.upkeep, terms.property_tax, terms.other_benefits
    for year, (paid, interest, balance) in enumerate(terms.credit.schedule(terms.loan, terms.years), 1):
        last = year == terms.years
        depreciation = (
            terms.net_investment * terms.depreciation.share_in(year, terms.years) if terms.commercial else 0.0
        )
        fuel_savings = conventional - backup
        operating = fuel_savings + other - upkeep
        tax_savings = terms.tax_rate * (interest + property_tax) + terms.business_tax * (depreciation - operating)
        savings = operating - paid - property_tax + tax_savings
        salvage = terms.salvage * (1 - terms.business_tax) if last else 0.0
        yield Year(
            conventional, backup, fuel_savings, other, paid, interest, balance, upkeep, property_tax, depreciation,
            tax_savings, savings, salvage, savings + salvage,
        )  # fmt: skip
        conventional, backup = conventional * fuel_growth, backup * backup_growth
        upkeep, property_tax, other = upkeep * growth, property_tax * growth, other * growth


def yearly_table(terms: Terms) -> dict[str, FloatArray]:
    """Return every line of one deal's cash flow, by name; index 0 is year 0."""
    return dict(zip(Year._fields, np.array(list(each_year(terms)), dtype=float).T, strict=True))


def net_cash_flows(terms: Terms) -> FloatArray:
    """Return the net flow of each scenario, with years 0 to N along the last axis."""
    flows = np.empty((terms.years + 1, *terms.shape))
    for index, year in enumerate(each_year(terms)):
        flows[index] = year.cash_flow
    return np.moveaxis(flows, 0, -1)


def fuel_factor(terms: Terms, inflation: Numeric) -> FloatArray:
    """Return P1: the after-tax present worth of a running amount of 1 in the first year."""
    return (1 - terms.business_tax) * pwf(terms.years, inflation, terms.discount_rate)


def capital_factor(terms: Terms) -> FloatArray:
    """Return the after-tax present cost of financing and depreciating 1."""
    repaid, interest = terms.credit.present_worth(terms.years, terms.discount_rate)
    written_off = terms.depreciation.present_worth(terms.years, terms.discount_rate)
    borrowed = (1 - terms.down_payment) * (repaid - terms.tax_rate * interest)
    return terms.down_payment + borrowed - terms.business_tax * written_off


def ownership_cost(terms: Terms) -> FloatArray:
    """Return P2 × investment: the after-tax present cost of buying, keeping and at last selling the equipment."""
    after_tax = 1 - terms.business_tax
    running = after_tax * terms.upkeep + (1 - terms.tax_rate) * terms.property_tax
    return (
        capital_factor(terms) * terms.net_investment
        + running * pwf(terms.years, terms.inflation, terms.discount_rate)
        - after_tax * terms.salvage * (1 + terms.discount_rate) ** -terms.years
    )


def life_cycle_savings(terms: Terms) -> FloatArray:
    """Return the present worth of the whole cash flow in closed form, with no table of years."""
    return (
        fuel_factor(terms, terms.fuel_inflation) * terms.conventional_fuel
        - fuel_factor(terms, terms.backup_fuel_inflation) * terms.backup_fuel
        + fuel_factor(terms, terms.inflation) * terms.other_benefits
        - ownership_cost(terms)
    )
