"""Make again every committed file that follows from the code: python -m tools.refresh"""

import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tools.pages import DOCUMENTS
from xlcalc import files
from xlcalc.appraisal.methods import get_method, method_names
from xlcalc.drawing.template import build_template
from xlcalc.excel.lambdas import build_lambda_workbook
from xlcalc.inputs.schema import Given
from xlcalc.workbook import headless
from xlcalc.workbook.package import Package

ROOT = Path(__file__).resolve().parents[1]
#: Each example's template, and the inputs that differ from it.
EXAMPLES = {
    "ibadan": ("lifecycle", {"site": "Ibadan", "project": "Solar drying at Ibadan"}),
    "ibadan-maize": ("lifecycle", {"site": "Ibadan", "crop": "maize", "project": "Drying maize at Ibadan"}),
    "kano": ("lifecycle", {"site": "Kano", "project": "Solar drying at Kano"}),
    "port-harcourt": ("lifecycle", {"site": "Port Harcourt", "project": "Solar drying at Port Harcourt"}),
    "annualised-greenhouse": ("annualised", {"project": "Greenhouse dryer for grapes, New Delhi"}),
    "budget-corn": ("budget", {"project": "Solar and fuel drying of corn, at 1976 prices"}),
    "sizing-sand": ("sizing", {"project": "Drying foundry sand at Addis Ababa"}),
}


def _template(name: str) -> Package:
    return build_template(get_method(name))


def _example(template: str, changes: dict[str, str]) -> Package:
    package = headless.open_workbook(headless.template_path(template))
    headless.appraise_package(package, {name: Given(value) for name, value in changes.items()})
    return package


WORKBOOKS: dict[str, Callable[[], Package]] = {
    **{f"templates/{name}.xlsx": partial(_template, name) for name in method_names()},
    **{f"workbooks/{name}.xlsx": partial(_example, *recipe) for name, recipe in EXAMPLES.items()},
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
