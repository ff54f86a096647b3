"""Monthly simulation and life-cycle savings, on the method of Duffie and Beckman."""

from xlcalc.appraisal.method import Method
from xlcalc.appraisal.methods.lifecycle.calculation import calculate
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.outputs import OUTPUTS, SIMULATED_COLUMNS, materials_used
from xlcalc.climate.sites import CREDIT

METHOD = Method(
    "lifecycle",
    "Solar dryer: life-cycle appraisal",
    SCHEMA,
    OUTPUTS,
    calculate,
    ranking=("life_cycle_savings", True),
    headline=("area", "modules", "annual_solar_fraction", "investment", "life_cycle_savings", "payback_years", "irr"),
    simulated_columns=SIMULATED_COLUMNS,
    simulated_cells=materials_used,
    sources=(
        "Method: Duffie and Beckman, Solar Engineering of Thermal Processes.",
        "Default inputs: Adeaga, Dare, Odunfa and Ohunakin (2015), Modeling of Solar Drying Economics Using Life Cycle "
        "Savings (L.C.S) Method.",
        CREDIT,
        "Emission factors: 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 2, table 2.2.",
    ),
)
