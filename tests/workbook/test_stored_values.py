"""What is stored beside the user's own formulas: the right value, or none."""

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import xlcalc
from tests.support.workbooks import QUICK, cells, named, stored, template, with_own, with_stored
from xlcalc.workbook import recalculate


def test_a_doubtful_function_and_all_that_rests_on_it_get_no_value(tmp_path):
    own = {
        "A2": "=IFERROR(A1,0)*2",
        "A3": "=SUM(A1:A2)",
        "A4": "=PMT(0,4,-100)",
        "B1": "7",
        "B2": 2,
        "B3": "=SUMPRODUCT(B1:B2)",
    }
    path = with_stored(with_own(tmp_path / "mine.xlsx", own), {"A1": ("IPMT(0.1,2,10,1000,0,1)", -93.73)})
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx")
    book = stored(tmp_path / "out.xlsx")
    assert [book["Mine"][at].value for at in ("A1", "A2", "A3", "A4", "B3")] == [None, None, None, 25, None]
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Mine"]["A2"].value == own["A2"]
    assert "Mine!A1, Mine!A2, Mine!A3, Mine!B3 are kept, but show no values" in result["warnings"][-1]
    assert named(book, "check_state") == "All checks pass."


def test_a_range_in_the_place_of_one_value_gives_the_cell_in_the_same_row(tmp_path):
    """That is how Excel and LibreOffice read a formula that was not saved as an array."""
    own = {"A1": 1, "A2": 2, "A3": 3, "B2": "=A1:A3*10", "C2": "=SUM(A1:A3*2)", "D2": "=ROUND(A:A/3,1)", "D3": "=A:A"}
    result = xlcalc.appraise(with_own(tmp_path / "mine.xlsx", own), output=tmp_path / "out.xlsx")
    values, formulas = stored(tmp_path / "out.xlsx")["Mine"], openpyxl.load_workbook(tmp_path / "out.xlsx")["Mine"]
    assert [values[at].value for at in ("B2", "C2", "D2", "D3")] == [20, 4, 0.7, 3]
    assert {cell.coordinate: cell.value for row in formulas for cell in row if cell.value is not None} == own
    assert not [warning for warning in result["warnings"] if "Mine" in warning]


def test_a_formula_is_never_turned_into_an_array(tmp_path):
    newer = '=_xlfn.MAXIFS(A1:A3,A1:A3,">0")*A1:A3'  # formualizer has no rule by which to take one cell of this
    own = {"A1": 1, "A2": 2, "A3": 3, "B2": newer, "C2": newer, "C3": 9, "D2": "=B2+1", "E2": "=A2+C3"}
    result = xlcalc.appraise(with_own(tmp_path / "mine.xlsx", own), output=tmp_path / "out.xlsx")
    values, formulas = stored(tmp_path / "out.xlsx")["Mine"], openpyxl.load_workbook(tmp_path / "out.xlsx")["Mine"]
    assert [values[at].value for at in ("B2", "C2", "D2", "E2")] == [None, None, None, 11]
    assert {cell.coordinate: cell.value for row in formulas for cell in row if cell.value is not None} == own
    assert "Mine!B2, Mine!C2, Mine!D2 are kept, but show no values" in result["warnings"][-1]


def test_an_input_that_only_excel_can_calculate_keeps_its_value(tmp_path):
    path = with_stored(with_own(tmp_path / "mine.xlsx", {}), {"raw_price": ("100*CRF(0,5)", 20.0)})
    for source in (path, tmp_path / "out.xlsx"):
        result = xlcalc.appraise(source, output=tmp_path / "out.xlsx")
        assert result["cash_flow"] == named(stored(tmp_path / "out.xlsx"), "cash_flow") == 20 * (28 * 150 - 100 * 20)
        assert "taken as Excel last saved them" in result["warnings"][-1]


def test_a_stale_input_is_worked_out_with_or_without_an_output(tmp_path):
    path = with_stored(with_own(tmp_path / "mine.xlsx", {"A1": 10}), {"raw_price": ("Mine!A1*2", 25.0)})
    alone, written = xlcalc.appraise(path), xlcalc.appraise(path, output=tmp_path / "out.xlsx")
    assert alone["inputs"]["raw_price"] == 20
    assert dict(alone) == dict(written)


def test_a_value_set_inside_an_array_formula_stays(tmp_path):
    book = openpyxl.load_workbook(template("lifecycle"))
    first, *_, last = cells(book, "wet_mass")
    first.value = ArrayFormula(f"{first.coordinate}:{last.coordinate}", "={" + ";".join(["50000"] * 12) + "}")
    book.save(tmp_path / "mine.xlsx")
    result = xlcalc.appraise(tmp_path / "mine.xlsx", output=tmp_path / "out.xlsx", **{"wet_mass[Mar]": 0}, **QUICK)
    assert named(openpyxl.load_workbook(tmp_path / "out.xlsx"), "wet_mass") == [50000, 50000, 0, *[50000] * 9]
    assert any("held an array formula" in note for note in result["warnings"])


@pytest.mark.parametrize(("factor", "kept"), [("2", 14), ("raw_price", None)])
def test_a_sheet_with_more_formulas_than_formualizer_takes(tmp_path, monkeypatch, factor, kept):
    """Its values stand if it reads nothing outside itself."""
    monkeypatch.setattr(recalculate, "MOST_FORMULAS", 4000)
    path = with_own(tmp_path / "mine.xlsx", {"A1": 7})
    with_stored(path, {f"B{row}": (f"$A$1*{factor}", 14.0) for row in range(1, 3901)})
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx", raw_price=20)
    book = stored(tmp_path / "out.xlsx")
    assert (book["Mine"]["B3900"].value, named(book, "cash_flow")) == (kept, 44_000)
    assert any("xlcalc calculates up to 4,000" in note for note in result["warnings"]) == (kept is None)
