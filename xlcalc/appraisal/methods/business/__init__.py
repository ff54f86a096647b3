"""A drying business: what the dryer can dry, what that earns, and whether it repays its loan."""

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods.business.calculation import calculate
from xlcalc.appraisal.methods.business.inputs import KEY_INPUTS, PRESETS, PRICED_MASS, SCHEMA, implied_choices
from xlcalc.appraisal.methods.business.outputs import OUTPUTS
from xlcalc.climate.places.sites import CREDIT
from xlcalc.crops import CROP_CREDIT

METHOD = Method(
    "business",
    "Solar dryer: business plan",
    SCHEMA,
    OUTPUTS,
    calculate,
    ranking=("project_npv", True),
    headline=(
        "area",
        "processed_mass",
        "dried_mass",
        "project_cost",
        "project_npv",
        "project_irr",
        "benefit_cost_ratio",
        "min_dscr",
        "simple_payback_years",
        "break_even_mass",
        "cost_per_kg",
        "break_even_price",
    ),
    key_inputs=KEY_INPUTS,
    presets=PRESETS,
    adapt=implied_choices,
    units=lambda values: {"fuel": values["fuel_unit"], "priced": PRICED_MASS.get(values["earns_by"], "")},
    simulated_columns={
        "month": ("monthly", ("tilted_irradiation",)),
        "size": ("sweep", ("area", "processed_mass", "project_npv")),
    },
    sources=(
        "Drying efficiencies and tray loads are xlcalc's round figures, from within the span of published trials. They "
        "are no substitute for a trial of your own dryer and crop.",
        "Radiation on a slope: Duffie and Beckman, Solar Engineering of Thermal Processes.",
        CREDIT,
        CROP_CREDIT,
    ),
)
