"""An analyst's own formulas: a figure that xlcalc cannot vouch for never passes in silence."""

import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

import xlcalc
from tests.support.findings import told
from tests.support.workbooks import QUICK, cells, named, put, stored, template, with_own, with_stored
from xlcalc.appraisal.methods import method_names
from xlcalc.workbook import calculator
from xlcalc.workbook.formats import known_formulas
from xlcalc.workbook.headless import open_workbook
from xlcalc.workbook.recalculate import recalculate

COSTS = {"A1": "Rent", "A2": "Guard", "B1": 12, "B2": 8, "C1": 0.06, "C2": 0.07, "D1": ">5%"}


@pytest.mark.parametrize(
    "formula",
    [
        'SUM(SUMIF(Mine!A1:A2,{"Rent","Guard"},Mine!B1:B2))',
        'SUMIF(Mine!C1:C2,">5%",Mine!B1:B2)',
        "SUMIF(Mine!C1:C2,Mine!D1,Mine!B1:B2)",
    ],
)
def test_a_sum_that_formualizer_would_make_zero_keeps_its_saved_value(tmp_path, formula):
    path = with_stored(with_own(tmp_path / "mine.xlsx", COSTS), {"raw_price": (formula, 20.0), "E1": (formula, 20.0)})
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx")
    assert result["inputs"]["raw_price"] == 20
    assert told(result, "taken as Excel last saved them")
    assert stored(tmp_path / "out.xlsx")["Mine"]["E1"].value is None


def test_an_input_that_comes_out_other_than_it_was_saved_puts_the_verdict_in_doubt(tmp_path):
    for saved, levels in ((19.0, ["warning"]), (20.0, [])):
        path = with_stored(with_own(tmp_path / "mine.xlsx", COSTS), {"raw_price": ("SUM(Mine!B1:B2)", saved)})
        assert [each["level"] for each in told(xlcalc.appraise(path), "was saved as 19, but")] == levels


def test_an_upgrade_tells_of_that_doubt_too(tmp_path, cli):
    path = with_stored(with_own(tmp_path / "mine.xlsx", COSTS), {"raw_price": ("SUM(Mine!B1:B2)", 19.0)})
    assert cli("upgrade", path, "-o", tmp_path / "out.xlsx")[1].startswith("In doubt: an input's formula")


def test_a_range_that_is_a_formula_follows_a_value_that_is_set(tmp_path):
    path = with_own(tmp_path / "mine.xlsx", {}, raw_price_low="=raw_price*0.7", raw_price_high="=raw_price*1.1")
    inputs = xlcalc.appraise(path, raw_price=100)["inputs"]
    assert [inputs["raw_price_low"], inputs["raw_price_high"]] == pytest.approx([70, 110])


def test_an_input_saved_to_15_digits_is_not_out_of_date(tmp_path):
    path = with_own(tmp_path / "mine.xlsx", {}, "lifecycle")
    xlcalc.appraise(with_stored(path, {"air_flow": ("1/3", 0.333333333333333)}), output=tmp_path / "out.xlsx")
    assert named(stored(tmp_path / "out.xlsx"), "check_state") == "All checks pass."


def test_an_input_that_only_excel_can_calculate_is_refused_when_the_run_moves_what_it_rests_on(tmp_path):
    linked = {"A1": ("product_price*0.1", 15.0), "raw_price": ("CEILING(Mine!A1,10)", 20.0)}
    path = with_stored(with_own(tmp_path / "mine.xlsx", {}), linked)
    with pytest.raises(xlcalc.InputError, match=r"rests on another input that the run changes, and .* CEILING"):
        xlcalc.appraise(path, product_price=300)
    assert xlcalc.appraise(path, product_price=300, raw_price=30)["inputs"]["raw_price"] == 30
    assert xlcalc.appraise(path, years=12)["inputs"]["raw_price"] == 20


@pytest.mark.parametrize(
    ("formula", "is_linked"),
    [("=product_price*0.1", True), ("=Mine!A1", True), ("=IF(investment>0,15,20)", True), ("=Mine!A2*3", False)],
)
def test_the_studies_say_that_they_do_not_follow_a_link_between_inputs(tmp_path, formula, is_linked):
    path = with_own(tmp_path / "mine.xlsx", {"A1": "=product_price*0.1", "A2": 5}, raw_price=formula)
    notes = told(xlcalc.appraise(path), "do not follow that link")
    assert [note["inputs"] for note in notes] == [["raw_price"]] * is_linked


