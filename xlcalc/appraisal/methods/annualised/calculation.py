"""The calculation of the annualised template, from its inputs to its results and verdict."""

from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings, if_blank
from xlcalc.appraisal.groups.loan import irr_figures
from xlcalc.appraisal.methods.annualised.inputs import ALTERNATIVES, BILL, SCHEMA
from xlcalc.appraisal.methods.annualised.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.studies import uncertainty
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide
from xlcalc.finance.payback import level_payback
from xlcalc.finance.time_value import capital_recovery_factor, life_cycle_cost
from xlcalc.inputs.schema import Values, table_rows


def _appraise(values: Values, row: int) -> dict[str, Numeric]:
    """Return one alternative's results. Any single-valued input may be an array of scenarios."""
    name, discount, years = values["alternative_name"][row], values["discount_rate"], values["years"]
    lines = table_rows(values, BILL) if values["total_investment"] is None else []
    items = [item for item in lines if values["item_alternative"][item] in (None, name)]
    bill = sum(values["item_quantity"][item] * values["item_price"][item] for item in items)
    investment = values["price_factor"] * if_blank(values["total_investment"], bill)
    by_lines = sum(values["item_salvage"][item] or 0.0 for item in items)
    salvage = by_lines if values["total_investment"] is None else values["total_salvage"]
    running = if_blank(values["alternative_annual_cost"][row], values["annual_cost"])
    replacement = values["replacement_cost"], values["replacement_every"]
    cost = life_cycle_cost(discount, years, investment, running, *replacement, salvage)
    recovery, batches = capital_recovery_factor(discount, years), values["clear_days"] / values["batch_days"]
    output = batches * values["batch_yield"]
    sales, raw = output * values["product_price"], batches * values["batch_mass"] * values["raw_price"]
    cash_flow, salvage_worth = sales - raw, salvage * (1 + floats(discount)) ** -floats(years)
    return {
        "investment": investment,
        "salvage_value": salvage,
        "life_cycle_cost": cost,
        "annualised_cost": cost * recovery,
        "dried_output": output,
        "cash_flow": cash_flow,
        "drying_cost": cost * recovery / output,
        "payback_years": level_payback(cost, cash_flow, discount),
        "simple_payback_years": level_payback(investment, cash_flow - running),
        "benefit_cost_ratio": safe_divide(
            sales / recovery + salvage_worth, cost + salvage_worth + raw / recovery, np.nan
        ),
        "net_present_value": cash_flow / recovery - cost,
    }


def _grids(values: Values, rows: list[int]) -> dict[str, FloatArray]:
    """Return one line for each alternative, rate and number of clear days."""
    rates, days = (each.ravel() for each in np.meshgrid(values["grid_rates"], values["grid_days"], indexing="ij"))
    axes = {"discount_rate": rates, "clear_days": days}
    blocks = [{"alternative": values["alternative_name"][row]} | axes | _appraise(values | axes, row) for row in rows]
    return {name: np.concatenate([np.broadcast_to(block[name], rates.shape) for block in blocks]) for name in blocks[0]}


def _yearly(values: Values, figures: Values, row: int) -> dict[str, Any]:
    year, life = np.arange(values["years"] + 1), values["years"]
    running = if_blank(values["alternative_annual_cost"][row], values["annual_cost"])
    replaced = values["replacement_cost"] * ((year % values["replacement_every"] == 0) & (year > 0) & (year < life))
    capital = figures["salvage_value"] * (year == life) - figures["investment"] * (year == 0)
    return {"year": year, "cash_flow": (figures["cash_flow"] - running) * (year > 0) - replaced + capital}


def calculate(values: Values) -> Workings:
    rows = table_rows(values, ALTERNATIVES)
    names = [values["alternative_name"][row] for row in rows]
    each = [_appraise(values, row) for row in rows]
    compared = {name: floats([result[name] for result in each]) for name in each[0]}
    chosen = names.index(values["alternative"])
    figures = each[chosen] | {"cheapest_alternative": names[np.argmin(compared["life_cycle_cost"])]}
    figures |= dict.fromkeys(output.name for output in BREAK_EVEN_OUTPUTS)
    yearly = _yearly(values, figures, rows[chosen])
    figures |= irr_figures("project_irr", yearly["cash_flow"])
    tables = {"alternatives": {"name": names, **compared}, "yearly": yearly, "grids": _grids(values, rows)}
    found = Workings(figures, tables, facts={"least_cash": np.cumsum(yearly["cash_flow"][1:]).min()})
    found.warnings += [
        f"Alternative {name} has no line of its own in the bill of materials."
        for name in names
        if name not in values["item_alternative"] and len(names) > 1 and values["total_investment"] is None
    ]
    model = Model(SCHEMA, values, lambda changed: _appraise(changed, rows[chosen])["net_present_value"])
    if values["sensitivity"] == "yes":
        figures |= {f"break_even_{name}": break_even(model, name) for name in ("product_price", "raw_price")}
        uncertainty.add_sensitivity(found, model)
    uncertainty.add_risk(
        found, model, ("product_price", "raw_price", "clear_days", "price_factor", "annual_cost", "batch_yield")
    )
    return found
