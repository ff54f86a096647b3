"""Payback times, in years. NaN means never."""

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide, with_last_axis


def level_payback(investment: Numeric, cash_flow: Numeric, rate: Numeric = 0.0) -> FloatArray:
    """Return the years for a level year-end flow to repay `investment` with interest: ln(CF/(CF − i·P))/ln(1+i)."""
    simple = safe_divide(investment, cash_flow)
    pays = (floats(cash_flow) > 0) & (rate * simple < 1)
    years = safe_divide(-np.log1p(-np.where(pays, rate * simple, 0.0)), np.log1p(rate), simple)
    return np.where((floats(investment) <= 0) & (floats(cash_flow) >= 0), 0.0, np.where(pays, years, np.nan))


def lasting_payback(investment: Numeric, cash_flows: Numeric, rate: Numeric = 0.0) -> FloatArray:
    """Return when the cumulative flow turns positive for the last time, interpolated within the year.

    `cash_flows` holds years 1, 2, … along its last axis.

    >>> float(lasting_payback(100, [60, 60, -50, 20, 20]))
    4.5
    """
    flows = floats(cash_flows)
    flows = flows * (1 + with_last_axis(rate)) ** -np.arange(1, flows.shape[-1] + 1)
    closing = np.cumsum(flows, axis=-1) - with_last_axis(investment)
    opening = closing - flows
    rounding = 1e-13 * (np.abs(flows).sum(axis=-1, keepdims=True) + np.abs(with_last_axis(investment)))
    turns = (opening < -rounding) & (closing >= -rounding)
    points = np.where(turns, np.arange(flows.shape[-1]) + np.minimum(safe_divide(-opening, flows), 1.0), 0.0)
    return np.where(closing[..., -1] >= -rounding[..., 0], points.max(axis=-1), np.nan)
