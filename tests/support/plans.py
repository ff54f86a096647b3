"""Business plans for the tests: two that are worked or argued by hand, and random ones."""

import random

#: Worked without xlcalc, month by month.
KANO = {
    "site": "Kano", "wet_mass": [0] * 9 + [8000, 12_000, 10_000], "start_month": "Jan", "initial_moisture": 0.8,
    "final_moisture": 0.1, "dryer_area": 1000, "area_cost": 20, "fixed_cost": 4000, "dryer_life": 5, "raw_price": 0.2,
    "product_price": 4, "labour_cost": 0.05, "packaging_cost": 0.1, "annual_cost": 1500, "upkeep": 0.03,
    "working_capital": 9000, "salvage": 0, "sales_delay": 2, "years": 8, "inflation": 0.1, "discount_rate": 0.22,
    "grant_share": 0.2, "income_tax": 0.25, "down_payment": 0.3, "loan_rate": 0.18, "loan_months": 42,
    "grace_months": 6, "instalments": "quarterly", "loan_fee": 0.02,
}  # fmt: skip
MANGO = {
    "site": "Nairobi", "crop": "mango", "peeling_loss": 0.4, "raw_price": 0.15, "product_price": 4, "area_cost": 90,
    "fixed_cost": 2500, "labour_cost": 0.04, "packaging_cost": 0.1, "annual_cost": 1500, "upkeep": 0.04,
    "discount_rate": 0.15, "inflation": 0.03, "down_payment": 0.3, "loan_rate": 0.14, "wet_mass": 5000,
}  # fmt: skip
# 18 MJ/m² a day at 13.5% evaporates 1 kg, which is what leaves 1.25 kg of this crop. The trays take 2.5 kg a day.
SUN = {"latitude": 0, "irradiation": 18, "drying_efficiency": 0.135, "initial_moisture": 0.82, "final_moisture": 0.1}
# So 12,000 kg give 2,400 kg: sales 7,200, costs by the kg 3,600, overheads 600, and a surplus of 3,000 on 6,000.
PLAIN = {
    **SUN, "dryer_area": 100, "wet_mass": 1000, "raw_price": 0.2, "product_price": 3, "labour_cost": 0.05,
    "packaging_cost": 0.25, "area_cost": 50, "fixed_cost": 1000, "annual_cost": 300, "upkeep": 0.05, "inflation": 0,
    "discount_rate": 0.1, "years": 5, "dryer_life": 5, "first_year_use": 1, "second_year_use": 1, "down_payment": 1,
}  # fmt: skip
_GAPS = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "yearly": 12}


def _season(pick, most):
    return [pick.choice([0, 0, round(pick.uniform(0.1, 1) * most)]) for _ in range(11)] + [most]


def _rate(pick, most):
    return pick.choice([0, round(pick.uniform(0, most), 3), round(pick.uniform(0, most), 3)])


def _index(pick):
    return [round(pick.uniform(0.6, 1.5), 2) for _ in range(12)]


def random_crop(pick, prefix):
    """A further crop, whose margin is as often negative or thin as it is good."""
    crop = {
        "wet_mass": _season(pick, 5000), "initial_moisture": 0.6, "final_moisture": 0.12, "peeling_loss": 0.1,
        "raw_price": 0.2, "product_price": pick.choice([0.5, 0.76, 0.8, 1.1, 3]),
        "drying_fee": pick.choice([0.03, 0.1]), "crop_price": 2,
        "product_price_index": pick.choice([[1] * 12, _index(pick)]),
    }  # fmt: skip
    return {prefix + name: value for name, value in crop.items()}


def random_heater(pick):
    return {"backup_heater": "yes", "fuel_type": "Charcoal", "fuel_unit": "kg", "fuel_price": pick.uniform(0, 3)}


def _own_lines(pick):
    return {
        "line_name": ["Contract", "Watchman", None, "Transport", "Peel", "Commission"],
        "line_kind": ["income", "labour", None, "cost", "income", "cost"],
        "line_basis": ["year", "working month", None, "kg fresh", "kg dried", "sales"],
        "line_amount": [pick.choice([300, 9000]), 60, None, 0.01, 0.03, None],
        "line_share": [None] * 5 + [0.04],
        "line_escalation": [0, None, None, 0.12, -0.05, None],
        "line_first_year": [None, 2, None, None, 4, None],
        "line_last_year": [pick.choice([None, 2]), None, None, 6, None, 25],
    }


