"""The calculation of the sizing template, from its inputs to its results and verdict."""

from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings, if_blank
from xlcalc.appraisal.methods.sizing.day import add_design_day
from xlcalc.appraisal.methods.sizing.inputs import BILL, SCHEMA
from xlcalc.appraisal.methods.sizing.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.studies import uncertainty
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.arrays import MJ_PER_KWH, FloatArray, Numeric
from xlcalc.climate.inputs import climate_notes
from xlcalc.drying.load import water_removed
from xlcalc.finance.payback import lasting_payback
from xlcalc.finance.time_value import present_worth_factor
from xlcalc.inputs.schema import Values, table_rows
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY


def _round_up(value: Numeric, digits: int) -> FloatArray:
    return np.ceil(np.round(value * 10**digits, 7)) / 10**digits


def _size(values: Values) -> dict[str, Numeric]:
    """Return the sizing and its worth. Any single-valued input may be an array of scenarios."""
    washed = values["throughput"] / (1 - values["initial_moisture"]) * (1 - values["wash_loss"])
    mass = if_blank(values["wet_mass"], _round_up(washed / values["working_days"], 1))  # to the next 0.1 kg
    water = np.maximum(water_removed(mass, values["initial_moisture"], values["final_moisture"]), 0.0)
    energy, seconds = water * values["latent_heat"], values["sun_hours"] * 3600
    area = energy * 1e6 / (values["irradiance"] * seconds * values["drying_efficiency"])
    collector = values["module_length"] * values["module_width"]
    units = np.maximum(_round_up(area / (collector + values["wall_area"]), 0), 1)
    width = np.sqrt(units * collector / values["aspect_ratio"])
    bill = sum(values["item_quantity"][row] * values["item_price"][row] for row in table_rows(values, BILL))
    investment = units * bill * values["price_factor"]
    at_tariff = energy / MJ_PER_KWH * values["tariff"] * values["working_days"]
    saved = values["annual_savings"] if values["savings_basis"] == "typed" else at_tariff
    first_year = (saved - values["operating_cost"]) * (1 + values["inflation"])
    worth = first_year * present_worth_factor(values["years"], values["inflation"], values["discount_rate"])
    return {
        "daily_mass": mass,
        "daily_water": water,
        "daily_energy": energy,
        "area": area,
        "unit_area": collector + values["wall_area"],
        "units": units,
        "collector_width": width,
        "collector_length": width * values["aspect_ratio"],
        "chamber_length": units * values["wall_area"] / width,
        "tray_count": units * values["trays"],
        "bed_depth": 1000 * mass / values["bulk_density"] / (units * values["trays"] * values["tray_area"]),
        "air_flow_needed": energy * 1e6 / (AIR_HEAT_CAPACITY * values["air_temperature_rise"] * seconds),
        "unit_cost": bill * values["price_factor"],
        "investment": investment,
        "tariff_savings": at_tariff,
        "counted_savings": saved,
        "net_present_value": worth - investment,
    }


def _yearly(values: Values, figures: Values) -> dict[str, Any]:
    year = np.arange(values["years"] + 1)
    growth = (1 + values["inflation"]) ** year * (year > 0)
    saved, spent = figures["counted_savings"] * growth, values["operating_cost"] * growth
    flow = saved - spent - figures["investment"] * (year == 0)
    return {"year": year, "savings": saved, "operating_cost": spent, "cash_flow": flow, "cumulative": np.cumsum(flow)}


def calculate(values: Values) -> Workings:
    figures = _size(values)
    figures |= {name: int(figures[name]) for name in ("units", "tray_count")}
    yearly = _yearly(values, figures)
    figures["payback_years"] = lasting_payback(figures["investment"], yearly["cash_flow"][1:])
    figures |= dict.fromkeys(output.name for output in BREAK_EVEN_OUTPUTS)
    found = Workings(figures, {"yearly": yearly})
    add_design_day(found, values)
    found.warnings += climate_notes(values)
    counted = figures["counted_savings"]
    found.facts["savings_gap"] = abs(figures["tariff_savings"] / counted - 1) if counted and values["tariff"] else 0.0
    model = Model(SCHEMA, values, lambda changed: _size(changed)["net_present_value"])
    if values["sensitivity"] == "yes":
        typed = Model(SCHEMA, values | {"savings_basis": "typed"}, model.net_benefit)
        factor = break_even(model, "price_factor")
        figures["break_even_savings"] = break_even(typed, "annual_savings")
        figures["break_even_unit_cost"] = (
            None if factor is None else _size(values | {"price_factor": factor})["unit_cost"]
        )
        uncertainty.add_sensitivity(found, model)
    earning = "annual_savings" if values["savings_basis"] == "typed" else "tariff"
    uncertainty.add_risk(found, model, (earning, "operating_cost", "price_factor", "drying_efficiency", "inflation"))
    return found
