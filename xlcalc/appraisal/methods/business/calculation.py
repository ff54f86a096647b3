"""The calculation of the business template, from its inputs to its results."""

from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings, as_json_types, if_blank
from xlcalc.appraisal.groups.loan import irr_figures
from xlcalc.appraisal.methods.business import impact, sizes
from xlcalc.appraisal.methods.business.capacity import Rating, sun_on_dryer
from xlcalc.appraisal.methods.business.choices import OPEN_SUN, PRICE_NAME, PRICED, SOLAR
from xlcalc.appraisal.methods.business.facts import facts_of
from xlcalc.appraisal.methods.business.financing import Finance, loan_figures
from xlcalc.appraisal.methods.business.project import Project, best_project
from xlcalc.appraisal.methods.business.statements import Accounts
from xlcalc.appraisal.methods.business.studies import add_studies, npv_as_trials
from xlcalc.appraisal.methods.business.tables import COSTS, INCOME
from xlcalc.arrays import MONTHS, FloatArray, safe_divide
from xlcalc.drying.schedule import days_worked
from xlcalc.finance.lending import benefit_cost_ratio, cover_figures
from xlcalc.finance.payback import lasting_payback, level_payback
from xlcalc.inputs.schema import Values

#: What may limit a month. Where crops differ, the month is given the first of theirs.
LIMITS = ("sun", "trays", "floor", "declined", "crop", "no crop")
#: Newton's method finds the break-even price in so many steps.
PRICE_STEPS = 6
_BY_OUTPUT = ("fresh", "dried", "sales")


def _monthly(project: Project) -> dict[str, Any]:
    drying, room = project.drying, "floor" if OPEN_SUN.holds(project.values) else "trays"
    limits = zip(*(crop.limit(room) for crop in drying.crops.values()), strict=True)
    return {
        "month": MONTHS,
        "days": days_worked(project.values["working_days"]),
        "tilted_irradiation": project.sun,
        "sun_water": drying.sun_water,
        **{name: drying.total(name) for name in ("offered", "processed", "dried", "water")},
        "turned_away": np.maximum(drying.total("offered") - drying.total("taken"), 0.0),
        "backup_water": drying.total("backup_water"),
        "limit": [min(each, key=LIMITS.index) for each in limits],
        "batch_days": np.fmax.reduce([crop.batch_days for crop in drying.crops.values()]),
        "sales": project.sales,
        "variable_cost": project.variable_cost,
    }


def _full_year(project: Project, monthly: Values, interest: float) -> Values:
    """Return the figures of a year at full output and the prices typed, with year 1's interest."""
    processed, sales, variable = (monthly[name].sum() for name in ("processed", "sales", "variable_cost"))
    income = sales + project.own_lines_typed(INCOME).sum()
    running = variable + project.overheads + project.own_lines_typed(COSTS).sum()
    full_cost = running + sum(asset.cost / asset.life for asset in project.assets)
    own_by_output = project.own_lines_typed(INCOME, _BY_OUTPUT) - project.own_lines_typed(COSTS, _BY_OUTPUT)
    contribution = sales - variable + own_by_output.sum()
    to_cover = max(contribution - (income - full_cost) + interest, 0.0)
    breaks_even = PRICED.holds(project.values) and contribution > 0
    return {
        "processed_mass": processed,
        "dried_mass": monthly["dried"].sum(),
        "turned_away_share": monthly["turned_away"].sum() / monthly["offered"].sum(),
        "fuel_burnt": impact.fuel_burnt(project),
        "co2_emitted": impact.co2_emitted(project),
        "work_days": impact.work_days(project),
        "annual_sales": income,
        "operating_surplus": income - running,
        "total_annual_cost": full_cost,
        "net_income": income - full_cost,
        "simple_payback_years": level_payback(project.investment, income - running),
        "break_even_mass": to_cover / contribution * processed if breaks_even else None,
        "cost_per_kg": safe_divide(full_cost + interest, project.trade("priced_mass").sum(), np.nan),
    }


def _break_even_price(project: Project) -> float | None:
    """Return the price at which the same work is worth nothing.

    The worth would follow the price in a straight line, but that buyers owe more as it rises.
    """
    prices, owed, capital = project.prices, project.receivables, project.yearly_working_capital
    earned = prices.worth(project.yearly_sales * (1 + prices.net_rate("sales")))
    waiting = np.append(-np.diff(prices.discount), 0.0)  # the cost of having 1 tied up after each year
    multiple = 1.0
    for _ in range(PRICE_STEPS):
        slope = earned - np.sum(waiting * owed * (multiple * owed > capital))
        if slope <= 0:
            return None
        more_tied_up = np.maximum(capital, multiple * owed) - project.tied_up
        multiple -= (project.npv + (multiple - 1) * earned - np.sum(waiting * more_tied_up)) / slope
    return multiple * project.values[PRICE_NAME[project.values["earns_by"]]]


def _returns(project: Project, yearly: dict[str, FloatArray]) -> Values:
    return {
        "project_npv": project.npv,
        "payback_years": lasting_payback(project.costs[0], (project.income - project.costs)[1:]),
        "benefit_cost_ratio": benefit_cost_ratio(project.values["discount_rate"], project.benefits, project.costs),
        "break_even_price": _break_even_price(project),
        "life_cycle_savings": project.prices.worth(yearly["own_cash_flow"]),
        "npv_as_trials": npv_as_trials(project),
        **irr_figures("project_irr", yearly["project_cash_flow"]),
        **irr_figures("irr", yearly["own_cash_flow"]),
        **cover_figures(yearly["for_loan"], yearly["loan_payment"]),
    }


def calculate(values: Values) -> Workings:
    sun = sun_on_dryer(values)
    best = sizes.best_area(values, sun)
    project = best_project(values, sun, if_blank(values["dryer_area"], best))
    finance, monthly = Finance.of(project), _monthly(project)
    accounts = Accounts(project, finance)
    figures = as_json_types(
        {
            "area": project.area,
            "best_area": best,
            "efficiency": Rating.of(values, sun).efficiency if SOLAR.holds(values) else None,
            "investment": project.investment,
            "working_capital_used": project.working_capital,
            "project_cost": project.investment + project.working_capital,
            **finance._asdict(),
            **loan_figures(values, finance.loan_amount),
            **accounts.cash_figures,
            **_full_year(project, monthly, accounts.yearly["interest"][1]),
            **_returns(project, accounts.yearly),
        }
    )
    tables = {
        "monthly": monthly,
        "yearly": accounts.yearly,
        "first_year": accounts.first_year,
        "timeline": accounts.timeline,
        "repayments": accounts.repayments,
        "lines": impact.lines(project),
        "sweep": sizes.sweep(values, sun, project.area, best),
    }
    found = Workings(figures, tables, facts=facts_of(accounts, figures, tables))
    add_studies(found, project)
    return found
