"""Worksheet functions for a loan as a lender writes it."""

from typing import Any

import numpy as np

from xlcalc.arrays import MONTHS, Numeric
from xlcalc.errors import RangeError
from xlcalc.finance.instalments import RATE_NUDGE, RATE_STEPS, InstalmentLoan
from xlcalc.functions.registry import worksheet
from xlcalc.inputs.spec import Input, fraction, whole

_RATE = fraction("rate", "Yearly interest rate as quoted, such as 18%.", None, high=10.0)
_MONTHS = whole("months", "Term in months, with any grace.", None, "", "", 1, 1200)
_PER_YEAR = whole("per_year", "Instalments in a year: 12 for monthly, 4 for quarterly.", 12, "", "", 1, 52)
_GRACE = whole("grace_months", "Months of interest only, at the start.", 0, "", "", 0, 1199)
_FLAT = whole("flat", "1 for interest on the sum first lent; 0 for a reducing balance.", 0, "", "", 0, 1)
#: The start of both LAMBDAs, up to where each gives its own result.
_TERMS = (
    "LET(period, rate/per_year, waiting, grace_months*per_year/12, repaying, (months-grace_months)*per_year/12, "
    "level, IF(flat=1, period+1/repaying, 1/PWF(repaying,0,period)), "
    "IF((repaying<=0)+(MOD(waiting,1)+MOD(repaying,1)+MOD(flat,1)>0), #NUM!, "
)


def _loan(rate: Numeric, months: Numeric, per_year: Numeric, grace_months: Numeric, flat: Numeric) -> InstalmentLoan:
    for name, length in (("months", months), ("grace_months", grace_months)):
        if np.any(length * per_year % len(MONTHS)):
            raise RangeError(f"{name}: it is not a whole number of instalments.")
    if np.any(grace_months >= months):
        raise RangeError("grace_months: it leaves none of the term to repay the loan in.")
    return InstalmentLoan(rate, per_year, months * per_year / len(MONTHS), grace_months * per_year / len(MONTHS), flat)


@worksheet(
    "LOANINSTALMENT",
    Input("amount", "Sum lent.", None),
    _RATE,
    _MONTHS,
    _PER_YEAR,
    _GRACE,
    _FLAT,
    example=(2_064_667, 0.18, 36),
    formula=f"{_TERMS}amount*level))",
)
def loan_instalment(
    amount: Numeric,
    rate: Numeric,
    months: Numeric,
    per_year: Numeric = 12,
    grace_months: Numeric = 0,
    flat: Numeric = 0,
) -> Any:
    """The level instalment of a loan after any grace, on a reducing balance or at a flat rate.

    Each period's interest is the rate over the instalments in a year. Instalments fall at the period's end.
    """
    return amount * _loan(rate, months, per_year, grace_months, flat).instalment


@worksheet(
    "EFFECTIVERATE",
    _RATE,
    _MONTHS,
    _PER_YEAR,
    _GRACE,
    _FLAT,
    fraction("fee", "Fee at the start, as a share of the loan.", 0.0, high=0.5),
    example=(0.18, 42, 4, 6, 1, 0.02),
    formula=f"{_TERMS}LET(nudge, {RATE_NUDGE:f}, "
    "worth, LAMBDA(trial, period*PWF(waiting,0,trial)+level*PWF(repaying,0,trial)/(1+trial)^waiting), "
    "closer, LAMBDA(trial, trial+nudge*LN(worth(trial)/(1-fee))/LN(worth(trial)/worth(trial+nudge))), "
    f"(1+{'closer(' * RATE_STEPS}period{')' * RATE_STEPS})^per_year-1)))",
)
def effective_rate(
    rate: Numeric,
    months: Numeric,
    per_year: Numeric = 12,
    grace_months: Numeric = 0,
    flat: Numeric = 0,
    fee: Numeric = 0.0,
) -> Any:
    """The yearly rate, compounded, that a borrower truly pays, with any fee. A flat rate comes to nearly twice that
    quoted.

    It is the rate at which the payments are worth the loan less its fee.
    """
    return _loan(rate, months, per_year, grace_months, flat).effective_rate(fee)
