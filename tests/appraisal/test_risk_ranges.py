"""What the risk leaves out, or cannot work out, must not make a project look safer."""

import pytest

import xlcalc
from tests.support.dryers import KANO_MAIZE, season


def told(result, words):
    return [each for each in result["findings"] if words in each["text"]]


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


def test_the_risk_of_the_published_method_agrees_with_its_verdict():
    """At night the monthly method still counts the day's sun."""
    result = xlcalc.appraise(start_hour=19, sensitivity="no")
    assert result["life_cycle_savings"] > 0 > result["hourly_savings"]
    assert result["chance_of_loss"] == 1


def test_the_grid_has_five_different_terms():
    grid = xlcalc.appraise(years=7, grid_row="years", risk_draws=0)["grid"]
    assert sorted(set(grid["row_value"])) == [5, 6, 7, 8, 9]
