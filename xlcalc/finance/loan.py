"""A loan with years of grace, and writing off an investment. Each is given year by year, and in closed form."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlcalc.arrays import FloatArray, Numeric
from xlcalc.finance.time_value import present_worth_factor as pwf


class Instalment(NamedTuple):
    payment: Numeric
    interest: Numeric
    balance: Numeric  # after the payment


@dataclass(frozen=True)
class Loan:
    """Interest only for the years of grace, then level payments. What is open at the end of the term is repaid then."""

    rate: Numeric
    years: Numeric
    grace: Numeric = 0

    @property
    def level_payment(self) -> FloatArray:
        """On a loan of 1."""
        return 1 / pwf(self.years - self.grace, 0.0, self.rate)

    def schedule(self, amount: Numeric, term: Numeric) -> Iterator[Instalment]:
        """Yield years 1 to the longest term."""
        balance, level = amount, amount * self.level_payment
        for year in range(1, int(np.max(term)) + 1):
            interest = balance * self.rate
            due = interest * (year <= self.grace) + level * ((year > self.grace) & (year <= self.years))
            payment = due * (year < term) + (balance + interest) * (year >= term)
            balance = (balance + interest - payment) * ((year < self.years) & (year < term))
            yield Instalment(payment, interest, balance)

    def present_worth(self, term: Numeric, discount: Numeric) -> tuple[FloatArray, FloatArray]:
        """Return the present worth of all that is paid on a loan of 1, and of the interest in that."""
        waiting = np.minimum(self.grace, term)
        paying, wait = np.minimum(self.years, term) - waiting, (1 + discount) ** -np.asarray(waiting, dtype=float)
        level = self.level_payment
        payments = self.rate * pwf(waiting, 0.0, discount) + level * pwf(paying, 0.0, discount) * wait
        still_owed = (
            level
            * pwf(self.years - self.grace - paying, 0.0, self.rate)
            * (1 + discount) ** -np.asarray(term, dtype=float)
        )
        principal = (level - self.rate) * pwf(paying, self.rate, discount) * wait  # it grows at the loan's rate
        return payments + still_owed, payments - principal


@dataclass(frozen=True)
class Depreciation:
    """Straight line over `years`; or at a `rate` on the declining balance, the rest going in the term's last year."""

    years: Numeric
    rate: Numeric = None

    def share_in(self, year: Numeric, term: Numeric) -> Numeric:
        if self.rate is None:
            return (year <= self.years) / self.years
        return (1 - self.rate) ** (year - 1) * np.where(year < term, self.rate, 1.0)

    def present_worth(self, term: Numeric, discount: Numeric) -> FloatArray:
        if self.rate is None:
            return pwf(np.minimum(self.years, term), 0.0, discount) / self.years
        rate = np.minimum(self.rate, 1 - 1e-13)
        return rate * pwf(term, -rate, discount) + ((1 - rate) / (1 + discount)) ** term
