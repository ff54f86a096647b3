"""Whose number is it, and in what unit?"""

import openpyxl
import pandas as pd
import pytest

import xlcalc
from tests.support.workbooks import QUICK, cells, edited, named, stored, template, through_libreoffice
from xlcalc.appraisal.methods import method_names

OWN = {
    "area_cost": 9000, "fixed_cost": 50_000, "upkeep": 0.03, "salvage": 0.05, "fuel_price": 4000,
    "fuel_inflation": 0.07, "discount_rate": 0.15, "inflation": 0.06, "down_payment": 0.3, "loan_rate": 0.16,
}  # fmt: skip


def appraise(*source, **inputs):
    return xlcalc.appraise(*source, **QUICK | inputs)


def warned(words, **inputs):
    return any(words in note for note in appraise(**inputs)["warnings"])


def test_another_currency_on_the_examples_prices_gets_no_verdict(cli):
    code, output, _ = cli("appraise", "--site", "Nairobi", "--set", "currency=KES")
    assert code == 0
    headline, *_, findings = (" ".join(part.split()) for part in output.split("\n\n"))
    assert "example figures" in headline
    assert "These are still examples: Collector cost; Fixed cost;" in findings
    assert "(For --set: area_cost, fixed_cost," in findings


def test_only_examples_that_bear_on_the_result_are_listed():
    assert appraise()["example_inputs"] == list(OWN)
    assert appraise(**OWN)["verdict"].startswith("It pays.")
    but_the_loan = {name: value for name, value in OWN.items() if name != "loan_rate"}
    assert appraise(**but_the_loan)["example_inputs"] == ["loan_rate"]
    assert appraise(**but_the_loan | {"down_payment": 1})["example_inputs"] == []
    assert appraise(**but_the_loan, loan_rate=0.14)["example_inputs"] == []  # the example's figure, but given
    assert "item_price[DC fan]" in appraise(template="annualised")["example_inputs"]


def test_the_source_follows_what_is_typed(soffice, tmp_path):
    but_one = {name: value for name, value in OWN.items() if name != "upkeep"}
    paths = [
        edited(template("lifecycle"), tmp_path / "one.xlsx", **but_one),
        edited(template("lifecycle"), tmp_path / "none.xlsx", **but_one, upkeep_source="Our maintenance contract"),
    ]
    one, none = through_libreoffice(soffice, paths, tmp_path)
    assert [named(stored(one), f"{name}_source") for name in ("upkeep", "area_cost")] == ["example", "your own"]
    assert named(stored(one), "verdict").startswith("No verdict yet")
    assert "These are still examples: Upkeep and insurance." in named(stored(one), "verdict")
    assert named(stored(none), "verdict").startswith("It pays.")
    assert appraise(one)["example_inputs"] == ["upkeep"]
    assert appraise(none, output=tmp_path / "out.xlsx")["example_inputs"] == []
    assert named(stored(tmp_path / "out.xlsx"), "upkeep_source") == "Our maintenance contract"


def test_a_given_figure_stays_ones_own_in_the_workbook(tmp_path):
    appraise(output=tmp_path / "out.xlsx", **OWN | {"upkeep": 0.10})
    assert named(stored(tmp_path / "out.xlsx"), "example_inputs") == "none"
    assert appraise(tmp_path / "out.xlsx")["verdict"].startswith("It pays.")


def test_the_batch_summary_names_the_examples(cli, tmp_path):
    pd.DataFrame([{"name": "mine", **OWN}, {"name": "theirs"}]).to_csv(tmp_path / "table.csv", index=False)
    assert cli("batch", "table.csv", "-o", "out")[0] == 0
    summary = pd.read_csv(tmp_path / "out" / "summary.csv").set_index("name")
    assert summary.loc["mine", "headline"].startswith("It pays.")
    assert "example figures" in summary.loc["theirs", "headline"]
    assert "fuel_price" in summary.loc["theirs", "example_inputs"]


@pytest.mark.parametrize("name", method_names())
def test_a_blank_workbook_will_not_run(cli, tmp_path, name):
    assert cli("new", name, "--blank", "-o", "blank.xlsx")[0] == 0
    book = stored(tmp_path / "blank.xlsx")
    assert named(book, "example_inputs") == "none"
    assert named(book, "verdict").startswith("No verdict")
    code, _, errors = cli("appraise", "blank.xlsx", "-o", "out.xlsx")
    assert code == 2
    assert "empty" in errors
    assert not (tmp_path / "out.xlsx").exists()


