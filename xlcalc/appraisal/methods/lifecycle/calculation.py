"""The calculation of the lifecycle template, from its inputs to its results and verdict."""

import math
from typing import Any

import numpy as np

from xlcalc.appraisal import uncertainty
from xlcalc.appraisal.method import Findings, as_json_types, if_blank, money_text
from xlcalc.appraisal.methods.lifecycle.economics import Heat, appraise_money, chain_savings, savings
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer
from xlcalc.appraisal.methods.lifecycle.sweep import Sweep, break_even_at_any_area, sweep
from xlcalc.appraisal.sensitivity import Model, break_even
from xlcalc.arrays import MONTHS, safe_divide
from xlcalc.climate.inputs import climate_notes
from xlcalc.inputs.schema import Values

_TYPICAL_RISKS = ("fuel_price", "fuel_inflation", "area_cost", "upkeep", "throughput_factor")


#: Air that is too hot, yet supplies less than this share of the load, is too little air.
_FLOW_LIMITED = 0.6


def _monthly(dryer: Dryer, area: float) -> dict[str, Any]:
    performance = dryer.performance(area)
    solar, outlet = dryer.delivered(area, performance), dryer.hottest_outlet(area, performance)
    tilted = dryer.surface.incident.daily(dryer.sky)
    return {
        "month": MONTHS,
        "wet_mass": dryer.wet_mass,
        "water": dryer.water,
        "load": dryer.load,
        "irradiation": dryer.sky.irradiation,
        "tilted_irradiation": tilted,
        "loss_coefficient": performance.loss_coefficient,
        "efficiency": safe_divide(performance.removal_factor * dryer.absorbed, tilted),
        "solar": solar,
        "solar_fraction": safe_divide(solar, dryer.load, np.nan),
        "outlet_temperature": outlet,
        "too_hot": (outlet > dryer.values["safe_temperature"]) & (dryer.load > 0),
    }


def _warnings(values: Values, figures: Values, monthly: dict[str, Any]) -> list[str]:
    notes = climate_notes(values)
    if hot := [month for month, flagged in zip(MONTHS, monthly["too_hot"], strict=True) if flagged]:
        notes.append(
            f"In {'every month' if len(hot) == len(MONTHS) else ', '.join(hot)} the air leaves the collector hotter "
            f"than the crop's safe {values['safe_temperature']:g} °C (up to "
            f"{monthly['outlet_temperature'][monthly['too_hot']].max():.0f} °C). Temper it with outside air."
        )
        if figures["annual_solar_fraction"] < _FLOW_LIMITED and values["solar_fraction"] is None:
            notes.append(
                f"The air flow of {values['air_flow']:g} kg/s is small for this load, and holds down the solar heat "
                "and the best area. It does not follow the crop: set air_flow to what the dryer's fan will move."
            )
    if len(figures["irr_roots"]) > 1:
        rates = ", ".join(f"{rate:.2%}" for rate in figures["irr_roots"])
        notes.append(f"The cash flow has several IRRs ({rates}). Judge it by the life-cycle savings.")
    if values["solar_fraction"] is not None:
        notes.append("The solar fraction was given, not simulated. The area sweep is still the simulation's.")
    if values["crop_price"] and (values["spoilage_avoided"] or values["price_premium"]):
        if values["fuel_price"]:
            notes.append(
                "Both fuel saved and the gain over open-sun drying are counted. If the crop would otherwise be dried "
                "in the sun, set fuel_price to 0 and give backup_fuel_price."
            )
        if values["monthly_load"] is not None:
            notes.append("The heat load was given, but the gain over open-sun drying still rests on wet_mass.")
    return notes


def _verdict(values: Values, figures: Values) -> str:
    net, payback = figures["life_cycle_savings"], figures["payback_years"]
    term = "1 year" if values["years"] == 1 else f"{values['years']} years"
    opening = "It pays" if net > 0 else "It does not pay" + (" at any size" if values["collector_area"] is None else "")
    return (
        f"{opening}. At {values['site']}, {figures['area']:,.1f} m² of collector supplies "
        f"{figures['annual_solar_fraction']:.0%} of the heat, costs {money_text(figures['investment'], values)} and "
        f"{'saves' if net > 0 else 'loses'} {money_text(abs(net), values)} over {term}, at present worth. "
        + ("Its savings never repay the whole investment within the term." if payback is None else
           f"It pays back in {payback:.1f} years.")
    )  # fmt: skip


def _sunshine_scatter(values: Values) -> float:
    """Return the standard deviation of one factor that stands for each year's own, independent sunshine.

    The savings weigh each year's heat by that year's discounted fuel price, so good and bad years partly cancel.
    """
    growth = (1 + if_blank(values["backup_fuel_inflation"], values["fuel_inflation"])) / (1 + values["discount_rate"])
    weights = growth ** np.arange(values["years"])
    return float(values["sunshine_variability"] * np.linalg.norm(weights) / weights.sum())


def _add_studies(found: Findings, swept: Sweep, heat: Heat) -> None:
    """Add sensitivity, break-even and risk. The collector is built by then, so its area is held."""
    dryer, values = swept.dryer, swept.dryer.values
    model = Model(SCHEMA, values | {"collector_area": heat.area}, chain_savings)
    found.figures |= dict.fromkeys(output.name for output in BREAK_EVEN_OUTPUTS)
    if values["sensitivity"] == "yes":
        money_alone = Model(SCHEMA, model.base, lambda changed: savings(changed, heat))
        target = values["target_solar_fraction"]
        found.figures |= {
            "break_even_fuel_price": break_even(money_alone, "fuel_price"),
            "break_even_area_cost": break_even(money_alone, "area_cost"),
            "break_even_fuel_price_any_area": break_even_at_any_area(swept, "fuel_price"),
            "break_even_area_cost_any_area": break_even_at_any_area(swept, "area_cost"),
            "break_even_discount_rate": found.figures["irr"],
            "best_slope": dryer.best_slope(heat.area),
            "target_area": None if target is None else dryer.area_for(target),
        }
        uncertainty.add_sensitivity(found, model)
    uncertainty.add_risk(found, model, _TYPICAL_RISKS, {"sunshine_factor": _sunshine_scatter(values)})


def calculate(values: Values) -> Findings:
    dryer = Dryer(values)
    dryer.require_load()
    swept = sweep(dryer)
    area = if_blank(values["collector_area"], swept.best * swept.module_area)
    modules = max(math.ceil(area / swept.module_area - 0.01), 1)
    monthly = _monthly(dryer, area)
    heat = Heat.of(dryer, area, monthly["solar"])
    economic, yearly = appraise_money(values, heat)
    figures = as_json_types(economic) | {
        "area": area,
        "modules": modules,
        "annual_load": heat.load,
        "annual_solar": heat.solar,
        "annual_solar_fraction": heat.solar / heat.load,
        "best_area": swept.best * swept.module_area,
        "stopping_rule_area": swept.stop and swept.stop * swept.module_area,
    }
    tables = {"monthly": monthly, "yearly": yearly, "sweep": swept.table(modules)}
    found = Findings(figures, tables, _warnings(values, figures, monthly), _verdict(values, figures))
    if swept.still_rising:
        found.warnings.append(f"The savings were still rising at {swept.best:,} modules, where the sweep ends.")
    _add_studies(found, swept, heat)
    return found
