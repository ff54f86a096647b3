import datetime
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from lxml import etree
from openpyxl.workbook.defined_name import DefinedName
from pyopenvba import check_file

import xlcalc
from tests.support.workbooks import QUICK, cells, edited, named, put, stored, template
from xlcalc import files
from xlcalc.appraisal.methods import method_names
from xlcalc.workbook.book import Cell
from xlcalc.workbook.formats import FORMAT_VERSION
from xlcalc.workbook.package import Package

LIFECYCLE = template("lifecycle")


def canonical_parts(path):
    parts = files.unzip(path.read_bytes(), "")
    return {name: etree.tostring(etree.fromstring(part), method="c14n") for name, part in parts.items()}


def warnings_with(result, words):
    return [each for each in result["warnings"] if words in each]


@pytest.fixture
def complete(tmp_path):
    """Appraise the template as edited by a user, and return the result and the finished workbook's values."""

    def run(edit=lambda book: None, options=None, source=LIFECYCLE, **values):
        book = put(openpyxl.load_workbook(source), **values)
        edit(book)
        book.save(tmp_path / "mine.xlsx")
        result = xlcalc.appraise(tmp_path / "mine.xlsx", output=tmp_path / "out.xlsx", **QUICK | (options or {}))
        return result, stored(tmp_path / "out.xlsx")

    return run


def test_pandas_reads_numbers_with_no_recalculation(tmp_path):
    result = xlcalc.appraise(site="Kano", years=12, output=tmp_path / "kano.xlsx")
    table = pd.read_excel(tmp_path / "kano.xlsx", "Yearly solar savings", header=3, skiprows=[4, 5]).dropna(how="all")
    assert table["Year"].tolist() == list(range(13))  # and no rows past the term
    assert table["Present worth"].sum() == pytest.approx(result["life_cycle_savings"])
    assert named(stored(tmp_path / "kano.xlsx"), "verdict") == result["verdict"]
    assert not check_file(tmp_path / "kano.xlsx").issues


@pytest.mark.parametrize("name", ["lifecycle", "annualised", "budget", "sizing"])
def test_a_finished_workbook_gives_its_own_result_again(tmp_path, name):
    changes = {"budget": {"unit_system": "SI"}, "annualised": {"item_price[2]": 60}}.get(
        name, {"site": "Jos", "inflation": "120%"}
    )
    first = xlcalc.appraise(template=name, output=tmp_path / "first.xlsx", **changes)
    assert (
        dict(xlcalc.appraise(tmp_path / "first.xlsx")) == dict(first) == dict(xlcalc.appraise(template=name, **changes))
    )
    assert named(stored(tmp_path / "first.xlsx"), "check_state") == "All checks pass."


def test_inputs_as_people_type_them(complete):
    result, book = complete(discount_rate="12 %", area_cost="₦18,000.00", commercial="YES",
                            cover_material="low iron glass",
                            wet_mass=[None] * 9 + [1e4, 2e4, 3e4], income_tax=None)  # fmt: skip
    inputs = {"discount_rate": 0.12, "area_cost": 18000, "commercial": "yes", "cover_material": "Low-iron glass"}
    assert {name: named(book, name) for name in inputs} == inputs
    assert (
        result["life_cycle_savings"]
        == xlcalc.appraise(**inputs, wet_mass=[0] * 9 + [1e4, 2e4, 3e4], **QUICK)["life_cycle_savings"]
    )


def test_every_bad_cell_is_named(complete, tmp_path):
    def date(book):
        cells(book, "air_flow")[0].number_format = "dd/mm/yyyy"

    bad = {"discount_rate": 8, "final_moisture": 0.5, "fuel_price": "dear", "upkeep": "#DIV/0!", "years": None,
           "air_flow": datetime.date(2026, 1, 2), "wet_mass": [5e4]}  # fmt: skip
    with pytest.raises(xlcalc.InputError) as caught:
        complete(date, **bad)
    book = openpyxl.load_workbook(LIFECYCLE)
    for name, cause in zip(
        bad, ("Type 8% or 0.08", "below the initial", "not a number", "#DIV/0!", "empty", "a date", "Feb"), strict=True
    ):
        (problem,) = [each for each in caught.value.problems if f"({name})" in each]
        assert problem.startswith(f"Inputs!{cells(book, name)[0].coordinate}")
        assert cause in problem
    assert not (tmp_path / "out.xlsx").exists()