@pytest.mark.parametrize(
    ("meaning", "formula", "blamed"),
    [
        ("{0,1,1.25,2}", "=MATCH(1.3,Bands)", "the defined name bands"),
        ("Mine!$B$1:INDEX(Mine!$B$1:$B$2,2)", "=SUM(Bands)", "the defined name bands"),
        ("Mine!$B$1,Mine!$C$2", "=SUM(Bands)", "the defined name bands"),
        ("Mine!$B$1", "=SUM(B1:B2 1:1)", "the intersection of two ranges"),
        ("Mine!$B$1", "=Mine!Bands", "a name with a sheet before it"),
    ],
)
def test_one_odd_name_or_formula_costs_only_its_own_value(tmp_path, meaning, formula, blamed):
    book = openpyxl.load_workbook(with_own(tmp_path / "mine.xlsx", COSTS | {"E5": formula, "E6": "=B1+B2"}))
    book.defined_names["Bands"] = DefinedName("Bands", attr_text=meaning)
    book.save(tmp_path / "mine.xlsx")
    result = xlcalc.appraise(tmp_path / "mine.xlsx", output=tmp_path / "out.xlsx")
    book = stored(tmp_path / "out.xlsx")
    assert (book["Mine"]["E5"].value, book["Mine"]["E6"].value) == (None, 20)
    assert named(book, "check_state") == "All checks pass."
    assert blamed in told(result, "Mine!E5 are kept")[0]["text"]


def test_a_formula_that_cannot_be_read_at_all_costs_none_of_the_templates_values(tmp_path):
    result = xlcalc.appraise(with_own(tmp_path / "mine.xlsx", {"A1": "=1+*2"}), output=tmp_path / "out.xlsx")
    assert named(stored(tmp_path / "out.xlsx"), "check_state") == "All checks pass."
    assert told(result, "Mine!A1 are kept")


def test_with_nothing_calculated_no_cell_of_an_array_keeps_an_old_value(tmp_path, monkeypatch):
    own = {"A1": ArrayFormula("A1:A2", "={1;2}*raw_price"), "A2": 50}
    monkeypatch.setattr(calculator, "calculated", lambda parts: None)
    xlcalc.appraise(with_own(tmp_path / "mine.xlsx", own), output=tmp_path / "out.xlsx")
    assert stored(tmp_path / "out.xlsx")["Mine"]["A2"].value is None


def test_a_month_set_inside_an_array_says_that_all_twelve_are_now_values(tmp_path):
    book = put(openpyxl.load_workbook(template("lifecycle")), **QUICK)
    first, *_, last = cells(book, "wet_mass")
    first.value = ArrayFormula(f"{first.coordinate}:{last.coordinate}", "={" + ";".join(["50000"] * 12) + "}")
    book.save(tmp_path / "mine.xlsx")
    result = xlcalc.appraise(tmp_path / "mine.xlsx", **{"wet_mass[Apr]": 5000})
    assert told(result, f"{first.coordinate}:{last.coordinate} (“Wet crop”) held an array formula")


def test_an_upgrade_keeps_a_sheets_own_name_that_hides_one_of_the_templates(tmp_path, cli):
    book = openpyxl.load_workbook(with_own(tmp_path / "mine.xlsx", {"A1": 7, "A2": "=raw_price"}))
    book["Mine"].defined_names.add(DefinedName("raw_price", attr_text="Mine!$A$1"))
    book.save(tmp_path / "mine.xlsx")
    assert cli("upgrade", tmp_path / "mine.xlsx", "-o", tmp_path / "out.xlsx")[0] == 0
    book = stored(tmp_path / "out.xlsx")
    assert book["Mine"]["A2"].value == 7
    assert named(book, "raw_price") == xlcalc.appraise(template="annualised", **QUICK)["inputs"]["raw_price"]


@pytest.mark.parametrize("name", method_names())
def test_no_formula_of_a_template_is_doubted_once_an_inserted_row_has_made_it_look_like_the_users(name):
    package = open_workbook(template(name))
    elsewhere = {re.sub(r"\b([A-Z]\$?)(\d+)\b", r"\g<1>9\2", formula) for formula in known_formulas(package)}
    assert recalculate(package, (), elsewhere) == []
