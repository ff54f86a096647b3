"""What parts a real dryer and collector from the ideal: more heat, less output, too little air, and too much heat."""

import numpy as np
import pytest

import xlcalc
from tests.support.workbooks import QUICK
from xlcalc.appraisal.groups.collector import built_collector
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.solar.collector import Conditions

SHEET = {"rated_gain": 0.62, "rated_loss": 5.0}
BUILT = {"crop": "maize", "collector_area": 30, "collector_flow": 0.5, "parallel_rows": 4}


def appraise(**inputs):
    return xlcalc.appraise(**QUICK | inputs)


def about(name, result):
    return [finding for finding in result["findings"] if name in finding["inputs"] and finding["level"] != "fact"]


def drawn(**inputs):
    ranges = xlcalc.appraise(**BUILT | {"sensitivity": "no", "risk_draws": 50} | inputs)["ranges"]
    return dict(zip(ranges["input"], zip(ranges["low"], ranges["high"], strict=True), strict=True))


def test_days_that_are_alike_waste_less_sun():
    fractions = [
        appraise(**BUILT | {"collector_area": 80}, daily_spread=spread)["annual_solar_fraction"]
        for spread in (0, 0.2, 0.4)
    ]
    assert fractions[0] > fractions[1] > fractions[2]


@pytest.mark.parametrize(("crop", "site"), [("maize", "Ibadan"), ("groundnut", "Sokoto")])
def test_a_multiple_scales_the_ideal_load_and_its_air(crop, site):
    ideal, real = (appraise(crop=crop, site=site, collector_area=50, load_multiple=times) for times in (None, 1.5))
    assert real["annual_load"] == pytest.approx(1.5 * ideal["annual_load"])
    assert real["dryer_air_flow"] == pytest.approx(1.5 * ideal["dryer_air_flow"])
    assert real["monthly"]["water"] == ideal["monthly"]["water"]
    assert "1.5 times" in about("load_multiple", ideal)[0]["text"]
    assert not about("load_multiple", real)


def test_a_known_load_is_not_multiplied():
    result = appraise(**BUILT, heat_per_water=4, load_multiple=2)
    assert result["annual_load"] == pytest.approx(4 * sum(result["monthly"]["water"]))
    assert "not used" in about("load_multiple", result)[0]["text"]


@pytest.mark.parametrize("model", ["latent", "dryer"])
def test_a_collector_as_built_gives_its_share_of_the_heat(model):
    small = {"load_model": model, "collector_area": 2, "parallel_rows": 1}  # none of its heat is spilled
    assert appraise(**small, collector_factor=0.7)["annual_solar"] == pytest.approx(
        0.7 * appraise(**small)["annual_solar"], rel=1e-3
    )
    rated = appraise(**small, **SHEET, collector_factor=0.7)
    assert rated["annual_solar"] == appraise(**small, **SHEET)["annual_solar"]
    assert about("collector_factor", rated)


def test_the_risk_doubts_a_collector_that_has_no_data_sheet():
    assert drawn()["collector_factor"] == (0.5, pytest.approx(1))
    assert drawn(fuel_price_low=1000).keys() == {"fuel_price", "collector_factor"}
    assert drawn(collector_factor_low=0.9)["collector_factor"] == (0.9, 1)
    low, high = drawn(collector_factor=0.4)["collector_factor"]
    assert low < 0.4 < high
    assert "collector_factor" not in drawn(**SHEET)
    assert "collector_factor" not in drawn(solar_fraction=0.5)


@pytest.mark.parametrize("crop", ["maize", "paddy"])
@pytest.mark.parametrize(
    "more", [{}, {"electricity_price": 3000}, {"wet_mass": 2e6}, {"collector_flow": 0.4}, {"load_model": "latent"}]
)
def test_the_search_keeps_a_transpired_plate_where_its_model_holds(crop, more):
    result = appraise(crop=crop, collector_type="transpired", **more)
    assert result["array_flow"] / result["area"] >= 0.02 * (1 - 1e-6)
    assert not about("collector_area", result)


def test_a_transpired_plate_that_is_too_large_is_in_doubt():
    inputs = {"crop": "maize", "collector_type": "transpired"}
    assert about("collector_area", appraise(**inputs, collector_area=80))[0]["level"] == "warning"
    assert xlcalc.appraise(**inputs, target_solar_fraction=0.8, risk_draws=0)["target_area"] is None


def test_stagnation_by_hand():
    """A bare plate at 90 °C in air at 30 °C and 1 m/s: Watmuff's convection, radiation, and the casing."""
    bare = {"collector_type": "unglazed", "plate_material": "Black paint on steel"}
    casing = 0.04 / 0.07 + 0.04 / 0.03 * 4 * 0.101 / 1.258
    lost = (5.8 + casing) * 60 + 0.88 * 5.670374e-8 * (363.15**4 - 303.15**4)
    assert built_collector(SCHEMA.defaults | bare).stagnation(Conditions(15, lost, 30, 1)) == pytest.approx(90, abs=0.1)


def test_a_cover_lies_between_the_plate_and_the_air():
    around = Conditions(15, 800, 30, 1)
    inner = [built_collector(SCHEMA.defaults | {"covers": count}).inner_cover(140, around) for count in (1, 2, 3)]
    assert (np.diff([30, *inner, 140]) > 0).all()


@pytest.mark.parametrize(
    "inputs", [{}, {"crop": "maize"}, {"crop": "maize", "site": "Sokoto", "covers": 2}, {"template": "sizing"}]
)
def test_the_usual_collector_is_not_too_hot(inputs):
    result = appraise(**inputs)
    assert not any(about(f"{kind}_material", result) for kind in ("cover", "plate", "insulation"))


def test_polystyrene_fails_at_work_or_when_the_air_stops():
    foam = {"cover_material": "Greenhouse film", "insulation_material": "Expanded polystyrene"}
    hot, cool = appraise(crop="maize", **foam), appraise(**BUILT | {"collector_area": 15}, **foam)
    assert hot["hottest_air"] > 75 > cool["hottest_air"]
    assert [each["level"] for each in about("insulation_material", hot)] == ["warning"]
    assert not hot["verdict"].startswith("It pays.")
    assert ["no air flowing" in each["text"] for each in about("insulation_material", cool)] == [True]
    assert about("insulation_material", appraise(template="sizing", **foam))
    assert not any("polystyrene stands" in note for note in appraise(crop="maize", **foam, **SHEET)["warnings"])


def test_a_material_of_ones_own_is_checked_if_it_states_a_limit(cli):
    assert cli("library", "add", "insulation", "Straw", "--set", "conductivity=0.06")[0] == 0
    assert (
        cli("library", "add", "insulation", "Felt", "--set", "conductivity=0.04", "--set", "max_temperature=50")[0] == 0
    )
    unknown = appraise(**BUILT, insulation_material="Straw")
    assert any("not checked" in note for note in unknown["warnings"])
    assert not about("insulation_material", unknown)
    assert about("insulation_material", appraise(**BUILT, insulation_material="Felt"))
