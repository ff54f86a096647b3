"""Worksheet functions for the time value of money. Each takes numbers or arrays, and payments fall at year end."""

from typing import Any

import numpy as np

from xlcalc.arrays import FloatArray, Numeric
from xlcalc.errors import InputError, NoAnswerError, RangeError
from xlcalc.finance import budget, lending, time_value
from xlcalc.finance.irr import all_irrs
from xlcalc.finance.payback import lasting_payback, level_payback
from xlcalc.functions.registry import worksheet
from xlcalc.inputs.spec import Input, fraction

_MAX_FLOWS = 1000


def _rate(name: str, label: str, default: float | None = None) -> Input:
    return fraction(name, f"{label}, such as 8%.", default, low=-1.0, above=True, high=10.0)


def _amount(name: str, label: str, default: float | None = None) -> Input:
    return Input(name, label, default, low=-1e15)


_DISCOUNT = _rate("rate", "Yearly discount rate")
_LIFE = Input("years", "Life in years.", None, above=True, high=1000)
_COST = _amount("present_value", "Cost at present value, as from LCC_NPV.")
_INVESTMENT = Input("investment", "First cost, as a positive amount.", None)
_FLOWS = _amount("cash_flows", "A row or column of yearly flows. The first is year 0, and is not discounted.")


def _series(flows: Numeric, name: str) -> FloatArray:
    series = np.atleast_1d(flows)
    if series.size != max(series.shape):
        raise InputError(f"{name}: give one row or one column of years.")
    if series.size > _MAX_FLOWS:
        raise RangeError(f"{name}: {series.size:,} flows are over the limit of {_MAX_FLOWS:,}.")
    return series.ravel()


@worksheet(
    "PWF",
    Input("years", "Number of yearly payments.", None, high=1000),
    _rate("inflation", "Yearly growth of the payment"),
    _rate("discount_rate", "Yearly discount rate"),
    example=(20, 0.2, 0.08),
    formula="LET(drift, (inflation-discount_rate)/(1+discount_rate), "
    "IF(ABS(drift)<0.00001, years*(1+(years-1)*drift/2*(1+(years-2)*drift/3)), ((1+drift)^years-1)/drift)"
    "/(1+discount_rate))",
)
def pwf(years: Numeric, inflation: Numeric, discount_rate: Numeric) -> Any:
    """Present worth of a year-end series that starts at 1 and inflates.

    (1 − ((1+i)/(1+d))^N)/(d − i), and N/(1+i) when the two rates are equal.
    """
    return time_value.present_worth_factor(years, inflation, discount_rate)


@worksheet(
    "LCC_NPV",
    _DISCOUNT,
    _LIFE,
    _INVESTMENT,
    _amount("annual_cost", "Running cost, each year.", 0.0),
    Input("replacement_cost", "Cost of each replacement.", 0.0),
    Input(
        "replacement_every", "Years between replacements. There is none in the last year.", None, low=0.01, high=1000
    ),
    _amount("salvage", "Value at the end of the life.", 0.0),
    example=(0.04, 30, 55100, 1250, 1000, 5, 27750),
    formula="LET(gap, IF(replacement_every=0, years, replacement_every), "
    "IF((replacement_cost>0)*(replacement_every=0), #VALUE!, investment+annual_cost*PWF(years,0,"
    "rate)-salvage/(1+rate)^years"
    "+replacement_cost*PWF((ROUNDUP(ROUND(years/gap,9),0)-1)*gap,0,rate)/PWF(gap,0,rate)/(1+rate)^gap))",
    alias="NPV",
)
def npv(
    rate: Numeric,
    years: Numeric,
    investment: Numeric,
    annual_cost: Numeric = 0.0,
    replacement_cost: Numeric = 0.0,
    replacement_every: Numeric = None,
    salvage: Numeric = 0.0,
) -> Any:
    """Present value of life-cycle cost: investment, running cost and replacements, less salvage. Type it as LCC_NPV,
    because NPV in a cell is always Excel's own.
    """
    if replacement_every is None:
        if np.any(replacement_cost):
            raise InputError("replacement_every: it is empty, but there is a replacement cost.")
        replacement_every = years
    return time_value.life_cycle_cost(
        rate, years, investment, annual_cost, replacement_cost, replacement_every, salvage
    )


