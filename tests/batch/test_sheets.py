"""Tables and appraisals as spreadsheets save them."""

import subprocess
import zipfile

import openpyxl
import pandas as pd
import pytest

import xlcalc
from tests.support.workbooks import QUICK, cells, template

STRICT = {
    b"http://schemas.openxmlformats.org/spreadsheetml/2006/main": b"http://purl.oclc.org/ooxml/spreadsheetml/main",
    b"http://schemas.openxmlformats.org/officeDocument/2006/relationships": (
        b"http://purl.oclc.org/ooxml/officeDocument/relationships"
    ),
}


def as_strict(source, target):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for usual, strict in STRICT.items():
                part = part.replace(usual, strict)
            new.writestr(name, part)
    return target


@pytest.fixture
def table(tmp_path):
    """A title, a row of units, a site merged over two rows, a percentage and a row of totals."""
    book = openpyxl.Workbook()
    for row in (
        ["Our sites"], ["name", "site", "wet_mass", "discount_rate"], [None, None, "t/month"],
        ["a", "Kano", 20, 0.2], ["b", None, 30, 0.2], ["Total", None, 50],
    ):  # fmt: skip
        book.active.append(row)
    for span in ("A1:D1", "A2:A3", "B4:B5"):
        book.active.merge_cells(span)
    book.active["D4"].number_format = "0%"
    book.save(tmp_path / "table.xlsx")
    return tmp_path / "table.xlsx"


def assert_read(path):
    expected = [xlcalc.appraise(site="Kano", wet_mass=mass, discount_rate=0.2, **QUICK) for mass in (20_000, 30_000)]
    found = xlcalc.run_batch(path)["life_cycle_savings"].tolist()
    assert found == pytest.approx([each["life_cycle_savings"] for each in expected])


def test_merged_cells_units_and_totals(table, tmp_path):
    assert_read(table)
    assert_read(as_strict(table, tmp_path / "strict.xlsx"))


def test_the_same_as_an_ods_file(table, tmp_path, soffice):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run([soffice, profile, "--headless", "--convert-to", "ods", "--outdir", tmp_path, table], check=True)
    assert_read(tmp_path / "table.ods")


def test_the_summary_keeps_its_columns_when_every_row_fails():
    good, bad = (xlcalc.run_batch(pd.DataFrame({"name": ["a"], "years": [years]})) for years in (10, -1))
    assert list(bad) == list(good)


def test_a_strict_appraisal_is_named(tmp_path):
    with pytest.raises(xlcalc.InputError, match=r"Strict Open XML.*Save As"):
        xlcalc.appraise(as_strict(template("lifecycle"), tmp_path / "strict.xlsx"))


def test_months_merged_in_an_appraisal_are_refused(tmp_path):
    book = openpyxl.load_workbook(template("lifecycle"))
    months = cells(book, "wet_mass")
    book["Inputs"].merge_cells(f"{months[0].coordinate}:{months[2].coordinate}")
    book.save(tmp_path / "merged.xlsx")
    with pytest.raises(xlcalc.InputError, match=r"wet_mass.*merged"):
        xlcalc.appraise(tmp_path / "merged.xlsx")
