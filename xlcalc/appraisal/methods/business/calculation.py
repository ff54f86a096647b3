"""The calculation of the business template, from its inputs to its results and verdict."""

from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings, area_text, as_json_types, if_blank, money_text
from xlcalc.appraisal.groups.loan import cover_sentence, irr_figures, simple_payback_sentence
from xlcalc.appraisal.methods.business.capacity import Rating, area_for_all, sun_on_dryer
from xlcalc.appraisal.methods.business.inputs import PRICE_NAME, SCHEMA
from xlcalc.appraisal.methods.business.notes import notes_on
from xlcalc.appraisal.methods.business.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.methods.business.project import Project
from xlcalc.appraisal.methods.business.statements import Finance, first_year, yearly_accounts
from xlcalc.appraisal.studies import uncertainty
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.arrays import MONTHS, FloatArray, safe_divide
from xlcalc.drying.schedule import days_worked
from xlcalc.finance.lending import benefit_cost_ratio, cover_figures
from xlcalc.finance.payback import lasting_payback, level_payback
from xlcalc.finance.time_value import present_worth
from xlcalc.inputs.schema import Values

SIZES_SHOWN = 25
#: An overdraft smaller than this is rounding.
NO_CASH = -0.005
_LARGEST_AREA = 1e6
_TRIED_AT_ONCE = 100
#: The standing range of what the dryer can do, as a share either way.
_DOUBT = {"drying_efficiency": 0.4, "batch_days": 0.25}
_TYPICAL_RISKS = ("product_price", "raw_price", "drying_fee", "crop_price", "spoilage_avoided", "supply_factor")


def _best_area(values: Values, sun: FloatArray) -> float:
    """Return the whole number of units, or else of m², with the greatest net present value."""
    step = if_blank(values["unit_area"], 1.0)
    low, high = 1.0, max(np.ceil(min(area_for_all(values, sun), _LARGEST_AREA) / step), 1.0)
    while True:
        counts = np.unique(np.geomspace(low, high, _TRIED_AT_ONCE).round())
        best = int(np.argmax(Project(values, sun, counts * step).npv))
        if counts.size == high - low + 1:
            return float(counts[best] * step)
        low, high = counts[max(best - 1, 0)], counts[min(best + 1, counts.size - 1)]


def _sizes(values: Values, sun: FloatArray, area: float, best: float) -> dict[str, FloatArray]:
    step = if_blank(values["unit_area"], 1.0)
    top = max(2 * max(area, best) / step, SIZES_SHOWN if values["unit_area"] is None else 6)
    areas = np.linspace(1, top, SIZES_SHOWN).round() * step
    if best not in areas:
        areas[np.argmin(np.abs(areas - best))] = best
    each = Project(values, sun, np.unique(areas))
    return {"area": each.area, "processed_mass": each.drying.total("processed").sum(axis=-1), "project_npv": each.npv}


def _monthly(project: Project) -> dict[str, Any]:
    drying, heated = project.drying, project.values["backup_heater"] == "yes"
    limits = zip(*(crop.limit(heated) for crop in drying.crops.values()), strict=True)
    return {
        "month": MONTHS,
        "days": days_worked(project.values["working_days"]),
        "tilted_irradiation": project.sun,
        "sun_water": drying.sun_water,
        **{name: drying.total(name) for name in ("offered", "processed", "dried", "water")},
        "turned_away": np.maximum(drying.total("offered") - drying.total("taken"), 0.0),
        "backup_water": drying.backup_water,
        "limit": [min(each, key=("sun", "trays", "crop", "no crop").index) for each in limits],
        "batch_days": np.fmax.reduce([crop.batch_days for crop in drying.crops.values()]),
        "sales": project.trade.sales,
        "variable_cost": project.variable_cost,
    }


def _full_year(project: Project, monthly: Values, interest: float) -> Values:
    """Return the figures of a year at full output and year 1's prices, with year 1's interest."""
    processed, sales, variable = (monthly[name].sum() for name in ("processed", "sales", "variable_cost"))
    standing = project.overheads + sum(asset.cost / asset.life for asset in project.assets)
    surplus = sales - variable - project.overheads
    return {
        "processed_mass": processed,
        "dried_mass": monthly["dried"].sum(),
        "turned_away_share": monthly["turned_away"].sum() / monthly["offered"].sum(),
        "fuel_burnt": project.fuel.sum(),
        "annual_sales": sales,
        "operating_surplus": surplus,
        "total_annual_cost": variable + standing,
        "net_income": sales - variable - standing,
        "simple_payback_years": level_payback(project.investment, surplus),
        "break_even_mass": (standing + interest) / (sales - variable) * processed if sales > variable else None,
        "cost_per_kg": safe_divide(variable + standing + interest, project.trade.priced_mass.sum(), np.nan),
    }