@pytest.mark.parametrize("name", ["discount_rate", "month_solar", "irr", "xlcalc_template"])
def test_a_missing_name(complete, name):
    with pytest.raises(xlcalc.InputError, match=f"'{name}' is missing"):
        complete(lambda book: book.defined_names.pop(name))


def test_a_newer_format_is_refused(complete):
    with pytest.raises(xlcalc.InputError, match="Upgrade xlcalc"):
        complete(xlcalc_format=FORMAT_VERSION + 1)


def test_picking_a_town_loads_it(complete):
    result, book = complete(site="kano")
    assert (named(book, "site"), named(book, "latitude")) == ("Kano", 12.05)
    assert result["life_cycle_savings"] == xlcalc.appraise(site="Kano", **QUICK)["life_cycle_savings"]
    with pytest.raises(xlcalc.InputError, match=r"Inputs!B\d+: there is no site 'Kanno'. Did you mean Kano"):
        complete(site="Kanno")


def test_typing_ones_own_site_over_the_climate(complete, tmp_path):
    own = {"site": "Our farm", "latitude": -33.7, "temperature": [18] * 12,
           "irradiation": [27, 24, 20, 15, 11, 9, 10, 13, 18, 23, 26, 28]}  # fmt: skip
    result, book = complete(**own)
    assert result["monthly"]["tilted_irradiation"][5] > 11
    assert (named(book, "climate_source"), named(book, "climate_basis")) == ("Typed by the user", "of unstated origin")
    assert warnings_with(result, "humidity, wind speed did not change")
    assert xlcalc.appraise(tmp_path / "out.xlsx")["life_cycle_savings"] == result["life_cycle_savings"]


def test_an_edited_town_keeps_the_edit_and_says_so(complete):
    _, book = complete(wind_speed=[5] * 12)
    assert named(book, "wind_speed") == [5] * 12
    assert named(book, "climate_source").endswith("Then wind speed typed by the user")


def test_moved_cells_and_the_users_own_work_survive(complete, tmp_path):
    def rearrange(book):
        own = book.create_sheet("Bank's view", 0)
        own["B2"], own["B3"], own["B4"] = 0.11, "=life_cycle_savings/investment", "=SUM(year_present_worth)"
        book.defined_names["discount_rate"] = DefinedName("discount_rate", attr_text="'Bank''s view'!$B$2")
        book.defined_names["area"] = DefinedName("area", attr_text="'Bank''s view'!$D$9")

    result, book = complete(rearrange, {"fuel_price": 2000}, backup_fuel_price="=fuel_price*1.5")
    assert (result["inputs"]["discount_rate"], result["inputs"]["backup_fuel_price"]) == (0.11, 3000)
    assert book["Bank's view"]["D9"].value == result["area"]
    assert book["Bank's view"]["B3"].value == pytest.approx(result["life_cycle_savings"] / result["investment"])
    assert named(openpyxl.load_workbook(tmp_path / "out.xlsx"), "backup_fuel_price") == "=fuel_price*1.5"
    assert named(book, "check_state") == "All checks pass."


def test_a_tampered_formula_is_caught(complete):
    result, book = complete(investment="=area_cost*area")
    (warning,) = warnings_with(result, "formulas disagree")
    assert f"should be {result['life_cycle_savings']:,.0f}" in warning
    assert "fail" in named(book, "check_state")


def test_add_in_formulas_are_kept(complete, tmp_path):
    def add(book):
        book.create_sheet("Mine")["A1"] = "=PWF(years,0,discount_rate)"

    result, book = complete(add)
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Mine"]["A1"].value == "=PWF(years,0,discount_rate)"
    assert warnings_with(result, "Mine!A1")
    assert named(book, "life_cycle_savings") == pytest.approx(result["life_cycle_savings"])


def test_a_sheet_that_only_excel_can_calculate(complete):
    def add(book):
        sheet = book.create_sheet("What if")
        sheet["B2"] = openpyxl.worksheet.formula.DataTableFormula("B2:B3", r1="A1")

    result, book = complete(add, fuel_price=900)
    assert named(book, "life_cycle_savings") == pytest.approx(result["life_cycle_savings"])


def test_text_stays_text(tmp_path):
    xlcalc.appraise(project='=HYPERLINK("x") _x0041_', currency="@x", output=tmp_path / "out.xlsx", **QUICK)
    cell = cells(openpyxl.load_workbook(tmp_path / "out.xlsx"), "project")[0]
    assert cell.data_type == "s"
    assert xlcalc.appraise(tmp_path / "out.xlsx")["inputs"]["project"] == '=HYPERLINK("x") _x0041_'


