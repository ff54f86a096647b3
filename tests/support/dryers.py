"""The README's diesel dryer of maize, for tests to vary."""


def season(times=1.0):
    return [0] * 8 + [times * mass for mass in (90_000, 120_000, 120_000, 90_000)]


KANO_MAIZE = {
    "site": "Kano", "crop": "maize", "wet_mass": season(), "load_multiple": 1.5, "currency": "USD",
    "price_base": "today", "area_cost": 180, "fixed_cost": 3000, "upkeep": 0.02, "salvage": 0, "fuel_type": "diesel",
    "fuel_unit": "litre", "fuel_price": 1.10, "electricity_price": 0.15, "inflation": 0.03, "fuel_inflation": 0.03,
    "discount_rate": 0.12, "years": 15, "down_payment": 0.4, "loan_rate": 0.11, "loan_years": 7,
}  # fmt: skip
