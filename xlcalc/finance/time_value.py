"""Present worth and annuities. Payments fall at the end of each year."""

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide, with_last_axis


def present_worth_factor(years: Numeric, inflation: Numeric, discount_rate: Numeric) -> FloatArray:
    """Return the present worth of a year-end series that starts at 1 and inflates.

    This is (1 − ((1+i)/(1+d))^N)/(d − i), rearranged so that it loses no digits as i nears d.

    >>> float(present_worth_factor(20, 0.20, 0.08).round(2))
    60.21
    """
    discount = 1 + np.float64(discount_rate)  # one number stays one, which is several times quicker than an array
    drift = (np.float64(inflation) - discount_rate) / discount
    grown = np.expm1(years * np.log1p(drift))
    if isinstance(drift, float) and drift:
        return grown / drift / discount
    return safe_divide(grown, drift, years) / discount


def capital_recovery_factor(rate: Numeric, years: Numeric) -> FloatArray:
    """Return the level year-end payment that repays 1."""
    return 1 / present_worth_factor(years, 0.0, rate)


def present_worth(rate: Numeric, cash_flows: Numeric) -> FloatArray:
    """Return the present worth of flows along the last axis, the first of them at year 0."""
    flows = floats(cash_flows)
    return np.sum(flows * (1 + with_last_axis(rate)) ** -np.arange(flows.shape[-1]), axis=-1)


def replacement_factor(rate: Numeric, years: Numeric, interval: Numeric) -> FloatArray:
    """Return the present worth of paying 1 every `interval` years, but not in the last year of the life."""
    count = np.maximum(np.ceil(floats(years) / interval - 1e-9) - 1, 0)
    return present_worth_factor(count, 0.0, np.expm1(interval * np.log1p(rate)))


def life_cycle_cost(
    rate: Numeric,
    years: Numeric,
    investment: Numeric,
    annual_cost: Numeric,
    replacement_cost: Numeric,
    replacement_every: Numeric,
    salvage: Numeric,
) -> FloatArray:
    """Return investment, running cost and replacements less salvage, at present worth (Barnwal and Tiwari, eq. 1)."""
    return (
        investment
        + annual_cost * present_worth_factor(years, 0.0, rate)
        + replacement_cost * replacement_factor(rate, years, replacement_every)
        - salvage * (1 + floats(rate)) ** -floats(years)
    )