@pytest.mark.filterwarnings("ignore:Sparkline Group")
def test_what_openpyxl_would_drop_is_untouched():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet("S")
        sheet.insert_textbox("D2", "A note")
        sheet.add_sparkline("C1", {"range": "S!A1:B1"})
        sheet.write_rich_string("A3", "plain ", book.add_format({"bold": True}), "bold")
    package = Package(buffer.getvalue(), "test")
    package.write({Cell("S", 1, 2): 5, Cell("S", 1, 1): "new", Cell("S", 2, 1): 1.5})
    before, after = (files.unzip(data, "") for data in (buffer.getvalue(), package.to_bytes()))
    assert after["xl/drawings/drawing1.xml"] == before["xl/drawings/drawing1.xml"]
    assert b"sparklineGroup" in after["xl/worksheets/sheet1.xml"]
    rows = openpyxl.load_workbook(io.BytesIO(package.to_bytes()), read_only=True)["S"].values
    assert [row[:1] for row in rows] == [("new",), (1.5,), ("plain bold",)]


def test_overwriting_a_shared_formula_leaves_its_followers_whole():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = "=B1*2", "=B2*2"
    book.save(buffer := io.BytesIO())
    parts = files.unzip(buffer.getvalue(), "")
    sheet = parts["xl/worksheets/sheet1.xml"].replace(b"<f>B1*2", b'<f t="shared" ref="A1:A2" si="0">B1*2')
    parts["xl/worksheets/sheet1.xml"] = sheet.replace(b"<f>B2*2</f>", b'<f t="shared" si="0"/>')
    package = Package(files.zip_parts(parts), "test")
    package.write({Cell("Sheet", 1, 1): 7})
    assert list(openpyxl.load_workbook(io.BytesIO(package.to_bytes())).active.values) == [(7,), ("=B2*2",)]


def test_rows_inserted_in_a_bill_count(complete):
    def lengthen(book):
        for name in ("item_name", "item_quantity", "item_price"):
            last = cells(book, name)[-1]
            entry = book.defined_names[name]
            entry.attr_text = entry.attr_text.rpartition("$")[0] + f"${last.row + 1}"
            last.offset(1, 0).value = {"item_name": "Paint"}.get(name, 10)

    result, book = complete(lengthen, source=template("sizing"))
    assert result["unit_cost"] == named(book, "unit_cost") == 2905
    assert (named(book, "check_state"), named(book, "input_changes")) == ("All checks pass.", 0)


def test_changing_the_units_cell_alone_is_refused(tmp_path):
    with pytest.raises(xlcalc.InputError, match="not a credible heat in MJ per kg"):
        xlcalc.appraise(edited(template("budget"), tmp_path / "si.xlsx", unit_system="SI"))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"", "empty"),
        (lambda data: b"\xd0\xcf\x11\xe0" + data, "password"),
        (lambda data: files.zip_parts({"word/document.xml": b"<a/>"}), "not an .xlsx"),
        (lambda data: files.zip_parts(files.unzip(data, "") | {"xl/worksheets/sheet2.xml": b"<work"}), "damaged"),
    ],
)
def test_damaged_files(tmp_path, damage, words):
    (tmp_path / "bad.xlsx").write_bytes(damage(LIFECYCLE.read_bytes()))
    with pytest.raises(xlcalc.InputError, match=f"bad.xlsx: .*{words}"):
        xlcalc.appraise(tmp_path / "bad.xlsx")


def test_the_limit_on_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_UNPACKED_BYTES", 10_000)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a", b" " * 20_000)
    with pytest.raises(xlcalc.InputError, match="unpacks to more"):
        xlcalc.appraise(tmp_path / "big.xlsx")


@pytest.mark.parametrize("name", method_names())
def test_a_template_by_its_name_gives_the_workbook_that_its_file_does(tmp_path, name):
    changes = {"currency": "KES"} if name == "comparison" else QUICK
    by_name = xlcalc.appraise(template=name, output=tmp_path / "name.xlsx", **changes)
    by_file = xlcalc.appraise(template(name), output=tmp_path / "file.xlsx", **changes)
    assert dict(by_name) == dict(by_file)
    assert canonical_parts(tmp_path / "name.xlsx") == canonical_parts(tmp_path / "file.xlsx")
