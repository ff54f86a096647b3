"""Sensitivity, break-even and risk for the lifecycle template."""

from functools import partial

import numpy as np

from xlcalc.appraisal.core.method import Workings, if_blank
from xlcalc.appraisal.methods.lifecycle.economics import Heat, chain_savings, savings
from xlcalc.appraisal.methods.lifecycle.hourly import by_the_hour
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.methods.lifecycle.rules import HOURLY_MODELS
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.appraisal.methods.lifecycle.sweep import Sweep, break_even_at_any_area
from xlcalc.appraisal.methods.lifecycle.verdict import UPPER_BOUND
from xlcalc.appraisal.studies import uncertainty
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.appraisal.studies.uncertainty import scatter_of_mean
from xlcalc.arrays import FloatArray
from xlcalc.inputs.schema import Values

_TYPICAL_RISKS = (
    "fuel_price",
    "fuel_inflation",
    "area_cost",
    "upkeep",
    "throughput_factor",
    "crop_price",
    "spoilage_avoided",
    "price_premium",
    "carbon_price",
)
# With `annual_fuel`, the furnace and the fuel's own heat set the load.
_SHAPE_THE_HEAT = (
    *(name for name, spec in SCHEMA.declared.items() if spec.simulated),
    "furnace_efficiency",
    "fuel_energy",
)
# Reported efficiencies are typically 0.8 of the equations'. A triangle from here to 1 has about that mean.
_POORLY_BUILT = 0.5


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
    usual = max(min(_POORLY_BUILT, 0.8 * likely), least), min(1.25 * likely, most)
    return {"collector_factor": model.standing_range("collector_factor", usual)}


def _hour_by_hour(dryer: Dryer, values: Values) -> FloatArray:
    """Return the savings of a published model's array, with the heat that the verdict rests on."""
    monthly = dryer.varied(values)
    layout = monthly.as_given(values["collector_area"])
    return savings(values, Heat.of(monthly, layout.area, by_the_hour(monthly).solar(layout), 0.0))


def add_studies(found: Workings, swept: Sweep, layout: Layout, heat: Heat) -> None:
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
    hourly = Model(SCHEMA, base, partial(_hour_by_hour, designer.dryer)) if UPPER_BOUND.holds(values) else None
    uncertainty.add_risk(found, model, _TYPICAL_RISKS, scatter, _as_built(model), hourly)
