"""Sensitivity, break-even and risk. The dryer is built by then, so its area is held."""

from xlcalc.appraisal.core.method import Workings
from xlcalc.appraisal.methods.business.choices import BY_TRIAL, SELLS, SOLAR
from xlcalc.appraisal.methods.business.inputs import SCHEMA
from xlcalc.appraisal.methods.business.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.methods.business.project import Project, best_npv
from xlcalc.appraisal.methods.business.tables import LINE_FACTORS
from xlcalc.appraisal.studies import uncertainty
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.inputs.schema import Group, Schema, Values

#: Six of the eight published trials that weighed their output imply a drying efficiency of 7% to 9%.
WEIGHED_EFFICIENCY = 0.08
#: The standing range of what the dryer can do, as a share either way.
_DOUBT = {"drying_efficiency": 0.5, "batch_days": 0.25, "shortest_batch": 0.25}
_TYPICAL_RISKS = (
    "product_price", "raw_price", "drying_fee", "crop_price", "spoilage_avoided", "supply_factor", "exchange_rate",
    "own_income_factor", "own_cost_factor",
)  # fmt: skip
_STUDIED = Schema((*SCHEMA.groups, Group("Own lines", LINE_FACTORS)))


def _doubtful(values: Values) -> str:
    """Return the input that says what the dryer can do."""
    if BY_TRIAL.holds(values):
        return "batch_days"
    return "drying_efficiency" if SOLAR.holds(values) else "shortest_batch"


def npv_as_trials(project: Project) -> float | None:
    """Return what the plan is worth if the dryer does only as the weighed trials did, where that is less."""
    values = project.values
    if _doubtful(values) != "drying_efficiency" or values["drying_efficiency"] <= WEIGHED_EFFICIENCY:
        return None
    return float(best_npv(values | {"drying_efficiency": WEIGHED_EFFICIENCY}, project.sun, project.area))


def _break_evens(model: Model) -> Values:
    supply = break_even(model, "supply_factor")
    return {
        "break_even_raw_price": break_even(model, "raw_price") if SELLS.holds(model.base) else None,
        "break_even_area_cost": break_even(model, "area_cost"),
        "break_even_supply": None if supply is None else supply / model.base["supply_factor"],
    }


def add_studies(found: Workings, project: Project) -> None:
    values, prices, doubtful = project.values, project.prices, _doubtful(project.values)
    values = values | {spec.name: spec.default for spec in LINE_FACTORS}
    model = Model(_STUDIED, values, lambda changed: best_npv(changed, project.sun, project.area))
    low, high = model.standing_range(doubtful, model.swing(doubtful, _DOUBT[doubtful]))
    found.figures |= dict.fromkeys(output.name for output in BREAK_EVEN_OUTPUTS)
    if values["sensitivity"] == "yes":
        found.figures |= _break_evens(model)
        ranged = values | {f"{doubtful}_low": low, f"{doubtful}_high": high}
        uncertainty.add_sensitivity(found, Model(_STUDIED, ranged, model.net_benefit))
    scatter = {}
    if SOLAR.holds(values):
        weights = (prices.use * prices.index * prices.discount)[1:] + 1e-12
        scatter["sunshine_factor"] = uncertainty.scatter_of_mean(values["sunshine_variability"], weights)
    uncertainty.add_risk(found, model, _TYPICAL_RISKS, scatter, {doubtful: (low, high)})
