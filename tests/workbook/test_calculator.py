"""The quick way through formualizer must give the very bytes that the plain way does."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

import xlcalc
from tests.support.workbooks import QUICK, named, put, stored, template
from xlcalc.appraisal.methods import method_names
from xlcalc.workbook import calculator, sheet_formulas
from xlcalc.workbook.chain import with_chain
from xlcalc.workbook.headless import open_workbook

RELEASED = sorted((Path(__file__).parents[1] / "formats").glob("*-[12].xlsx"))


def without_values(path):
    package = open_workbook(path)
    package.replace_sheets(
        {name: sheet_formulas.all_without_values(package.parts[part]) for name, part in package.sheet_parts.items()}
    )
    return package


def assert_both_ways_agree(package):
    plain, quick = calculator.calculated(package.parts), calculator.calculated_quickly(package)
    assert plain != package.parts
    assert [name for name, part in package.sheet_parts.items() if plain[part] != quick[part]] == []


@pytest.mark.parametrize("path", [*map(template, method_names()), *RELEASED], ids=lambda path: Path(path).name)
def test_every_template_has_the_same_values_with_its_names_spelled_out(path):
    assert_both_ways_agree(without_values(path))


@pytest.mark.parametrize("name", method_names())
def test_and_with_the_calculation_chain_that_excel_saves(name):
    package = without_values(template(name))
    package.parts = with_chain(package, package.parts)
    assert_both_ways_agree(package)


def test_a_sheets_own_meaning_for_a_name_is_not_passed_over(tmp_path):
    book = put(openpyxl.load_workbook(template("annualised")), **QUICK)
    sheet = book.create_sheet("Mine")
    sheet["A1"], sheet["A2"] = 7, "=drying_cost"
    sheet.defined_names.add(DefinedName("drying_cost", attr_text="Mine!$A$1"))
    book.save(tmp_path / "mine.xlsx")
    package = open_workbook(tmp_path / "mine.xlsx")
    assert_both_ways_agree(package)
    assert b"<f>drying_cost</f><v>7</v>" in calculator.calculated_quickly(package)[package.sheet_parts["Mine"]]


def test_a_moved_input_makes_none_of_the_templates_formulas_spill(tmp_path):
    """Its place among the inputs is then 0, at which INDEX gives a whole column."""
    book = put(openpyxl.load_workbook(template("lifecycle")), **QUICK)
    book.create_sheet("Mine")["B2"] = 0.11
    book.defined_names["discount_rate"] = DefinedName("discount_rate", attr_text="Mine!$B$2")
    book.save(tmp_path / "mine.xlsx")
    xlcalc.appraise(tmp_path / "mine.xlsx", output=tmp_path / "out.xlsx")
    package = open_workbook(tmp_path / "out.xlsx")
    assert [name for name, part in package.parts.items() if b"#SPILL!" in part or b't="array"' in part] == []
    assert package.value(package.area("check_state").first) == "All checks pass."


@pytest.mark.parametrize(
    "formula", ["IFERROR(DRYING_COST,0)", 'IFERROR(INDIRECT("drying_cost"),0)', "<![CDATA[IFERROR(drying_cost,0)]]>"]
)
def test_a_name_in_the_users_own_formula_is_found_however_it_is_written(tmp_path, formula):
    book = put(openpyxl.load_workbook(template("annualised")), **QUICK)
    book.create_sheet("Mine")["A1"] = "=HERE"
    book.save(tmp_path / "mine.xlsx")
    package = open_workbook(tmp_path / "mine.xlsx")
    package.replace_sheets({"Mine": package.parts[package.sheet_parts["Mine"]].replace(b"HERE", formula.encode())})
    (tmp_path / "mine.xlsx").write_bytes(package.to_bytes())
    xlcalc.appraise(tmp_path / "mine.xlsx", output=tmp_path / "out.xlsx")
    book = stored(tmp_path / "out.xlsx")
    assert book["Mine"]["A1"].value in (None, named(book, "drying_cost"))
