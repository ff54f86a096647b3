"""One project's accounts: finance, profit and loss, cash flow and balance sheet, and its first year by the month."""

from typing import Any, NamedTuple

import numpy as np

from xlcalc.appraisal.methods.business.inputs import INSTALMENTS
from xlcalc.appraisal.methods.business.project import Project, later
from xlcalc.arrays import MONTHS, FloatArray, floats, safe_divide
from xlcalc.finance.lending import debt_cover
from xlcalc.finance.loan import Depreciation, Loan


class Finance(NamedTuple):
    grant_amount: float
    own_funds: float
    loan_amount: float

    @classmethod
    def of(cls, project: Project) -> "Finance":
        values, investment = project.values, float(project.investment)
        grant = min(values["grant"] + values["grant_share"] * investment, investment)
        rest = investment + float(project.working_capital) - grant
        return cls(grant, rest * values["down_payment"], rest - rest * values["down_payment"])


def _depreciation(project: Project, grant: float) -> FloatArray:
    """Write off each purchase from the year after it. The grant lowers the first ones, each in proportion."""
    term, written_off = project.values["years"], np.zeros(project.year.size)
    for asset in project.assets:
        rule, purchases = Depreciation(asset.life, project.values["depreciation_rate"]), project.purchases(asset)
        purchases[0] *= 1 - safe_divide(grant, project.investment)
        for bought in np.flatnonzero(purchases):
            written_off[bought + 1 :] += purchases[bought] * rule.share_in(
                np.arange(1, term - bought + 1), term - bought
            )
    return written_off


def _losses_carried(profit: FloatArray) -> FloatArray:
    """Return the losses not yet set against a profit, at the end of each year."""
    so_far = np.cumsum(profit)
    return np.maximum.accumulate(so_far) - so_far


def yearly_accounts(project: Project, finance: Finance) -> dict[str, FloatArray]:
    values, year, trade = project.values, project.year, project.trade
    loan = Loan(values["loan_rate"], values["loan_years"], values["grace_years"])
    schedule = [(0.0, 0.0, finance.loan_amount), *loan.schedule(finance.loan_amount, values["years"])]
    payment, interest, balance = floats(schedule).T
    sales, replacement = project.by_year(trade.sales), project.capital_spent * (year > 0)
    surplus = sales - project.by_year(project.variable_cost) - project.yearly_overheads
    depreciation = _depreciation(project, finance.grant_amount)
    profit = surplus - depreciation - interest
    losses = _losses_carried(profit)
    tax = values["income_tax"] * np.maximum(profit - np.append(0.0, losses[:-1]), 0.0)
    in_order = trade.sales[project.calendar]
    owed = sales * safe_divide(in_order[len(MONTHS) - project.delay :].sum(), in_order.sum())
    kept = surplus - tax - replacement - payment
    assets = np.cumsum(project.capital_spent - depreciation) - finance.grant_amount
    tax_on_sale = values["income_tax"] * max(project.salvage - assets[-1] - losses[-1], 0.0)
    wound_up = (project.salvage - tax_on_sale + project.working_capital) * (year == year[-1])
    return {
        "year": year,
        "use": project.use,
        "sales": sales,
        "raw_cost": project.by_year(trade.raw_cost),
        "other_variable_cost": project.by_year(trade.handling_cost + project.fuel_cost),
        "overheads": project.yearly_overheads,
        "operating_surplus": surplus,
        "depreciation": depreciation,
        "interest": interest,
        "profit_before_tax": profit,
        "losses_carried": losses,
        "income_tax": tax,
        "net_profit": profit - tax,
        "principal": payment - interest,
        "loan_payment": payment,
        "loan_balance": balance,
        "dscr": debt_cover(surplus - tax, payment),
        "replacement": replacement,
        "fixed_assets": assets,
        "receivables": owed,
        "cash": project.working_capital + np.cumsum(kept) - owed,
        "retained_profit": np.cumsum(profit - tax),
        "project_cash_flow": project.benefits - project.costs,
        "own_cash_flow": kept + wound_up - finance.own_funds * (year == 0),
    }


def first_year(project: Project, yearly: dict[str, FloatArray]) -> dict[str, Any]:
    """Return the cash by the month. Tax and any replacement fall in the last."""
    order, use, count = project.calendar, project.use[1], np.arange(1, len(MONTHS) + 1)
    instalments = INSTALMENTS[project.values["instalments"]]
    receipts = later(project.trade.sales[order] * use, project.delay)
    payments = {
        "variable_cost": project.variable_cost[order] * use,
        "overheads": np.full(len(MONTHS), project.overheads / len(MONTHS)),
        "loan_payment": yearly["loan_payment"][1] / instalments * (count % (len(MONTHS) // instalments) == 0),
        "tax_and_replacement": (yearly["income_tax"][1] + yearly["replacement"][1]) * (count == len(MONTHS)),
    }
    net = receipts - sum(payments.values())
    cash = project.working_capital + np.cumsum(net)
    return {"month": [MONTHS[each] for each in order], "receipts": receipts, **payments, "net": net, "cash": cash}
