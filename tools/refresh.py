"""Make again every committed file that follows from the code: python -m tools.refresh"""

import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from tools.comparison_example import comparison_example
from tools.pages import DOCUMENTS
from xlcalc import files
from xlcalc.appraisal.methods import get_method, method_names
from xlcalc.excel.lambdas import build_lambda_workbook
from xlcalc.inputs.schema import Given
from xlcalc.templating.template import build_template
from xlcalc.workbook import headless
from xlcalc.workbook.package import Package

ROOT = Path(__file__).resolve().parents[1]


def _as_examples(**prices: Any) -> dict[str, Any]:
    """Return invented prices, each marked as an example."""
    marks = {name: ["example"] * len(price) if isinstance(price, list) else "example" for name, price in prices.items()}
    return prices | {f"{name}_source": mark for name, mark in marks.items()}


# fmt: off
_MANGO = {
    "project": "Drying mango and tomato: a cooperative's plan", "site": "Kano", "crop": "mango", "peeling_loss": 0.4,
    "reject_loss": 0.05, "tray_load": 6, "wet_mass": [0, 0, 6000, 14_000, 16_000, 9000, 0, 0, 0, 0, 0, 0],
    "second_crop": "tomato", "second_tray_load": 6, "second_reject_loss": 0.05,
    "second_wet_mass": [6000, 6000, 0, 0, 0, 0, 0, 0, 0, 0, 0, 4000], "start_month": "Mar", "unit_area": 36,
    "item_name": ["Tunnel frame, fans and panel", "Stabilised film", "Trays and mesh"], "item_quantity": [1, 60, 18],
    "item_basis": ["unit"] * 3, "item_life": [10, 3, 5], "area_cost": 0, "grace_years": 1, "instalments": "half-yearly",
    **_as_examples(raw_price=0.12, product_price=5.5, second_raw_price=0.08, second_product_price=4.0,
                   item_price=[2200, 2.5, 14], fixed_cost=5000, labour_cost=0.06, packaging_cost=0.3,
                   annual_labour=1800, annual_cost=900, income_tax=0.2, grant_share=0.2),
}
_MAIZE = {
    "project": "Drying maize for a fee", "site": "Kumasi", "crop": "maize", "dryer_type": "greenhouse",
    "wet_mass": [45_000, 20_000, 0, 0, 0, 0, 0, 50_000, 70_000, 45_000, 0, 35_000], "working_days": 26,
    "backup_heater": "yes", "fuel_type": "Husks", "fuel_unit": "kg", "furnace_efficiency": 0.5,
    "instalments": "half-yearly",
    **_as_examples(drying_fee=0.025, labour_cost=0.003, area_cost=35, fixed_cost=1200, heater_cost=1500,
                   fuel_price=0.03, annual_cost=600),
}
#: The README's main job, with its prices marked as examples.
_KANO_MAIZE = {
    "project": "Adding sun to a diesel dryer of maize", "site": "Kano", "crop": "maize", "load_multiple": 1.5,
    "wet_mass": [0, 0, 0, 0, 0, 0, 0, 0, 90_000, 120_000, 120_000, 90_000], "currency": "USD", "price_base": "today",
    "salvage": 0, "fuel_type": "diesel", "fuel_unit": "litre", "years": 15, "loan_years": 7,
    **_as_examples(area_cost=180, fixed_cost=3000, upkeep=0.02, fuel_price=1.1, electricity_price=0.15, inflation=0.03,
                   fuel_inflation=0.03, discount_rate=0.12, down_payment=0.4, loan_rate=0.11),
}
# fmt: on
#: Each example's template, and the inputs that differ from it.
EXAMPLES = {
    "ibadan": ("lifecycle", {"site": "Ibadan", "project": "Solar drying at Ibadan"}),
    "ibadan-maize": ("lifecycle", {"site": "Ibadan", "crop": "maize", "project": "Drying maize at Ibadan"}),
    "kano-maize": ("lifecycle", _KANO_MAIZE),
    "kano": ("lifecycle", {"site": "Kano", "project": "Solar drying at Kano"}),
    "port-harcourt": ("lifecycle", {"site": "Port Harcourt", "project": "Solar drying at Port Harcourt"}),
    "business-mango": ("business", _MANGO),
    "business-maize-fee": ("business", _MAIZE),
    "annualised-greenhouse": ("annualised", {"project": "Greenhouse dryer for grapes, New Delhi"}),
    "budget-corn": ("budget", {"project": "Solar and fuel drying of corn, at 1976 prices"}),
    "sizing-sand": ("sizing", {"project": "Drying foundry sand at Addis Ababa"}),
}


def _template(name: str) -> Package:
    return build_template(get_method(name))


def _example(template: str, changes: dict[str, Any]) -> Package:
    package = headless.open_workbook(headless.template_path(template))
    headless.appraise_package(package, {name: Given(value) for name, value in changes.items()})
    return package


WORKBOOKS: dict[str, Callable[[], Package]] = {
    **{f"templates/{name}.xlsx": partial(_template, name) for name in method_names()},
    **{f"workbooks/{name}.xlsx": partial(_example, *recipe) for name, recipe in EXAMPLES.items()},
    "workbooks/business-blank.xlsx": partial(headless.fresh_copy, "business", blank=True),
    "workbooks/comparison-blank.xlsx": partial(headless.fresh_copy, "comparison", blank=True),
    "workbooks/comparison-mango.xlsx": comparison_example,
    "workbooks/lambdas.xlsx": build_lambda_workbook,
}


def main() -> None:
    with tempfile.TemporaryDirectory() as empty:
        os.environ["XLCALC_HOME"] = empty  # keep the maintainer's own library out of the drop-downs
        for path, make in WORKBOOKS.items():
            headless.save(make(), ROOT / path)
        for path, write in DOCUMENTS.items():
            files.write_atomic(ROOT / path, write().encode())


if __name__ == "__main__":
    main()
