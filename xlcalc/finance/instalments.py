"""A loan as a lender writes it: repaid by the instalment, on the reducing balance or at a flat rate."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats
from xlcalc.finance.time_value import present_worth_factor as pwf

#: Newton's method finds the effective rate in so many steps, taking each slope over so small a change of rate.
RATE_STEPS, RATE_NUDGE = 12, 1e-6


class Schedule(NamedTuple):
    """One entry for each instalment."""

    payment: FloatArray
    interest: FloatArray
    balance: FloatArray  # after the payment


@dataclass(frozen=True)
class InstalmentLoan:
    """A loan of 1. Instalments fall at each period's end, and those of the grace are interest only.

    >>> round(2_064_667 * float(InstalmentLoan(0.18, 12, 36).instalment))
    74643
    """

    rate: Numeric  # a year, as quoted
    per_year: Numeric
    count: Numeric  # of instalments, with those of the grace
    grace: Numeric = 0
    flat: Numeric = False

    @property
    def period_rate(self) -> FloatArray:
        return floats(self.rate) / self.per_year

    @property
    def instalment(self) -> FloatArray:
        """The level payment after the grace."""
        repaying = self.count - self.grace
        return np.where(self.flat, self.period_rate + 1 / repaying, 1 / pwf(repaying, 0.0, self.period_rate))

    def present_worth(self, period_rate: Numeric) -> FloatArray:
        """Return the worth of all the payments, discounted at a rate for each period."""
        level = self.instalment * pwf(self.count - self.grace, 0.0, period_rate) / (1 + period_rate) ** self.grace
        return self.period_rate * pwf(self.grace, 0.0, period_rate) + level

    def effective_rate(self, fee: Numeric = 0.0) -> FloatArray:
        """Return the compounded yearly rate at which the payments are worth the loan less its fee.

        It is never below the quoted rate, and the worth's logarithm is convex, so Newton's method closes in from there.
        """
        rate = self.period_rate
        for _ in range(RATE_STEPS):
            worth = self.present_worth(rate)
            slope = np.log(worth / self.present_worth(rate + RATE_NUDGE)) / RATE_NUDGE
            rate = rate + np.log(worth / (1 - floats(fee))) / slope
        return np.maximum((1 + rate) ** self.per_year - 1, 0.0)

    def schedule(self, last: int) -> Schedule:
        """Return one loan's instalments. What is still owed at number `last` is repaid with it."""
        number = np.arange(min(self.count, last) + 1)
        to_come = self.count - np.maximum(number, self.grace)
        if self.flat:
            balance = to_come / (self.count - self.grace)
        else:
            balance = pwf(to_come, 0.0, self.period_rate) / pwf(self.count - self.grace, 0.0, self.period_rate)
        balance[-1] = 0.0
        interest = self.period_rate * (np.ones(number.size - 1) if self.flat else balance[:-1])
        return Schedule(interest - np.diff(balance), interest, balance[1:])