def test_a_blank_workbook_runs_once_its_first_screen_is_filled(cli, tmp_path):
    cli("new", "lifecycle", "--blank", "-o", "blank.xlsx")
    book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    assert max(cells(book, name)[0].row for name in (*OWN, "site", "crop")) <= 25
    place = {"site": "Ibadan", "currency": "KES", "fuel_unit": "GJ", "wet_mass": [40_000] * 12}
    typed = edited(tmp_path / "blank.xlsx", tmp_path / "typed.xlsx", crop="Maize", **place, **OWN)
    assert appraise(typed)["verdict"].startswith("It pays.")


def test_an_input_that_the_model_ignores_draws_a_note():
    assert warned("Given but not used: “Air flow”", crop="maize", air_flow=2)
    assert not warned("Given but not used", crop="maize")


def test_diesel_by_the_litre():
    by_heat = appraise(fuel_price=15 / (43 * 0.84) * 1000, area_cost=1500)
    for inputs in ({"fuel_price": 15, "fuel_unit": "litre"}, {"fuel_price": "15/L"}, {"fuel_price": "15 per litre"}):
        result = appraise(fuel_type="diesel", area_cost=1500, **inputs)
        assert result["life_cycle_savings"] == pytest.approx(by_heat["life_cycle_savings"])
        assert result["fuel_saved"] == pytest.approx(by_heat["fuel_saved"] * 1000 / (43 * 0.84))
    assert "per GJ, is far out of line with the collector's cost" in appraise(fuel_type="diesel", fuel_price=15).verdict
    with pytest.raises(xlcalc.InputError, match="Give `fuel_type`, or `fuel_energy`"):
        appraise(fuel_price="15/L")


@pytest.mark.parametrize(
    ("typed", "name", "expected"),
    [
        ({"wet_mass": "10 t/day", "working_days": 20}, "wet_mass", [200_000] * 12),
        ({"wet_mass": "2 t"}, "wet_mass", [2000] * 12),
        ({"wet_mass": 0, "wet_mass[Nov-Mar]": "5 t"}, "wet_mass", [5000] * 3 + [0] * 7 + [5000] * 2),
        ({"air_flow": "2000 m3/h", "temperature": 20, "elevation": 0}, "air_flow", 2000 / 3600 * 1.204),
        ({"safe_temperature": "140 F"}, "safe_temperature", 60),
        ({"collector_area": "1000 ft2"}, "collector_area", 92.903),
        ({"fixed_cost": "300,000"}, "fixed_cost", 300_000),
    ],
)
def test_values_that_carry_their_unit(typed, name, expected):
    result = appraise(**typed)
    assert result["inputs"][name] == pytest.approx(expected, rel=1e-3)
    assert any("was read as" in note for note in result["warnings"])


@pytest.mark.parametrize("typed", [{"wet_mass": "3 m"}, {"fuel_price": "1,250"}, {"air_flow": "1,500"}])
def test_what_has_no_one_reading_is_refused(typed):
    with pytest.raises(xlcalc.InputError, match=next(iter(typed))):
        appraise(**typed)


def test_a_sign_of_another_currency_is_in_the_verdict_and_stays(tmp_path):
    warning = "The appraisal is in KES, but you typed “Collector cost” in $"
    assert warning in appraise(currency="KES", area_cost="$120", output=tmp_path / "out.xlsx")["verdict"]
    assert warning in named(stored(tmp_path / "out.xlsx"), "verdict")
    assert warning in appraise(tmp_path / "out.xlsx")["verdict"]
    assert "but you typed" not in appraise(currency="USD", area_cost="$120")["verdict"]


def test_slips():
    assert warned("is below inflation")
    assert warned("“Commercial” is no", **OWN, income_tax=0.3)
    assert not any(warned(words, **OWN) for words in ("below inflation", "“Commercial” is no", "out of line"))


def test_illustrative_ranges_cover_what_matters_most():
    crop = xlcalc.appraise(fuel_price=0, crop_price=200, spoilage_avoided=0.1)
    assert {"crop_price", "spoilage_avoided"} <= set(crop["ranges"]["input"])
    for name in set(method_names()) - {"comparison"}:
        result = xlcalc.appraise(template=name)
        assert set(result["tornado"]["input"][:3]) <= set(result["ranges"]["input"]), name
