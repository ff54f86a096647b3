"""The calculation of the lifecycle template, from its inputs to its results and verdict."""

from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings, as_json_types, if_blank
from xlcalc.appraisal.methods.lifecycle.air_side import Designer
from xlcalc.appraisal.methods.lifecycle.economics import Heat, appraise_money, chain_savings, savings
from xlcalc.appraisal.methods.lifecycle.hourly import HourlyDryer, by_the_hour, dryer_of
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.notes import notes_on
from xlcalc.appraisal.methods.lifecycle.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.methods.lifecycle.rules import HOURLY_MODELS
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.appraisal.methods.lifecycle.sweep import Sweep, break_even_at_any_area, sweep
from xlcalc.appraisal.methods.lifecycle.verdict import facts_of
from xlcalc.appraisal.studies import uncertainty
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.appraisal.studies.uncertainty import scatter_of_mean
from xlcalc.arrays import MONTHS, FloatArray, safe_divide
from xlcalc.inputs.schema import Values
from xlcalc.solar.collector import Performance

_TYPICAL_RISKS = (
    "fuel_price",
    "fuel_inflation",
    "area_cost",
    "upkeep",
    "throughput_factor",
    "crop_price",
    "spoilage_avoided",
    "price_premium",
)
# With `annual_fuel`, the furnace and the fuel's own heat set the load.
_SHAPE_THE_HEAT = (
    *(name for name, spec in SCHEMA.declared.items() if spec.simulated),
    "furnace_efficiency",
    "fuel_energy",
)
# Reported efficiencies are typically 0.8 of the equations'. A triangle from here to 1 has about that mean.
_POORLY_BUILT = 0.5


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


def _sunshine_scatter(values: Values) -> float:
    """Return the standard deviation of one factor that stands for each year's own, independent sunshine.

    The savings weigh each year's heat by that year's discounted fuel price, so good and bad years partly cancel.
    """
    growth = (1 + if_blank(values["backup_fuel_inflation"], values["fuel_inflation"])) / (1 + values["discount_rate"])
    return scatter_of_mean(values["sunshine_variability"], growth ** np.arange(values["years"]))


def _as_built(model: Model) -> dict[str, tuple[float, float]]:
    """Return the standing range of a collector that is known only by its construction."""
    if "collector_factor" not in model.uncertain:
        return {}
    likely, (least, most) = model.base["collector_factor"], SCHEMA.inputs["collector_factor"].limits()
    return {"collector_factor": (max(min(_POORLY_BUILT, 0.8 * likely), least), min(1.25 * likely, most))}


def _add_studies(found: Workings, swept: Sweep, layout: Layout, heat: Heat) -> None:
    """Add sensitivity, break-even and risk. The array is built by then, so its layout is held."""
    designer, values = swept.designer, swept.designer.dryer.values
    built = {"collector_area": layout.area, "parallel_rows": layout.rows}
    if values["load_model"] in HOURLY_MODELS:
        built["collector_flow"] = if_blank(values["collector_flow"], layout.flow)
    base = values | built

    def net_benefit(changed: Values) -> FloatArray:
        is_the_same_heat = all(changed[name] is base[name] for name in _SHAPE_THE_HEAT)
        return savings(changed, heat) if is_the_same_heat else chain_savings(designer.dryer.varied(changed))

    model = Model(SCHEMA, base, net_benefit)
    found.figures |= dict.fromkeys(output.name for output in BREAK_EVEN_OUTPUTS)
    if values["sensitivity"] == "yes":
        target = values["target_solar_fraction"]
        found.figures |= {
            "break_even_fuel_price": break_even(model, "fuel_price"),
            "break_even_area_cost": break_even(model, "area_cost"),
            "break_even_fuel_price_any_area": break_even_at_any_area(swept, "fuel_price"),
            "break_even_area_cost_any_area": break_even_at_any_area(swept, "area_cost"),
            "break_even_discount_rate": found.figures["irr"],
            "best_slope": designer.best_slope(layout),
            "target_area": None if target is None else designer.area_for(target, swept.fractions),
        }
        uncertainty.add_sensitivity(found, model)
    scatter = {"sunshine_factor": _sunshine_scatter(values)}
    uncertainty.add_risk(found, model, _TYPICAL_RISKS, scatter, _as_built(model))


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
    _add_studies(found, swept, layout, heat)
    return found
