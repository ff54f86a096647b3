"""The recipe of the example comparison: four ways to dry the same mango. Every figure in it is invented."""

from typing import Any

import xlcalc
from xlcalc import comparing
from xlcalc.inputs.schema import Given
from xlcalc.workbook.package import Package

# fmt: off
_PLAN = {
    "site": "Kumasi", "daily_wage": 4, "crop": "mango", "peeling_loss": 0.4, "tray_load": 6, "price_base": "today",
    "wet_mass": [0, 0, 2000, 5000, 7000, 7000, 4000, 0, 0, 0, 2000, 3000], "sensitivity": "no", "risk_draws": 0,
}
_PRICES = {
    "raw_price": 0.12, "labour_cost": 0.06, "packaging_cost": 0.3, "annual_cost": 600, "fixed_cost": 2500,
    "down_payment": 0.5,
}
#: Each option's design, and its own prices.
_OPTIONS: dict[str, tuple[dict[str, Any], dict[str, float]]] = {
    "Open sun": (
        {"dryer_type": "open_sun", "reject_loss": 0.15},
        {"product_price": 3.9, "area_cost": 3, "fixed_cost": 500, "annual_cost": 200},
    ),
    "Tunnel": ({"dryer_type": "tunnel", "reject_loss": 0.08}, {"product_price": 5.0, "area_cost": 60}),
    "Hybrid": (
        {"dryer_type": "tunnel", "reject_loss": 0.03, "backup_heater": "yes", "fuel_type": "LPG", "fuel_unit": "kg"},
        {"product_price": 5.0, "area_cost": 60, "heater_cost": 1200, "fuel_price": 1.1, "labour_cost": 0.065},
    ),
    "Diesel": (
        {"dryer_type": "fuel", "reject_loss": 0.03, "fuel_type": "Diesel", "fuel_unit": "litre"},
        {"product_price": 5.0, "area_cost": 110, "fuel_price": 0.8},
    ),
}
_COMPARISON = {
    "project": "Four ways to dry mango, on invented figures", "social_discount_rate": 0.09,
    "carbon_price": 50, "adoption_rate": 0.85,
    "households": {"Hybrid": 15}, "units": {"Hybrid": [20, 60, 120]},
    "programme_cost": [120_000, 80_000, 80_000, 40_000],
}
# fmt: on


def _appraised(design: dict[str, Any], own_prices: dict[str, float]) -> xlcalc.Result:
    prices = _PRICES | own_prices
    marks = {f"{name}_source": "example" for name in prices}
    return xlcalc.appraise(template="business", **_PLAN, **design, **prices, **marks)


def comparison_example() -> Package:
    options = [(name, _appraised(*recipe)) for name, recipe in _OPTIONS.items()]
    _, package = comparing.compare(options, {name: Given(value) for name, value in _COMPARISON.items()})
    assert package is not None
    return package
