"""Every kind of file that xlcalc writes is valid Office Open XML. LibreOffice forgives what Excel would not."""

import pandas as pd
import pytest

import xlcalc
from tests.support.schema import schema_faults
from tests.support.workbooks import QUICK, ROOT
from xlcalc.excel.build import build_files

COMMITTED = sorted(
    path.relative_to(ROOT).as_posix()
    for folder in ("templates", "workbooks")
    for path in (ROOT / folder).glob("*.xlsx")
)


@pytest.mark.parametrize("path", COMMITTED)
def test_templates_and_finished_workbooks(path):
    assert schema_faults(ROOT / path) == []


def test_the_add_in_and_macro_workbooks(tmp_path):
    assert [schema_faults(path) for path in build_files(tmp_path, "budget")] == [[], [], []]


def test_a_batch_summary(tmp_path):
    xlcalc.run_batch(pd.DataFrame({"name": ["good", "bad"], "years": [5, 500], **QUICK}), tmp_path)
    assert schema_faults(tmp_path / "summary.xlsx") == []


def test_a_released_budget_is_mended_by_a_run(tmp_path):
    released = ROOT / "tests" / "formats" / "budget-1.xlsx"
    assert any("selection" in fault for fault in schema_faults(released))
    xlcalc.appraise(released, output=tmp_path / "out.xlsx")
    assert schema_faults(tmp_path / "out.xlsx") == []
