"""Cost per unit dried, solar beside conventional, by simple budgeting (Heid)."""

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods.budget.calculation import calculate
from xlcalc.appraisal.methods.budget.inputs import KEY_INPUTS, SCHEMA, UNITS, convert_units
from xlcalc.appraisal.methods.budget.outputs import OUTPUTS
from xlcalc.appraisal.methods.budget.verdict import VERDICT

METHOD = Method(
    "budget",
    "Drying cost: solar beside conventional",
    SCHEMA,
    OUTPUTS,
    calculate,
    ranking=("annual_saving", True),
    printed=("solar_cost", "conventional_cost", "annual_saving", "investment", "cheapest_system"),
    sources=(
        "Method and default inputs: Heid, The Performance and Economic Feasibility of Solar Grain Drying Systems, "
        "USDA Agricultural Economic Report 396. Its prices are those of 1976, and it warns that its eight experiments "
        "differ too much in crop and weather to be ranked against each other.",
    ),
    verdict=VERDICT,
    blank={"comparison_volume": None},
    key_inputs=KEY_INPUTS,
    adapt=convert_units,
    units=lambda values: UNITS[values["unit_system"]],
)
