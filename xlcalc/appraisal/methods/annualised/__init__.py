"""Annualised cost, payback and cost per unit dried, from a bill of materials (Barnwal and Tiwari)."""

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods.annualised.calculation import calculate
from xlcalc.appraisal.methods.annualised.inputs import KEY_INPUTS, SCHEMA
from xlcalc.appraisal.methods.annualised.outputs import OUTPUTS
from xlcalc.appraisal.methods.annualised.verdict import VERDICT

METHOD = Method(
    "annualised",
    "Solar dryer: annualised cost and payback",
    SCHEMA,
    OUTPUTS,
    calculate,
    ranking=("net_present_value", True),
    printed=(
        "investment",
        "life_cycle_cost",
        "annualised_cost",
        "drying_cost",
        "simple_payback_years",
        "payback_years",
        "project_irr",
        "benefit_cost_ratio",
    ),
    verdict=VERDICT,
    blank=dict.fromkeys(("batch_mass", "batch_yield")),
    key_inputs=KEY_INPUTS,
    sources=(
        "Method and default inputs: Barnwal and Tiwari (2008), Life Cycle Cost Analysis of a Hybrid "
        "Photovoltaic/Thermal Greenhouse Dryer.",
    ),
    units=lambda values: {"mass": values["mass_unit"]},
)
