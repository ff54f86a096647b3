import re

import openpyxl
import pytest
from lxml import etree

from tests.support.workbooks import ROOT, all_values, stored, template
from tools.pages import DOCUMENTS
from tools.refresh import WORKBOOKS
from xlcalc import files
from xlcalc.appraisal.methods import get_method, method_names
from xlcalc.functions import REGISTRY

REFRESH = "Run: python -m tools.refresh"
EXCEL_2016 = """ABS ACOS AND ASIN ATAN AVERAGE CHAR CHOOSE COLUMN COLUMNS COS COUNT COUNTA COUNTIF COUNTIFS DEGREES EXP
FIND FIXED HYPERLINK IF IFERROR INDEX INT IRR ISBLANK ISERROR ISNUMBER ISTEXT LARGE LEFT LEN LN LOWER MATCH MAX MID MIN
MOD MONTH N NOT NPER NPV OR PI PMT PV RADIANS RATE REPT ROUND ROUNDDOWN ROUNDUP ROW ROWS SIGN SIN SMALL SQRT SUBSTITUTE
SUM SUMIF SUMIFS SUMPRODUCT TAN TRIM VALUE"""
#: Sheets whose formulas are put together from the declarations of the verdict and the inputs.
GENERATED = ("Verdict", "Last run")
NUMBER = re.compile(r"(?<=<v>)-?\d[\d.]*(?:e[-+]?\d+)?(?=</v>)", re.IGNORECASE)


def content(data):
    """Return a workbook's parts with their numbers taken out, and the numbers, whose last digits vary by processor."""
    parts = {name: part for name, part in files.unzip(data, "").items() if not name.startswith("docProps")}
    texts = {name: etree.tostring(etree.fromstring(part), method="c14n").decode() for name, part in parts.items()}
    return {name: NUMBER.sub("", text) for name, text in texts.items()}, [
        float(each) for text in texts.values() for each in NUMBER.findall(text)
    ]


@pytest.mark.parametrize("path", WORKBOOKS)
def test_committed_workbooks_are_current(path):
    (made, made_numbers), (kept, kept_numbers) = (
        content(WORKBOOKS[path]().to_bytes()),
        content((ROOT / path).read_bytes()),
    )
    assert [name for name in {*made, *kept} if made.get(name) != kept.get(name)] == [], REFRESH
    loose = 2e-3 if "sizing" in path else 1e-9  # an integrator's steps may differ too
    assert kept_numbers == pytest.approx(made_numbers, rel=loose, abs=max(loose, 1e-6)), REFRESH


@pytest.mark.parametrize("path", DOCUMENTS)
def test_generated_docs_are_current(path):
    assert (ROOT / path).read_text(encoding="utf-8") == DOCUMENTS[path](), REFRESH


@pytest.mark.parametrize("name", method_names())
def test_conventions(name):
    book, method = openpyxl.load_workbook(template(name)), get_method(name)
    assert book.sheetnames[0] == "Summary"
    assert {*method.schema.inputs, *method.output} <= set(book.defined_names)
    for defined in book.defined_names:
        assert not [each for each in REGISTRY.values() if set(each.names) == {defined.upper()}]  # it would be hidden
        assert not re.fullmatch(r"[a-z]{1,3}\d+|r\d*c?\d*|c\d*", defined, re.IGNORECASE)
    formulas = [value for value in all_values(book).values() if str(value).startswith("=")]
    used = {found for formula in formulas for found in re.findall(r"([A-Z][A-Z.]*)\(", re.sub(r'"[^"]*"', "", formula))}
    assert used <= set(re.findall(r"\w+", EXCEL_2016))
    sums = [each for (sheet, _), each in all_values(book).items() if str(each)[0] == "=" and sheet not in GENERATED]
    assert max(map(len, sums)) <= 255, max(sums, key=len)  # a longer one wants a named step
    assert max(map(len, formulas)) <= 8192  # Excel's limit, for the verdict's sentences
    assert max(len(text) for formula in formulas for text in re.findall(r'"([^"]*)"', formula)) <= 255  # Excel's limit
    assert not [value for value in all_values(stored(template(name))).values() if str(value).startswith("#")]
    assert len(book["Summary"]._charts) >= 2
    assert all(chart.title and chart.x_axis.title and chart.y_axis.title for sheet in book for chart in sheet._charts)
