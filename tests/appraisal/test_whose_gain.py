"""The sun is credited only with what it earns, and a loss at one size is not passed off as a loss at all."""

import pytest

import xlcalc
from tests.support.dryers import KANO_MAIZE, season
from tests.support.findings import told
from tests.support.workbooks import QUICK, named, stored
from xlcalc.workbook.headless import open_workbook
from xlcalc.workbook.recalculate import recalculate

HUSKS = {"backup_fuel_type": "husks", "backup_fuel_unit": "kg", "backup_fuel_price": 0.03}


def appraised(**changes):
    return xlcalc.appraise(**KANO_MAIZE | QUICK | changes)


def said(result, words):
    return " ".join(each["text"] for each in told(result, words))


@pytest.mark.parametrize(
    ("changes", "headline"),
    [
        (HUSKS, "In doubt: the gain comes from the backup heat"),
        ({"backup_efficiency": 0.9, "area_cost": 2000}, "In doubt: the gain comes from the backup heat"),
        ({"backup_fuel_price": 0.6, "fixed_cost": 0}, "It pays. But the backup heat alone would bring most"),
        ({"backup_fuel_price": 0.8, "fixed_cost": 20_000}, "It pays. But the backup heat alone would do better"),
        ({"backup_fuel_price": 1.2}, "It pays. All three"),
    ],
)
def test_cheaper_backup_heat_is_not_the_suns_doing(tmp_path, changes, headline):
    assert appraised(**changes, output=tmp_path / "out.xlsx")["headline"].startswith(headline)
    assert named(stored(tmp_path / "out.xlsx"), "headline").startswith(headline)


def test_what_the_backup_gains_with_no_sun():
    """A tenth off the price of the fuel is a tenth of its life-cycle cost."""
    result = appraised(backup_fuel_price=0.99)
    assert f"USD {result['conventional_life_cycle_cost'] / 10:,.0f}" in said(result, "With no sun at all")
    assert not said(appraised(), "With no sun at all")


@pytest.mark.parametrize(
    "changes",
    [
        {"grant_share": 0.7, "fuel_price": 0.7},
        {"wet_mass": season(100), "fuel_price": 0.55, "loan_rate": 0.35, "down_payment": 0.1},
        {"wet_mass": season(100), "fuel_price": 0.5, "income_tax": 0.35, "commercial": "yes"},
    ],
)
def test_finance_does_not_hide_a_size_that_is_worth_doing(changes):
    result = appraised(**changes)
    unfinanced = appraised(**changes | {"grant_share": 0, "income_tax": 0, "down_payment": 1})
    assert result["project_npv"] < 0 < unfinanced["project_npv"]
    gain = float(said(result, "would be worth doing").split("USD ")[1].split()[0].replace(",", ""))
    assert gain == pytest.approx(unfinanced["project_npv"], rel=0.01)


def test_no_area_is_advised_at_which_the_project_loses():
    assert not said(appraised(grant_share=0.7, fuel_price=0.7, collector_area=87), "would do better")


@pytest.mark.parametrize(
    "changes", [{"area_cost": 400, "grant_share": 0.9}, {"wet_mass": season(0.01), "area_cost": 320, "fixed_cost": 0}]
)
def test_no_size_is_advised_for_what_the_backup_fuel_earns(changes):
    assert not said(appraised(**changes, backup_fuel_price=0.7), "would be worth doing")


def test_a_dear_backup_is_named_as_a_cause():
    assert said(appraised(backup_fuel_price=2.5), "dearer than the old")
    assert not said(appraised(fan_power=2, fan_hours=1000), "dearer than the old")


def test_a_workbook_whose_sweep_stops_short_of_a_size_that_pays_says_so(tmp_path):
    appraised(wet_mass=season(100), area_cost=700, fixed_cost=200_000, output=tmp_path / "out.xlsx")
    book = open_workbook(tmp_path / "out.xlsx")
    book.write({book.area("area_cost").first: 180})
    recalculate(book, (), None)
    assert book.value(book.area("headline").first).startswith("It does not pay at this size. Run it again")


def test_a_dryer_too_small_for_one_module():
    tiny = {"wet_mass": season(0.003), "fixed_cost": 0}
    result = appraised(**tiny)
    assert result["headline"].startswith("It does not pay.")
    area = float(said(result, "whole modules").split("About ")[1].split()[0])
    assert appraised(**tiny, collector_area=area)["project_npv"] > 0


def test_a_dryer_that_pays_at_no_size_is_told_the_price_at_which_one_would():
    price = float(said(appraised(fuel_price=0.3, sensitivity="yes"), "at some size").split("USD ")[1].split()[0])
    below, above = (appraised(fuel_price=price + step)["life_cycle_savings"] for step in (-0.01, 0))
    assert below < 0 < above


def test_worthless_heat_does_not_swell_the_area_for_a_target():
    usual, free = (appraised(fuel_price=price, sensitivity="yes")["target_area"] for price in (1.1, 0))
    assert usual < free < 1.3 * usual


def test_the_functions_stay_where_a_transpired_plates_model_holds():
    design = {name: value for name, value in KANO_MAIZE.items() if name != "site"} | {"collector_type": "transpired"}
    with pytest.raises(xlcalc.NoAnswerError, match=r"the most is 6\d") as refusal:
        xlcalc.area_for_fraction(0.7, None, "Kano", design)
    most = float(str(refusal.value).split("most is ")[1].split("%")[0]) / 100
    area = xlcalc.area_for_fraction(most - 0.002, None, "Kano", design)
    assert xlcalc.solar_fraction(area, None, "Kano", None, design) == pytest.approx(most - 0.002, abs=1e-3)
    with pytest.raises(xlcalc.NoAnswerError, match="does not hold"):
        xlcalc.solar_fraction(1.1 * area, None, "Kano", None, design)