def random_plan(seed):
    """Return inputs that need no run to fill anything in, so that they can be typed straight into a workbook."""
    pick = random.Random(seed)
    instalments, count = pick.choice(list(_GAPS)), pick.randint(1, 30)
    plan = {
        "dryer_area": pick.choice([0.5, 24, 90, 700]), "wet_mass": _season(pick, 9000),
        "years": pick.choice([1, 2, 7, 12, 30]), "earns_by": pick.choice(["sale", "sale", "sale", "fee", "gain"]),
        "drying_fee": 0.25, "crop_price": 4, "spoilage_avoided": 0.2, "price_premium": 0.1,
        "peeling_loss": _rate(pick, 0.4), "reject_loss": _rate(pick, 0.1), "product_price": pick.uniform(2, 7),
        "drying_efficiency": pick.uniform(0.08, 0.3), "tray_load": pick.uniform(2, 16), "inflation": _rate(pick, 0.3),
        "discount_rate": _rate(pick, 0.4), "price_base": pick.choice(["today", "year 1"]), "instalments": instalments,
        "loan_months": count * _GAPS[instalments], "grace_months": pick.randrange(count) // 2 * _GAPS[instalments],
        "loan_rate": _rate(pick, 0.4), "loan_method": pick.choice(["reducing", "flat"]), "loan_fee": _rate(pick, 0.05),
        "credit_line_rate": pick.choice([None, 0.24]), "down_payment": pick.choice([0, 1, pick.random(), 0.3]),
        "income_tax": _rate(pick, 0.4), "depreciation_rate": pick.choice([None, None, 0.3]),
        "dryer_life": pick.randint(1, 15), "salvage": pick.choice([None, None, 0.15]),
        "working_capital": pick.choice([None, None, 800]), "grant_share": _rate(pick, 0.5),
        "grant": pick.choice([0, 0, 500, 1e6]), "sales_delay": pick.choice([0, 1, 3, 11]),
        "start_month": pick.choice([None, None, "Jun"]), "first_year_use": pick.random(), "price_factor": 1.1,
        "annual_labour": 300, "other_cost": 0.01, "working_days": pick.choice([None, _season(pick, 31)]),
        "sunshine_factor": 0.95, "supply_factor": 1.2, "daily_wage": pick.choice([None, 4]),
    }  # fmt: skip
    extras = (
        random_heater(pick) | {"heater_cost": 900},
        {"batch_mass": 120, "batch_days": pick.choice([1.5, 4]), "batch_month": "Jul", "unit_area": 20},
        {"item_name": ["Film", None, "Slicer"], "item_quantity": [1.6, None, 2], "item_price": [3, None, 150],
         "item_basis": ["m²", None, None], "item_life": [3, None, None]},
        {"raw_price_index": _index(pick), "product_price_index": _index(pick)},
        {"sales_currency": "EUR", "exchange_rate": 1.1, "exchange_drift": pick.choice([None, 0.08]),
         "foreign_inflation": 0.02},
        _own_lines(pick),
        random_crop(pick, "second_"),
        random_crop(pick, "third_"),
    )  # fmt: skip
    plan |= {name: value for each in extras if pick.random() < 0.5 for name, value in each.items()}
    others = {"tray_ratio": 1, "shortest_batch": 3}
    if seed % 6 == 4:
        plan |= random_heater(pick) | others | {"dryer_type": "fuel", "fuel_price": 0.3}
    elif seed % 6 == 5:
        plan |= others | {"dryer_type": "open_sun", "earns_by": "sale"}
    elif seed % 12 == 3:
        plan |= _own_lines(pick) | {"earns_by": "known_income"}
    return plan


#: What a blank workbook asks for, besides the site, the crop and how much of it there is.
ASKED_PRICES = {
    "currency": "USD", "raw_price": 0.2, "product_price": 4.5, "area_cost": 70, "fixed_cost": 2000, "labour_cost": 0.03,
    "packaging_cost": 0.12, "annual_cost": 1200, "upkeep": 0.03, "discount_rate": 0.16, "inflation": 0.05,
    "down_payment": 0.4, "loan_rate": 0.15,
}  # fmt: skip
_TOWNS = ("Kano", "Lusaka", "Nairobi", "Ames", "Calabar", "New Delhi", "Addis Ababa")
_CROPS = ("Mango", "Chilli", "Maize", "Tomato", "Coffee", "Paddy", "Ginger")


def picked_plan(seed):
    """Return a plan as it is put into a blank workbook: mostly picked from the drop-downs, and with no area."""
    pick, plan = random.Random(f"picked {seed}"), ASKED_PRICES | random_plan(seed)
    plan |= {"site": pick.choice(_TOWNS), "crop": pick.choice(_CROPS), "area_cost": pick.choice([8, 30, 90])}
    plan.setdefault("dryer_type", pick.choice(["cabinet", "tunnel", "greenhouse", "indirect"]))
    if plan["earns_by"] != "known_income":
        del plan["dryer_area"]
    for prefix in ("second_", "third_"):
        if f"{prefix}wet_mass" in plan and pick.random() < 0.5:
            plan[f"{prefix}crop"] = pick.choice(_CROPS[:2])
            del plan[f"{prefix}initial_moisture"]
    for name in ("drying_efficiency", "tray_load"):
        if pick.random() < 0.6:
            del plan[name]
    if pick.random() < 0.4:
        plan |= {"collector_slope": pick.choice([0, 25, 60, 90]), "collector_azimuth": pick.randint(-180, 180)}
    return plan
