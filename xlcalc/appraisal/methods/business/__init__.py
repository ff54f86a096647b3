"""A drying business: what the dryer can dry, what that earns, and whether it repays its loan."""

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods.business.calculation import calculate
from xlcalc.appraisal.methods.business.choices import LOOKUPS, PRESETS, implied_choices, units_of
from xlcalc.appraisal.methods.business.inputs import BLANK, KEY_INPUTS, SCHEMA
from xlcalc.appraisal.methods.business.outputs import OUTPUTS
from xlcalc.appraisal.methods.business.tables import LINE_FACTORS
from xlcalc.appraisal.methods.business.verdict import VERDICT
from xlcalc.climate.places.sites import CREDIT
from xlcalc.crops import CROP_CREDIT

METHOD = Method(
    "business",
    "Drying business: the plan",
    SCHEMA,
    OUTPUTS,
    calculate,
    study_inputs=LINE_FACTORS,
    ranking=("project_npv", True),
    printed=(
        "area",
        "processed_mass",
        "dried_mass",
        "project_cost",
        "project_npv",
        "project_irr",
        "benefit_cost_ratio",
        "life_cycle_savings",
        "irr",
        "min_dscr",
        "lowest_cash",
        "simple_payback_years",
        "break_even_mass",
        "break_even_price",
    ),
    verdict=VERDICT,
    blank=BLANK,
    key_inputs=KEY_INPUTS,
    presets=PRESETS,
    lookups=LOOKUPS,
    once_simulated=("month_tilted_irradiation",),
    adapt=implied_choices,
    units=units_of,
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
