"""The calculation of the lifecycle template, from its inputs to its results and verdict."""

from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings, as_json_types
from xlcalc.appraisal.methods.lifecycle.air_side import Designer
from xlcalc.appraisal.methods.lifecycle.economics import Heat, appraise_money, savings
from xlcalc.appraisal.methods.lifecycle.hourly import HourlyDryer, by_the_hour, dryer_of
from xlcalc.appraisal.methods.lifecycle.notes import notes_on
from xlcalc.appraisal.methods.lifecycle.other_sizes import other_sizes
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.appraisal.methods.lifecycle.studies import add_studies
from xlcalc.appraisal.methods.lifecycle.sweep import sweep
from xlcalc.appraisal.methods.lifecycle.verdict import facts_of
from xlcalc.arrays import MONTHS, FloatArray, safe_divide
from xlcalc.inputs.schema import Values
from xlcalc.solar.collector import Performance


def _monthly(dryer: Dryer, layout: Layout, performance: Performance, air_flow: FloatArray) -> dict[str, Any]:
    solar, outlet = dryer.delivered(layout, performance), dryer.hottest_outlet(layout, performance)
    tilted, hourly = dryer.surface.incident.daily(dryer.sky), isinstance(dryer, HourlyDryer)
    working = dryer.load > 0
    in_use = np.where(working | (not hourly), 1.0, np.nan)
    spilled = np.maximum(dryer.collected(layout, performance) - dryer.solar(layout, performance), 0.0)
    return {
        "month": MONTHS,
        "wet_mass": dryer.wet_mass,
        "water": dryer.water,
        "load": dryer.load,
        "air_flow": air_flow,
        "irradiation": dryer.sky.irradiation,
        "tilted_irradiation": tilted,
        "loss_coefficient": performance.loss_coefficient * in_use,
        "efficiency": safe_divide(performance.removal_factor * dryer.absorbed, tilted) * in_use,
        "solar": solar,
        "spilled": spilled * working,
        "solar_fraction": safe_divide(solar, dryer.load, np.nan),
        "fan_energy": dryer.fan_energy(layout),
        "outlet_temperature": outlet,
        "too_hot": (outlet > dryer.values["safe_temperature"]) & working,
    }


def _layout_text(modules: int, rows: int) -> str:
    each = " or ".join(f"{count:,}" for count in sorted({max(modules // rows, 1), -(-modules // rows)}))
    return f"1 row of {each}" if rows == 1 else f"{rows:,} rows of {each}"


def _air_figures(designer: Designer, layout: Layout, monthly: Values) -> Values:
    speed, drop = designer.dryer.air_side(layout)
    modules, outlet = int(designer.modules_in(layout.area)), monthly["outlet_temperature"][monthly["load"] > 0]
    return {
        "area": layout.area,
        "modules": modules,
        "array_rows": int(layout.rows),
        "row_length": designer.dryer.row_length(layout),
        "layout": _layout_text(modules, int(layout.rows)),
        "dryer_air_flow": monthly["air_flow"].max(),
        "array_flow": layout.flow,
        "air_speed": speed,
        "pressure_drop": drop,
        "fan_energy": monthly["fan_energy"].sum(),
        "heat_spilled": monthly["spilled"].sum(),
        "hottest_air": None if np.isnan(outlet).all() else np.nanmax(outlet),
    }


def calculate(values: Values) -> Workings:
    dryer = dryer_of(values)
    dryer.require_load()
    designer, hourly = Designer(dryer), by_the_hour(dryer)
    swept = sweep(designer)
    chosen = swept.best_layout if values["collector_area"] is None else designer.layout(values["collector_area"])
    layout = Layout(*map(float, chosen))
    performance = dryer.performance(layout)
    monthly = _monthly(dryer, layout, performance, hourly.air_flow)
    heat = Heat.of(dryer, layout.area, monthly["solar"], dryer.costed_fan_energy(layout))
    economic, yearly = appraise_money(values, heat)
    in_hours = performance if hourly is dryer else hourly.performance(layout)
    hourly_solar = hourly.solar(layout, in_hours).sum()
    figures = as_json_types(
        economic
        | _air_figures(designer, layout, monthly)
        | {
            "annual_load": heat.load,
            "annual_solar": heat.solar,
            "annual_solar_fraction": heat.solar / heat.load,
            "hourly_solar_fraction": hourly_solar / heat.load,
            "hourly_savings": savings(values, heat._replace(solar=hourly_solar)),
            "best_area": swept.best * designer.module_area,
            "stopping_rule_area": None if swept.stop is None else swept.stop * designer.module_area,
        }
    )
    tables = {
        "monthly": monthly,
        "working_day": hourly.working_day(layout, in_hours),
        "yearly": yearly,
        "sweep": swept.table(figures["modules"]),
    }
    notes = notes_on(designer, layout, figures, monthly)
    found = Workings(figures, tables, notes, facts=facts_of(values, heat, hourly_solar, tables["sweep"]))
    if swept.still_rising:
        found.warnings.append(f"The savings were still rising at {swept.best:,} modules, where the sweep ends.")
    add_studies(found, swept, layout, heat)
    found.warnings += other_sizes(swept, found.figures)
    return found
