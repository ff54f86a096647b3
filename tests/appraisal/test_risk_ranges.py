"""What the risk leaves out, or cannot work out, must not make a project look safer."""

import pytest

import xlcalc
from tests.support.dryers import KANO_MAIZE, season
from tests.support.findings import told
from tests.support.workbooks import named, stored


def test_a_few_impossible_draws_do_not_change_the_chance_of_a_loss():
    """At 17% in and 13.5% out, a swing of a fifth lets the two moistures cross. At 21% it does not."""

    def appraised(moisture):
        same_water = season(11.5 / (moisture - 13.5))
        changes = {"initial_moisture": f"{moisture}%", "wet_mass": same_water, "fuel_price": 0.8, "sensitivity": "no"}
        return xlcalc.appraise(**KANO_MAIZE | changes)

    crossing, apart = appraised(17), appraised(21)
    assert {"initial_moisture", "final_moisture", "collector_factor"} <= set(crossing["ranges"]["input"])
    assert crossing["chance_of_loss"] > apart["chance_of_loss"] > 0.25
    assert told(crossing, "count as the worst of the rest")
    assert not told(apart, "contradict")


@pytest.mark.parametrize(("fuel_price", "level"), [(0.65, "note"), (3, "fact")])
def test_a_range_of_ones_own_does_not_hide_that_the_rest_is_taken_as_certain(fuel_price, level):
    ranged = {"electricity_price_low": 0.1, "electricity_price_high": 0.2, "fuel_price": fuel_price}
    (finding,) = told(xlcalc.appraise(**KANO_MAIZE | ranged), "takes as certain")
    assert finding["level"] == level
    assert "fuel_price" in finding["inputs"]


def test_a_range_that_changes_nothing_is_named():
    result = xlcalc.appraise(**KANO_MAIZE, solar_fraction=0.4, collector_area=120, sunshine_factor_low=0.5)
    assert told(result, "change nothing")[0]["inputs"] == ["sunshine_factor"]


@pytest.mark.parametrize("harmless", [{"collector_factor_high": 1}, {"crop_price_high": 1}])
def test_a_range_that_adds_nothing_takes_nothing_away(harmless):
    plain, ranged = (xlcalc.appraise(**KANO_MAIZE | {"area_cost": 260} | each) for each in ({}, harmless))
    assert plain["chance_of_loss"] > 0.25
    assert ranged["chance_of_loss"] == pytest.approx(plain["chance_of_loss"], abs=0.03)  # the draws differ


def test_a_handful_of_draws_is_said_to_be_too_few():
    assert told(xlcalc.appraise(risk_draws=5), "too few")


THIN_MARGIN = {
    "template": "business", "site": "Kano", "crop": "mango", "earns_by": "known_income", "dryer_area": 50,
    "area_cost": 80, "fixed_cost": 2000, "labour_cost": 0, "annual_cost": 0, "line_name": "Sales;Costs",
    "line_kind": "income;cost", "line_basis": "year;year", "line_amount": [24_000, 22_000],
}  # fmt: skip


def test_a_businesss_own_lines_are_in_its_tornado_and_its_risk(tmp_path):
    result = xlcalc.appraise(**THIN_MARGIN, output=tmp_path / "out.xlsx")
    bars = result.table("tornado").set_index("input")
    for name, end, amounts in (
        ("own_income_factor", "low", [19_200, 22_000]),
        ("own_cost_factor", "high", [24_000, 26_400]),
    ):
        alone = xlcalc.appraise(**THIN_MARGIN | {"line_amount": amounts}, sensitivity="no", risk_draws=0)
        assert bars.loc[name, f"result_at_{end}"] == pytest.approx(alone["project_npv"])
    assert result["chance_of_loss"] > 0.3
    assert "Own lines of income" in named(stored(tmp_path / "out.xlsx"), "ranges_label")
    assert not told(result, "still gains")
    assert xlcalc.appraise(**THIN_MARGIN, upkeep_high=0.1)["chance_of_loss"] > 0.3


def test_the_risk_of_the_published_method_agrees_with_its_verdict():
    """At night the monthly method still counts the day's sun."""
    result = xlcalc.appraise(start_hour=19, sensitivity="no")
    assert result["life_cycle_savings"] > 0 > result["hourly_savings"]
    assert result["chance_of_loss"] == 1


def test_the_grid_has_five_different_terms():
    grid = xlcalc.appraise(years=7, grid_row="years", risk_draws=0)["grid"]
    assert sorted(set(grid["row_value"])) == [5, 6, 7, 8, 9]
