"""Inputs to lifecycle that are each allowed, but that together put the answer in doubt."""

import pytest

import xlcalc
from tests.support.workbooks import QUICK

DIESEL = {"crop": "maize", "fuel_type": "diesel", "fuel_unit": "litre", "fuel_price": 50}
GAIN = {"crop_price": 100, "spoilage_avoided": 0.1}
BACKED = GAIN | {"fuel_price": 0, "backup_fuel_price": 1000}


def warned(words, inputs):
    findings = xlcalc.appraise(**QUICK | inputs)["findings"]
    return any(each["level"] == "warning" and words in each["text"] for each in findings)


@pytest.mark.parametrize(
    ("words", "doubtful", "sound"),
    [
        ("would supply only", {"solar_fraction": 0.95, "collector_area": 2},
         {"solar_fraction": 0.88, "collector_area": 80.71, "site": "Kano"}),
        # 600 t of maize lose 80 t of water, and a litre gives 25 MJ of heat.
        ("28 MJ for each kg", DIESEL | {"annual_fuel": 89_000}, DIESEL | {"annual_fuel": 14_000}),
        ("MJ for each kg", {"crop": "maize", "monthly_load": 1e6}, {"monthly_load": 1e6}),
        ("Both fuel saved", GAIN, GAIN | {"fuel_price": 0}),
        ("backup heat earns", BACKED | {"collector_area": 2}, BACKED | {"collector_area": 60}),
    ],
)  # fmt: skip
def test_a_doubt_is_raised_and_can_be_met(words, doubtful, sound):
    assert warned(words, doubtful)
    assert not warned(words, sound)
