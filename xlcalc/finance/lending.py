"""The ratios that a lender reads."""

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide
from xlcalc.finance.time_value import present_worth


def benefit_cost_ratio(rate: Numeric, benefits: Numeric, costs: Numeric) -> FloatArray:
    """Return the present worth of yearly benefits over that of the costs, each from year 0; NaN with no costs."""
    return safe_divide(present_worth(rate, benefits), present_worth(rate, costs), np.nan)


def debt_cover(available: Numeric, payment: Numeric) -> FloatArray:
    """Return the surplus after tax over the loan's interest and principal; NaN in a year with no payment."""
    return np.where(floats(payment) > 0, safe_divide(available, payment), np.nan)


def cover_figures(available: FloatArray, payment: FloatArray) -> dict[str, float | None]:
    """Return the least cover of the years with a payment, and their sum over their sum."""
    due = payment > 0
    if not due.any():
        return {"min_dscr": None, "average_dscr": None}
    return {"min_dscr": (available[due] / payment[due]).min(), "average_dscr": available[due].sum() / payment.sum()}
