"""One project's accounts: every month of its term, and the yearly statements that are summed from them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlcalc.appraisal.methods.business.financing import Finance, repayments
from xlcalc.appraisal.methods.business.project import Project, later
from xlcalc.appraisal.methods.business.tables import COSTS, INCOME
from xlcalc.arrays import MONTHS, FloatArray, safe_divide
from xlcalc.finance.lending import debt_cover
from xlcalc.finance.loan import Depreciation

#: An overdraft smaller than this is rounding.
NO_CASH = -0.005
_FIRST_YEAR = (
    "month", "receipts", "variable_cost", "overheads", "own_lines", "loan_payment", "credit_interest",
    "tax_and_replacement", "net", "cash", "credit",
)  # fmt: skip


def _summed(monthly: FloatArray) -> FloatArray:
    """Return each year's total, from year 0."""
    return np.append(0.0, monthly.reshape(-1, len(MONTHS)).sum(axis=1))


def _at_year_ends(yearly: FloatArray) -> FloatArray:
    """Return the months of the term, with each year's amount in its last."""
    return np.outer(yearly[1:], np.arange(1, len(MONTHS) + 1) == len(MONTHS)).ravel()


@dataclass(frozen=True)
class Accounts:
    project: Project
    finance: Finance

    @cached_property
    def repayments(self) -> dict[str, Any]:
        return repayments(self.project.values, self.finance.loan_amount)

    def _of_loan(self, column: str) -> FloatArray:
        """Return a column of the repayments, month by month."""
        monthly = np.zeros(self.project.values["years"] * len(MONTHS))
        monthly[self.repayments["month"] - 1] = self.repayments[column]
        return monthly

    def _through_term(self, full_year: FloatArray, yearly: FloatArray) -> FloatArray:
        """Return every month's amount, given a full year's from January and each year's multiple of it."""
        return np.outer(yearly[1:], self.project.in_order(full_year)).ravel()

    @cached_property
    def _trading(self) -> dict[str, FloatArray]:
        """The months' flows that do not depend on how much cash there is."""
        project, prices = self.project, self.project.prices
        sales = self._through_term(project.sales, project.scale("sales"))
        own_lines = (
            self._through_term(amount, project.scale(basis) * prices.net_rate(basis))
            for basis, amount in project.counted.items()
        )
        return {
            "sales": sales,
            "receipts": later(sales, project.delay),
            "variable_cost": self._through_term(project.variable_cost, prices.use * prices.index),
            "overheads": np.repeat(project.yearly_overheads[1:] / len(MONTHS), len(MONTHS)),
            "own_lines": sum(own_lines, np.zeros(sales.size)),
            "loan_payment": self._of_loan("payment"),
        }

    @cached_property
    def _surplus(self) -> FloatArray:
        months = self._trading
        return _summed(months["sales"] + months["own_lines"] - months["variable_cost"] - months["overheads"])

    @cached_property
    def _replacement(self) -> FloatArray:
        return self.project.capital_spent * (self.project.year > 0)

    @cached_property
    def _fee(self) -> FloatArray:
        """The loan's fee, in the year whose profit it is set against."""
        return self.finance.loan_fee_amount * (self.project.year == 1)

    @cached_property
    def _depreciation(self) -> FloatArray:
        """Each purchase is written off from the year after it. The grant lowers the first ones, each in proportion."""
        project = self.project
        term, written_off = project.values["years"], np.zeros(project.year.size)
        for asset in project.assets:
            rule, purchases = Depreciation(asset.life, project.values["depreciation_rate"]), project.purchases(asset)
            purchases[0] *= 1 - safe_divide(self.finance.grant_amount, project.investment)
            for bought in np.flatnonzero(purchases):
                left = term - bought
                written_off[bought + 1 :] += purchases[bought] * rule.share_in(np.arange(1, left + 1), left)
        return written_off

    @cached_property
    def _cash_and_tax(self) -> dict[str, FloatArray]:
        """Go month by month, since a shortage costs interest, which lowers the tax, which changes the shortage."""
        values, months = self.project.values, self._trading
        flows = months["receipts"] + months["own_lines"] - months["variable_cost"] - months["overheads"]
        flows = flows - months["loan_payment"] - _at_year_ends(self._replacement)
        profit = self._surplus - self._depreciation - _summed(self._of_loan("interest")) - self._fee
        tax, losses = np.zeros((2, profit.size))
        monthly_rate = (values["credit_line_rate"] or 0.0) / len(MONTHS)
        balance, balances, charges = float(self.project.working_capital), [], []
        for number, flow in enumerate(flows.tolist(), 1):
            charges.append(max(-balance, 0.0) * monthly_rate)
            balance += flow - charges[-1]
            year, month = divmod(number, len(MONTHS))
            if month == 0:
                profit[year] -= sum(charges[-len(MONTHS) :])
                tax[year] = values["income_tax"] * max(profit[year] - losses[year - 1], 0.0)
                losses[year] = max(losses[year - 1] - profit[year], 0.0)
                balance -= tax[year]
            balances.append(balance)
        return {"balance": np.array(balances), "interest": np.array(charges), "profit": profit, "tax": tax,
                "losses": losses}  # fmt: skip

    @cached_property
    def timeline(self) -> dict[str, Any]:
        """Every month of the term. `balance` is the cash, less what is owed on any credit line."""
        project, found = self.project, self._cash_and_tax
        balance = found["balance"]
        credit = np.zeros(balance.size) if project.values["credit_line_rate"] is None else np.maximum(-balance, 0.0)
        return {
            "number": np.arange(1, balance.size + 1),
            "year": np.repeat(project.year[1:], len(MONTHS)),
            "month": [MONTHS[each] for each in project.calendar] * project.values["years"],
            **self._trading,
            "credit_interest": found["interest"],
            "tax_and_replacement": _at_year_ends(found["tax"] + self._replacement),
            "net": np.diff(balance, prepend=project.working_capital),
            "balance": balance,
            "cash": balance + credit,
            "credit": credit,
        }

    @property
    def first_year(self) -> dict[str, Any]:
        return {name: self.timeline[name][: len(MONTHS)] for name in _FIRST_YEAR}

    def _closing(self, column: str, opening: float) -> FloatArray:
        return np.append(opening, self.timeline[column][len(MONTHS) - 1 :: len(MONTHS)])

    @cached_property
    def yearly(self) -> dict[str, FloatArray]:
        project, finance, months, found = self.project, self.finance, self.timeline, self._cash_and_tax
        year, surplus, tax = project.year, self._surplus, found["tax"]
        payment, interest = _summed(months["loan_payment"]), _summed(self._of_loan("interest"))
        credit_interest, crop_sales = _summed(months["credit_interest"]), _summed(months["sales"])
        raw_cost = project.by_year(project.trade("raw_cost"))
        available = surplus - tax - credit_interest - np.diff(project.tied_up, prepend=project.working_capital)
        assets = np.cumsum(project.capital_spent - self._depreciation) - finance.grant_amount
        tax_on_sale = project.values["income_tax"] * max(project.salvage - assets[-1] - found["losses"][-1], 0.0)
        wound_up = project.returned - tax_on_sale * (year == year[-1])
        put_in = (finance.own_funds + finance.loan_fee_amount) * (year == 0)
        to_come = np.cumsum((payment - interest)[::-1])[::-1]
        return {
            "year": year,
            "use": project.prices.use,
            "price_index": project.prices.index,
            "crop_sales": crop_sales,
            "own_income": project.own_lines(INCOME),
            "sales": crop_sales + project.own_lines(INCOME),
            "raw_cost": raw_cost,
            "other_variable_cost": _summed(months["variable_cost"]) - raw_cost,
            "overheads": _summed(months["overheads"]),
            "own_costs": project.own_lines(COSTS),
            "operating_surplus": surplus,
            "depreciation": self._depreciation,
            "interest": interest,
            "loan_fee": self._fee,
            "credit_interest": credit_interest,
            "profit_before_tax": found["profit"],
            "losses_carried": found["losses"],
            "income_tax": tax,
            "net_profit": found["profit"] - tax,
            "principal": payment - interest,
            "loan_payment": payment,
            "loan_balance": np.append(to_come[1:], 0.0),
            "tied_up": project.tied_up,
            "for_loan": available,
            "dscr": debt_cover(available, payment),
            "replacement": self._replacement,
            "fixed_assets": assets,
            "receivables": project.receivables,
            "cash": self._closing("cash", project.working_capital),
            "credit": self._closing("credit", 0.0),
            "retained_profit": np.cumsum(found["profit"] - tax),
            "project_cash_flow": project.benefits - project.costs,
            "own_cash_flow": available - self._replacement - payment + wound_up - put_in,
        }

    @property
    def cash_figures(self) -> dict[str, Any]:
        """When cash first runs out, and how far. With a credit line, those are the first and the most borrowed."""
        balance, has_line = self.timeline["balance"], self.project.values["credit_line_rate"] is not None
        short = np.flatnonzero(balance < NO_CASH)
        return {
            "lowest_cash": self.timeline["cash"].min(),
            "lowest_cash_month": int(np.argmax(balance <= balance.min() - NO_CASH)) + 1,
            "first_short_month": int(short[0]) + 1 if short.size else None,
            "peak_credit": self.timeline["credit"].max() if has_line else None,
        }

    @property
    def year_not_cleared(self) -> int | None:
        """The first year in which the credit line is never paid off; or the last, if buyers owe too little to."""
        if self.project.values["credit_line_rate"] is None:
            return None
        balance = self.timeline["balance"]
        stuck = balance.reshape(-1, len(MONTHS)).max(axis=1) < NO_CASH
        stuck[-1] |= balance[-1] + self.project.receivables[-1] < NO_CASH
        return int(np.argmax(stuck)) + 1 if stuck.any() else None
