"""The quick way through formualizer must give the very bytes that the plain way does."""

import re
from pathlib import Path

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

import xlcalc
from tests.support.workbooks import QUICK, named, put, stored, template
from xlcalc.appraisal.methods import method_names
from xlcalc.workbook import calculator, sheet_formulas
from xlcalc.workbook.headless import open_workbook
from xlcalc.workbook.package import CONTENT_TYPES

RELEASED = sorted((Path(__file__).parents[1] / "formats").glob("*-[12].xlsx"))


def without_values(path):
    package = open_workbook(path)
    package.replace_sheets(
        {name: sheet_formulas.all_without_values(package.parts[part]) for name, part in package.sheet_parts.items()}
    )
    return package


def add_calculation_chain(package):
    """List every formula, as Excel does. formualizer then reads the ranges in them by Excel's older rules."""
    book = package.parts[package.main].decode()
    sheets = {
        re.search(r' name="([^"]*)"', each)[1]: re.search(r'sheetId="(\d+)"', each)[1]
        for each in re.findall(r"<sheet [^>]*>", book)
    }
    cells = "".join(f'<c r="{cell.address}" i="{sheets[cell.sheet]}"/>' for cell, _ in package.formulas())
    spec, parts = "http://schemas.openxmlformats.org", package.saved_parts()
    parts["xl/calcChain.xml"] = f'<calcChain xmlns="{spec}/spreadsheetml/2006/main">{cells}</calcChain>'.encode()
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.calcChain+xml"
    entry = f'<Override PartName="/xl/calcChain.xml" ContentType="{kind}"/></Types>'
    parts[CONTENT_TYPES] = parts[CONTENT_TYPES].replace(b"</Types>", entry.encode())
    link = f'<Relationship Id="c" Target="calcChain.xml" Type="{spec}/officeDocument/2006/relationships/calcChain"/></'
    links = package.relations_part(package.main)
    parts[links] = parts[links].replace(b"</", link.encode())


def assert_both_ways_agree(package):
    plain, quick = calculator.calculated(package.parts), calculator.calculated_quickly(package)
    assert plain != package.parts
    assert [name for name, part in package.sheet_parts.items() if plain[part] != quick[part]] == []


@pytest.mark.parametrize("path", [*map(template, method_names()), *RELEASED], ids=lambda path: Path(path).name)
def test_every_template_has_the_same_values_with_its_names_spelled_out(path):
    assert_both_ways_agree(without_values(path))


@pytest.mark.parametrize("name", method_names())
def test_and_as_excel_saves_it(name):
    package = without_values(template(name))
    add_calculation_chain(package)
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
