"""formualizer against LibreOffice. A function's value is stored only if the two agree on every case of it."""

import datetime
import io
import math
import re

import formualizer
import openpyxl

from tests.support.workbooks import ROOT, stored, through_libreoffice
from xlcalc.workbook.formula_text import uses
from xlcalc.workbook.trusted import TRUSTED, untrusted_among

LINES = (ROOT / "tests" / "data" / "spreadsheet_cases.txt").read_text(encoding="utf-8").splitlines()
CASES = [case for line in LINES if not line.startswith("#") for case in line.split("|")]
DATES = [(2024, 1, 31), (2024, 2, 29), (2025, 3, 31), (2026, 7, 15), (2027, 1, 1), (2030, 12, 30)]
COLUMNS = (
    [-1000, 300, 400, 500, 200, -50],
    [(datetime.date(*each) - datetime.date(1899, 12, 30)).days for each in DATES],
    ["Kano", "jos", "Aba", "Kano", None, "Ife"],
    [1, 2, 2, 5, 8, 13],
    [4, "7", None, True, 0, 2.5],
    *([number, letter] for number, letter in zip((1, 5, 9), "abc", strict=True)),
)
_NEWER = r"\b(\w+\.[\w.]+|MAXIFS|MINIFS|IFS|SWITCH|CONCAT|TEXTJOIN|IFNA|XOR|DAYS|RRI|PDURATION)\("


def _as_compared(value):
    if isinstance(value, datetime.datetime | datetime.time):
        return openpyxl.utils.datetime.to_excel(value)
    return "error" if str(value).startswith("#") else value  # the two name some errors differently


def differences(soffice, folder):
    book = openpyxl.Workbook()
    for column, values in enumerate(COLUMNS, 1):
        for row, value in enumerate(values, 1):
            book.active.cell(row, column, value)
    for row, case in enumerate(CASES, 1):
        book.active.cell(row, 12, "=" + re.sub(_NEWER, r"_xlfn.\1(", case))
    book.save(folder / "cases.xlsx")
    ours = stored(io.BytesIO(formualizer.recalculate_xlsx_bytes((folder / "cases.xlsx").read_bytes())["bytes"]))
    theirs = stored(through_libreoffice(soffice, [folder / "cases.xlsx"], folder)[0])
    pairs = {
        case: [_as_compared(each.active.cell(row, 12).value) for each in (ours, theirs)]
        for row, case in enumerate(CASES, 1)
    }

    def agree(one, other):
        numbers = isinstance(one, int | float) and isinstance(other, int | float)
        return math.isclose(one, other, rel_tol=1e-8, abs_tol=1e-12) if numbers else one == other

    return {case: pair for case, pair in pairs.items() if not agree(*pair)}


def test_every_trusted_function_has_cases():
    assert {name for case in CASES for name in uses(case, "").functions} >= TRUSTED


def test_trusted_functions_agree_with_libreoffice(soffice, tmp_path):
    found = differences(soffice, tmp_path)
    assert "IPMT(0.1,2,10,1000,0,1)" in found
    assert {case: pair for case, pair in found.items() if not untrusted_among(uses(case, "").functions, case)} == {}
