"""First sizing of a natural-convection dryer, its payback, and a design day that tests the sizing."""

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.groups.collector import cover_preset
from xlcalc.appraisal.methods.sizing.calculation import calculate
from xlcalc.appraisal.methods.sizing.inputs import KEY_INPUTS, SCHEMA
from xlcalc.appraisal.methods.sizing.outputs import OUTPUTS, SIMULATED_COLUMNS
from xlcalc.appraisal.methods.sizing.verdict import VERDICT
from xlcalc.climate.places.sites import CREDIT

METHOD = Method(
    "sizing",
    "Natural-convection dryer: first sizing",
    SCHEMA,
    OUTPUTS,
    calculate,
    ranking=("net_present_value", True),
    printed=("daily_water", "daily_energy", "area", "units", "investment", "payback_years", "day_water_share"),
    simulated_columns=SIMULATED_COLUMNS,
    verdict=VERDICT,
    blank={"throughput": None},
    key_inputs=KEY_INPUTS,
    presets={"cover_material": cover_preset},
    sources=(
        "Method and default inputs: a thesis on the design and performance of a solar dryer for foundry silica sand "
        "at Akaki, Addis Ababa.",
        "Heat transfer: Duffie and Beckman, Solar Engineering of Thermal Processes.",
        CREDIT,
    ),
)
