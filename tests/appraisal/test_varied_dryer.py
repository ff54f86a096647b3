"""A study's dryer keeps parts of the one that it came from. None may be out of date."""

import numpy as np
import pytest

import xlcalc
from xlcalc.appraisal.methods.lifecycle.economics import chain_savings
from xlcalc.appraisal.methods.lifecycle.hourly import dryer_of
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA

BUILT = {"collector_area": 60, "parallel_rows": 5, "sensitivity": "no", "risk_draws": 0}
DRYER = {"crop": "maize", "electricity_price": 40, "collector_flow": 0.5, "collector_azimuth": 20, "load_multiple": 1.5}


@pytest.mark.parametrize(
    "inputs",
    [
        {"collector_azimuth": 20, "load_model": "air"},
        DRYER,
        DRYER | {"collector_type": "transpired", "annual_fuel": 400, "hours_per_day": 6},
        DRYER | {"rated_gain": 0.6, "rated_loss": 5, "heat_per_water": 5},
        DRYER | {"load_model": "process_air", "cover_material": "Greenhouse film"},
    ],
    ids=["published", "glazed", "transpired", "rated", "film"],
)
def test_it_gives_what_a_new_dryer_does(inputs):
    values = xlcalc.appraise(**BUILT, **inputs)["inputs"]
    dryer = dryer_of(values)
    chain_savings(dryer)
    may_vary = [name for name, spec in SCHEMA.declared.items() if spec.uncertain and values[name] is not None]
    for name in ("collector_area", *may_vary):
        changed = values | {name: values[name] * np.array([0.9, 0.99])}
        np.testing.assert_array_equal(chain_savings(dryer.varied(changed)), chain_savings(dryer_of(changed)), name)