@worksheet("CRF", _DISCOUNT, _LIFE, example=(0.08, 20), formula="1/PWF(years,0,rate)")
def crf(rate: Numeric, years: Numeric) -> Any:
    """Capital recovery factor: the level yearly payment that repays 1."""
    return time_value.capital_recovery_factor(rate, years)


@worksheet("UNACOST", _COST, _DISCOUNT, _LIFE, example=(71043, 0.04, 30), formula="present_value*CRF(rate,years)")
def unacost(present_value: Numeric, rate: Numeric, years: Numeric) -> Any:
    """Uniform annual cost: a present value spread evenly over the life, with interest."""
    return present_value * time_value.capital_recovery_factor(rate, years)


@worksheet(
    "PAYBACK",
    _INVESTMENT,
    (_amount("cash_flow", "One number for a level yearly flow, or a row or column for years 1, 2, …"), "series"),
    _rate("rate", "Yearly discount rate", 0.0),
    example=(71043, 34000, 0.04),
    formula="IF(ROWS(cash_flow)*COLUMNS(cash_flow)=1, "
    "IF((investment=0)*(cash_flow>=0), 0, IF((cash_flow<=0)+(cash_flow<=rate*investment), NA(), "
    "IF(ABS(rate)<0.00000001, investment/cash_flow, LN(cash_flow/(cash_flow-rate*investment))/LN(1+rate)))), "
    "IF(ROWS(rate+investment)*COLUMNS(rate+investment)>1, #VALUE!, "
    "LET(period, SEQUENCE(ROWS(cash_flow)*COLUMNS(cash_flow)), worth, TOCOL(cash_flow)/(1+rate)^period, "
    "slack, (SUM(ABS(worth))+investment)*0.0000000000001, "
    "closing, SCAN(slack-investment, worth, LAMBDA(so_far, flow, so_far+flow)), "
    "turn, MAX((closing-worth<0)*(closing>=0)*period), "
    "IF(INDEX(closing,MAX(period))<0, NA(), IF(turn=0, 0, turn-(INDEX(closing,turn)-slack)/INDEX(worth,turn))))))",
)
def payback(investment: Numeric, cash_flow: Numeric, rate: Numeric = 0.0) -> Any:
    """Years until the investment is repaid for good: the last time that the cumulative flow turns positive. An error
    if it never is.

    A level flow gives ln(CF/(CF − i·P))/ln(1+i); a series is interpolated within the year.
    """
    if np.ndim(cash_flow) == 0:
        years = level_payback(investment, cash_flow, rate)
        cause = (
            "the yearly flow is no more than the interest on the investment" if cash_flow > 0 else "nothing comes in"
        )
    else:
        series = _series(cash_flow, "cash_flow")
        years = lasting_payback(investment, series, rate)
        cause = f"the cumulative flow is still negative after year {series.size}"
    if np.isnan(years).any():
        raise NoAnswerError(f"It never pays back: {cause}.")
    return years


@worksheet(
    "PRESENTWORTH",
    _DISCOUNT,
    (_FLOWS, "series"),
    example=(0.08, [-1000, 500, 300, 800]),
    formula="IF(ROWS(rate)*COLUMNS(rate)>1, #VALUE!, "
    "SUM(TOCOL(cash_flows)/(1+rate)^SEQUENCE(ROWS(cash_flows)*COLUMNS(cash_flows),1,0)))",
)
def present_worth(rate: Numeric, cash_flows: Numeric) -> Any:
    """Present worth of yearly flows, the first at year 0. Excel's own NPV would discount that one by a year."""
    return time_value.present_worth(rate, _series(cash_flows, "cash_flows"))


@worksheet("IRRS", (_FLOWS, "series"), example=([-50, -100, 600, 300, -100],))
def irrs(cash_flows: Numeric) -> list[float]:
    """Every internal rate of return of yearly flows, lowest first, spilled down a column. An error if there is none."""
    rates = all_irrs(_series(cash_flows, "cash_flows"))
    if np.isnan(rates).all():
        raise NoAnswerError("There is no IRR: no one rate makes the present worth of these flows zero.")
    return rates.tolist()


@worksheet("LCC_IRR", (_FLOWS, "series"), example=([-100, 0, 121],))
def irr(cash_flows: Numeric) -> float:
    """The internal rate of return of yearly flows. Where there are none or several it is an error that says so;
    Excel's own IRR would pick one.
    """
    rates = irrs(cash_flows)
    if len(rates) > 1:
        raise NoAnswerError(f"There are several IRRs: {', '.join(f'{rate:.2%}' for rate in rates)}. IRRS lists them.")
    return rates[0]