def _returns(project: Project, yearly: dict[str, FloatArray]) -> Values:
    values, rate = project.values, project.values["discount_rate"]
    price_share = 1 - safe_divide(project.npv, present_worth(rate, yearly["sales"]), np.nan)
    return {
        "project_npv": project.npv,
        "payback_years": lasting_payback(project.costs[0], (yearly["sales"] - project.costs)[1:]),
        "benefit_cost_ratio": benefit_cost_ratio(rate, project.benefits, project.costs),
        "break_even_price": price_share * values[PRICE_NAME[values["earns_by"]]],
        "life_cycle_savings": present_worth(rate, yearly["own_cash_flow"]),
        **irr_figures("project_irr", yearly["project_cash_flow"]),
        **irr_figures("irr", yearly["own_cash_flow"]),
        **cover_figures(yearly["operating_surplus"] - yearly["income_tax"], yearly["loan_payment"]),
    }


def _cash_sentence(values: Values, months: Values, yearly: Values) -> str:
    if (short := np.flatnonzero(months["cash"] < NO_CASH)).size:
        lacking = money_text(-months["cash"].min(), values)
        return f"Cash runs out in {months['month'][short[0]]} of year 1, and is {lacking} short at the worst."
    short = np.flatnonzero(yearly["cash"] < NO_CASH)
    return f"Cash runs out in year {short[0]}." if short.size else ""


def _verdict(values: Values, figures: Values, months: Values, yearly: Values) -> str:
    npv, term = figures["project_npv"], f"{values['years']} year{'s' * (values['years'] > 1)}"
    opening = "It pays" if npv > 0 else "It does not pay" + " at any size" * (values["dryer_area"] is None)
    years = figures["payback_years"]
    whole = "it is not repaid in the term" if years is None else f"it is {years:.1f}"
    covered = "" if figures["min_dscr"] is None else f"The loan is covered at least {figures['min_dscr']:.2f} times."
    sentences = [
        f"{opening}. At {values['site']}, {area_text(figures['area'])} of {values['dryer_type']} dryer turns "
        f"{figures['processed_mass']:,.0f} kg a year into {figures['dried_mass']:,.0f} kg.",
        f"It costs {money_text(figures['project_cost'], values)} with its working capital, and "
        f"{'gains' if npv > 0 else 'loses'} {money_text(abs(npv), values)} over {term}, at present worth.",
        simple_payback_sentence(figures["simple_payback_years"]),
        f"With working capital and ramp-up, {whole}." * (figures["simple_payback_years"] is not None),
        cover_sentence(yearly["dscr"]) or covered,
        _cash_sentence(values, months, yearly),
    ]
    return " ".join(filter(None, sentences))


def _add_studies(found: Workings, project: Project) -> None:
    """Add sensitivity, break-even and risk. The dryer is built by then, so its area is held."""
    values = project.values
    model = Model(SCHEMA, values, lambda changed: Project(changed, project.sun, project.area).npv)
    doubtful = "drying_efficiency" if values["batch_mass"] is None else "batch_days"
    low, high = model.typed_range(doubtful) or model.swing(doubtful, _DOUBT[doubtful])
    found.figures |= dict.fromkeys(output.name for output in BREAK_EVEN_OUTPUTS)
    if values["sensitivity"] == "yes":
        supply = break_even(model, "supply_factor")
        found.figures |= {
            "break_even_raw_price": break_even(model, "raw_price") if values["earns_by"] == "sale" else None,
            "break_even_area_cost": break_even(model, "area_cost"),
            "break_even_supply": supply and supply / values["supply_factor"],
        }
        ranged = values | {f"{doubtful}_low": low, f"{doubtful}_high": high}
        uncertainty.add_sensitivity(found, Model(SCHEMA, ranged, model.net_benefit))
    weights = (project.use * project.price_index / (1 + values["discount_rate"]) ** project.year)[1:] + 1e-12
    scatter = {"sunshine_factor": uncertainty.scatter_of_mean(values["sunshine_variability"], weights)}
    uncertainty.add_risk(found, model, _TYPICAL_RISKS, scatter, {doubtful: (low, high)})


def calculate(values: Values) -> Workings:
    sun = sun_on_dryer(values)
    best = _best_area(values, sun)
    project = Project(values, sun, if_blank(values["dryer_area"], best))
    finance, monthly = Finance.of(project), _monthly(project)
    yearly = yearly_accounts(project, finance)
    months = first_year(project, yearly)
    figures = as_json_types(
        {
            "area": project.area,
            "best_area": best,
            "efficiency": Rating.of(values, sun).efficiency,
            "investment": project.investment,
            "working_capital_used": project.working_capital,
            "project_cost": project.investment + project.working_capital,
            "lowest_cash": months["cash"].min(),
            **finance._asdict(),
            **_full_year(project, monthly, yearly["interest"][1]),
            **_returns(project, yearly),
        }
    )
    sizes = _sizes(values, sun, project.area, best)
    tables = {"monthly": monthly, "yearly": yearly, "first_year": months, "sweep": sizes}
    found = Workings(figures, tables, notes_on(project, figures, monthly), _verdict(values, figures, months, yearly))
    _add_studies(found, project)
    return found
