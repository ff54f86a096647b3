"""What the verdict needs beyond the inputs and the results. The layout's `facts` has the same as formulas."""

from itertools import combinations

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.core.phrases import phrase_text
from xlcalc.appraisal.groups.loan import COVERED
from xlcalc.appraisal.methods.business.capacity import Rating, water_share
from xlcalc.appraisal.methods.business.choices import (
    CROP_PREFIXES,
    DRYER_TYPES,
    EXPORTS,
    FUEL_FIRED,
    HEATED,
    SOLAR,
    crop_place,
)
from xlcalc.appraisal.methods.business.project import Project
from xlcalc.appraisal.methods.business.rules import loan_term
from xlcalc.appraisal.methods.business.slips import slip_facts
from xlcalc.appraisal.methods.business.statements import Accounts
from xlcalc.appraisal.methods.business.tables import INCOME
from xlcalc.arrays import MONTHS, floats, months_where, safe_divide
from xlcalc.inputs.schema import Values

LONGEST_BATCH = 6.0  # days
WITH_HEATER = " with a backup heater"
AFTER_PEELING = ", after peeling and sorting,"
HUMID = 80.0  # %
#: A price index whose mean is outside these is more likely a list of prices.
USUAL_INDEX = (0.6, 1.6)
#: What is said of a loan besides its instalment, where that figure is not 0.
LOAN_EXTRAS = {
    "grace_length": " after {grace_length:0} months of interest only",
    "loan_fee": ", and a fee of {loan_fee:%1}",
}
PRICE_INDEXES = tuple(f"{prefix}{price}_price_index" for prefix in CROP_PREFIXES for price in ("raw", "product"))


def _crowded_out(project: Project) -> bool:
    """Tell whether a later crop is turned away for an earlier one that earns less from the sun or the room."""
    values, crops, margins = project.values, project.drying.crops, project.prices.margins
    holding = {prefix: values["tray_ratio"] * values[f"{prefix}tray_load"] for prefix in crops}
    holding[""] = Rating.of(values, project.sun).holding
    for earlier, later in combinations(crops, 2):
        limit = np.array(crops[later].limit("room"))
        by_sun = margins[later] / crops[later].water_share > margins[earlier] / crops[earlier].water_share
        by_room = margins[later] * holding[later] > margins[earlier] * holding[earlier]
        if np.any((((limit == "sun") & by_sun) | ((limit == "room") & by_room)) & (crops[earlier].processed > 0)):
            return True
    return False


def _of_drying(project: Project, monthly: Values) -> Values:
    values, crops, rating = project.values, project.drying.crops, Rating.of(project.values, project.sun)
    unheated = (monthly["processed"] > 0) & (monthly["backup_water"] == 0)
    units = project.area / if_blank(values["unit_area"], project.area)
    fuel = project.prices.fuel_cost * water_share(values) if FUEL_FIRED.holds(values) else 0.0
    evaporated = rating.holding * water_share(values) * values["latent_heat"] / rating.shortest_batch
    peeled = project.drying.total("taken").sum() - monthly["processed"].sum()
    called = DRYER_TYPES[values["dryer_type"]].called
    if SOLAR.holds(values) and monthly["backup_water"].sum() > 0:
        called += WITH_HEATER
    return {
        "dryer_called": called,
        "after_peeling": AFTER_PEELING if peeled > 0.5 else "",
        **{
            f"{crop_place(prefix)}_declined_in": months_where(crops[prefix].declined) if prefix in crops else ""
            for prefix in CROP_PREFIXES
        },
        "unlit_in": months_where(project.drying.total("short_of_sun") > 0) if HEATED.holds(values) else "",
        "slow_in": months_where(np.nan_to_num(monthly["batch_days"]) > LONGEST_BATCH) if SOLAR.holds(values) else "",
        "humid_in": months_where((floats(values["humidity"] or 0.0) > HUMID) & unheated),
        "slowest_batch": np.nan_to_num(monthly["batch_days"]).max(),
        "batch_at_least": rating.shortest_batch,
        "holding": rating.holding,
        "floor_efficiency": safe_divide(evaporated, project.sun.mean()),
        "heater_share": safe_divide(monthly["backup_water"].sum(), monthly["water"].sum()),
        "best_margin": np.max(project.prices.margins[""] - fuel),
        "crowded_out": int(_crowded_out(project)),
        "unit_count": units,
        "part_unit": abs(units - round(units)),
    }


def _month_named(timeline: Values, number: int | None) -> str:
    return "" if number is None else f"{timeline['month'][number - 1]} of year {timeline['year'][number - 1]}"


def _loan_extras(values: Values) -> str:
    known = {**values, "grace_length": loan_term(values)[1]}
    return "".join(phrase_text(phrase, known) for name, phrase in LOAN_EXTRAS.items() if known[name])


def _of_money(accounts: Accounts, figures: Values) -> Values:
    project, yearly, values = accounts.project, accounts.yearly, accounts.project.values
    uncovered = np.flatnonzero(yearly["dscr"] < COVERED)
    risen = values["inflation"] * project.prices.worth(yearly["operating_surplus"] - yearly["replacement"])
    means = [np.mean(values[name]) for name in PRICE_INDEXES if values[name] is not None]
    from_trade = yearly["operating_surplus"] - yearly["income_tax"] - np.diff(yearly["receivables"], prepend=0.0)
    payment = yearly["loan_payment"]
    from_reserves = np.flatnonzero((payment > 0) & (from_trade - yearly["replacement"] < payment))
    drifts = EXPORTS.holds(values) and values["exchange_drift"] is not None
    growth = (1 + values["exchange_drift"]) * (1 + values["foreign_inflation"]) if drifts else 1 + values["inflation"]
    return {
        "sales_over_costs": growth / (1 + values["inflation"]),
        "sales_lead": growth / (1 + values["inflation"]) - 1,
        "own_income_share": safe_divide(project.own_lines_typed(INCOME).sum(), figures["annual_sales"]),
        "year_from_reserves": from_reserves[0] if from_reserves.size else 0,
        "loan_extras": _loan_extras(values),
        "owners_outlay": figures["own_funds"] + figures["loan_fee_amount"],
        "first_short_at": _month_named(accounts.timeline, figures["first_short_month"]),
        "lowest_cash_at": _month_named(accounts.timeline, figures["lowest_cash_month"]),
        "first_uncovered_year": uncovered[0] if uncovered.size else 0,
        "year_not_cleared": accounts.year_not_cleared or 0,
        "loan_length": loan_term(values)[0],
        "months_past_term": loan_term(values)[0] - len(MONTHS) * values["years"],
        "hidden_interest": if_blank(figures["effective_loan_rate"], 0.0) / max(values["loan_rate"], 0.01),
        "gain_at_todays_prices": risen,
        "price_base_effect": safe_divide(abs(risen), max(abs(project.npv), project.investment)),
        "odd_indexes": sum(not USUAL_INDEX[0] <= mean <= USUAL_INDEX[1] for mean in means),
        "lines_after_term": sum((first or 1) > values["years"] for first in values["line_first_year"]),
        "bill_lines": sum(name is not None for name in values["item_name"]),
    }


def facts_of(accounts: Accounts, figures: Values, tables: Values) -> Values:
    most = tables["sweep"]["project_npv"].max()
    return {
        **_of_drying(accounts.project, tables["monthly"]),
        **_of_money(accounts, figures),
        **slip_facts(accounts.project.values, figures["investment"], figures["area"]),
        "best_size_npv": most,
        "gain_from_resizing": safe_divide(most - figures["project_npv"], abs(most)),
    }