@worksheet(
    "DRYINGCOST",
    _COST,
    _DISCOUNT,
    _LIFE,
    Input("annual_output", "Dried produce a year.", None, above=True),
    example=(71043, 0.04, 30, 560),
    formula="UNACOST(present_value,rate,years)/annual_output",
)
def drying_cost(present_value: Numeric, rate: Numeric, years: Numeric, annual_output: Numeric) -> Any:
    """Cost for each unit of dried produce: the uniform annual cost over the yearly output."""
    return present_value * time_value.capital_recovery_factor(rate, years) / annual_output


@worksheet(
    "FIXEDCOST",
    _INVESTMENT,
    _LIFE,
    _rate("rate", "Interest, charged on half of the investment"),
    fraction("salvage", "Salvage, as a share of the investment.", 0.0),
    fraction("insurance_and_tax", "Yearly insurance and tax, as a share of the investment.", 0.0),
    example=(1482, 5, 0.08, 0.1, 0.0255),
    formula="investment*((1-salvage)/years+rate/2+insurance_and_tax)",
)
def fixed_cost(
    investment: Numeric, years: Numeric, rate: Numeric, salvage: Numeric = 0.0, insurance_and_tax: Numeric = 0.0
) -> Any:
    """A year's cost of owning an asset: straight-line depreciation, interest, insurance and tax."""
    interest = budget.interest_on_investment(investment, 0.0, rate)
    return budget.depreciation(investment, years, salvage) + interest + investment * insurance_and_tax


@worksheet(
    "PAYOUT",
    _INVESTMENT,
    Input("capital_charge", "Depreciation and interest, each year.", None),
    _amount("unit_saving", "Saving on each unit dried."),
    Input("volume", "Units dried a year.", None),
    example=(3504, 295, 0.1, 10500),
    formula="LET(yearly, capital_charge+unit_saving*volume, "
    "IF((investment=0)*(yearly>=0), 0, IF(yearly<=0, NA(), investment/yearly)))",
)
def payout(investment: Numeric, capital_charge: Numeric, unit_saving: Numeric, volume: Numeric) -> Any:
    """Years to recover an investment from its depreciation, its interest and the savings on the volume dried."""
    years = level_payback(investment, capital_charge + unit_saving * volume)
    if np.isnan(years).any():
        raise NoAnswerError("It never pays out: the loss on the volume outweighs the depreciation and interest.")
    return years


@worksheet(
    "BCR",
    _DISCOUNT,
    (_amount("benefits", "A row or column of yearly benefits, with the salvage. The first is year 0."), "series"),
    (_amount("costs", "The yearly costs as positive amounts. The first is year 0, the investment."), "series"),
    example=(0.1, [0, 660, 726], [800, 110, 121]),
    formula="IF(PRESENTWORTH(rate,costs)<=0, NA(), PRESENTWORTH(rate,benefits)/PRESENTWORTH(rate,costs))",
)
def bcr(rate: Numeric, benefits: Numeric, costs: Numeric) -> Any:
    """Benefit-cost ratio: the present worth of yearly benefits over that of the costs, each from year 0."""
    if np.any(time_value.present_worth(rate, spent := _series(costs, "costs")) <= 0):
        raise NoAnswerError("There is no ratio: the costs are worth nothing. Give them as positive amounts.")
    return lending.benefit_cost_ratio(rate, _series(benefits, "benefits"), spent)


@worksheet(
    "DSCR",
    _amount("surplus", "A year's operating surplus: benefits less running costs, before loan and tax."),
    Input("debt_service", "That year's interest and principal.", None),
    _amount("income_tax", "That year's income tax, as an amount.", 0.0),
    example=(150, 100, 20),
    formula="IF(debt_service=0, NA(), (surplus-income_tax)/debt_service)",
)
def dscr(surplus: Numeric, debt_service: Numeric, income_tax: Numeric = 0.0) -> Any:
    """Debt service cover ratio: a year's surplus after tax, over its loan payment. Ranges give one for each year."""
    if np.any(np.equal(debt_service, 0)):
        raise NoAnswerError("There is no cover in a year with no loan payment.")
    return lending.debt_cover(surplus - income_tax, debt_service)
