"""Monthly simulation and life-cycle savings, on the method of Duffie and Beckman."""

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.groups.collector import cover_preset, type_preset
from xlcalc.appraisal.methods.lifecycle.calculation import calculate
from xlcalc.appraisal.methods.lifecycle.inputs import BLANK, KEY_INPUTS, SCHEMA, crop_preset
from xlcalc.appraisal.methods.lifecycle.outputs import OUTPUTS, SIMULATED_COLUMNS, materials_used
from xlcalc.appraisal.methods.lifecycle.verdict import UPPER_BOUND, VERDICT
from xlcalc.climate.places.sites import CREDIT
from xlcalc.crops import CROP_CREDIT

METHOD = Method(
    "lifecycle",
    "Solar dryer: life-cycle appraisal",
    SCHEMA,
    OUTPUTS,
    calculate,
    ranking=("life_cycle_savings", True),
    printed=(
        "area",
        "layout",
        "annual_solar_fraction",
        "dryer_air_flow",
        "pressure_drop",
        "fan_energy",
        "fuel_saved",
        "investment",
        "life_cycle_savings",
        "simple_payback_years",
        "project_irr",
        "min_dscr",
    ),
    verdict=VERDICT,
    judged_by=lambda values: "hourly_savings" if UPPER_BOUND.holds(values) else None,
    blank=BLANK,
    key_inputs=KEY_INPUTS,
    presets={"crop": crop_preset, "collector_type": type_preset, "cover_material": cover_preset},
    units=lambda values: {
        "fuel": values["fuel_unit"],
        "backup_fuel": values["backup_fuel_unit"] or values["fuel_unit"],
    },
    simulated_columns=SIMULATED_COLUMNS,
    simulated_cells=materials_used,
    sources=(
        "Method: Duffie and Beckman, Solar Engineering of Thermal Processes.",
        "Default inputs: Adeaga, Dare, Odunfa and Ohunakin (2015), Modeling of Solar Drying Economics Using Life Cycle "
        "Savings (L.C.S) Method.",
        CREDIT,
        CROP_CREDIT,
        "Fuels: as transcribed from the 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 2.",
    ),
)
