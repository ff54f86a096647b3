"""The dryer and process_air models: working hours, air that follows the crop, and an array that can be built."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import xlcalc
from tests.support import hourly_reference as reference
from tests.support.oracles import psychrolib
from tests.support.workbooks import QUICK, ROOT, edited, named, stored, template


def appraise(*source, **inputs):
    return xlcalc.appraise(*source, **QUICK | inputs)


def warned(words, **inputs):
    return any(words in note for note in appraise(**inputs)["warnings"])


@pytest.mark.parametrize("name", reference.YEARS)
def test_monthly_means_against_every_hour_of_a_year(name):
    cases = reference.compare(reference.Year(*reference.typical_year(name)))
    error = (cases.ours - cases.hourly).abs()
    assert error.mean() < 0.010
    assert error.max() < 0.06
    assert (cases.our_load / cases.hourly_load - 1).abs().mean() < 0.02


def test_a_years_own_spread_against_its_every_hour():
    year = reference.Year(*reference.typical_year("Miami"))
    cases = reference.compare(year, daily_spread=year.daily_spread())
    error = (cases.ours - cases.hourly).abs()
    assert error.mean() < 0.010
    assert error.max() < 0.06


@pytest.mark.parametrize(("outside", "humidity", "drying", "elevation"), [(27, 70, 60, 0), (12, 85, 43, 1800)])
def test_water_and_energy_balance_against_psychrolib(outside, humidity, drying, elevation):
    month = appraise(
        crop="maize", drying_temperature=drying, temperature=outside, humidity=humidity, daily_range=0,
        elevation=elevation, wet_mass=40_000, hours_per_day=10, working_days=20, equilibrium_humidity=0.75,
    )["monthly"]  # fmt: skip
    pressure = psychrolib.GetStandardAtmPressure(elevation)
    moisture = psychrolib.GetHumRatioFromRelHum(outside, humidity / 100, pressure)
    heated = psychrolib.GetMoistAirEnthalpy(drying, moisture)
    wet_bulb = psychrolib.GetTWetBulbFromHumRatio(drying, moisture, pressure)

    def in_the_crop(temperature):
        return psychrolib.GetHumRatioFromTWetBulb(temperature, wet_bulb, pressure)

    exhaust = brentq(lambda t: psychrolib.GetRelHumFromHumRatio(t, in_the_crop(t), pressure) - 0.75, wet_bulb, drying)
    water, air = 40_000 * (0.25 - 0.135) / (1 - 0.135), month["air_flow"][0] * 3600 * 10 * 20
    assert month["water"][0] == pytest.approx(water)
    assert air * (in_the_crop(exhaust) - moisture) == pytest.approx(water, rel=0.01)
    assert month["load"][0] * 1e6 == pytest.approx(
        air * (heated - psychrolib.GetMoistAirEnthalpy(outside, moisture)), rel=0.002
    )


@pytest.mark.parametrize("times", [10, 100])
def test_more_crop_needs_as_much_more_area(times):
    small, large = appraise(crop="maize"), appraise(crop="maize", wet_mass=50_000 * times)
    assert large["area"] / small["area"] == pytest.approx(times, rel=0.1)
    assert large["dryer_air_flow"] / small["dryer_air_flow"] == pytest.approx(times)
    assert large["pressure_drop"] <= 250.001
    assert large["air_speed"] <= 6.001
    assert large["row_length"] <= 30


def test_no_sun_at_night():
    result = appraise(crop="maize", hours_per_day=24, collector_area=5000)
    day = result["working_day"]
    assert day["solar"][:5] + day["solar"][19:] == [0] * 10
    assert min(day["load"]) > 0
    assert result["annual_solar_fraction"] < 0.5
    assert appraise(crop="maize", start_hour=20, hours_per_day=8, collector_area=50)["annual_solar"] == 0


def test_the_working_day_adds_up_to_the_year():
    result = appraise(crop="paddy", start_hour=14, hours_per_day=14, working_days=20)
    for column, total in (("load", "annual_load"), ("solar", "annual_solar"), ("spilled", "heat_spilled")):
        assert sum(result["working_day"][column]) * 3.6 * 240 == pytest.approx(result[total])


def test_a_known_heat_or_fuel_use_sets_the_load():
    water = 600_000 * (0.25 - 0.135) / (1 - 0.135)
    assert appraise(crop="maize", heat_per_water=4.5)["annual_load"] == pytest.approx(4.5 * water)
    burnt = appraise(crop="maize", annual_fuel=9000, fuel_unit="litre", fuel_type="diesel", fuel_price=50)
    assert burnt["annual_load"] == pytest.approx(9000 * 43 * 0.84 * 0.7)
    assert burnt["fuel_saved"] == pytest.approx(9000 * burnt["annual_solar_fraction"])


def test_the_best_design_beats_its_neighbours_within_the_limits():
    inputs = {"crop": "maize", "electricity_price": 200}
    best = appraise(**inputs)
    for area, flow, rows in [(0.9, 1, 0), (1.1, 1, 0), (1, 0.85, 0), (1, 1.15, 0), (1, 1, 1), (1, 1, -1)]:
        other = appraise(
            **inputs, collector_area=best["area"] * area, collector_flow=best["array_flow"] * flow,
            parallel_rows=best["array_rows"] + rows,
        )  # fmt: skip
        assert other["life_cycle_savings"] <= best["life_cycle_savings"] + 1


def test_the_fan_by_hand():
    result = appraise(crop="maize", collector_area=60, collector_flow=0.4, parallel_rows=4, electricity_price=50)
    # Its power is the volume times the pressure, over the efficiency. The air is near 1.13 kg/m³.
    assert result["fan_energy"] == pytest.approx(0.4 / 1.13 * result["pressure_drop"] / 0.5 * 9 * 365 / 1000, rel=0.06)
    assert result["yearly"]["other_benefits"][1] == pytest.approx(-50 * result["fan_energy"])
    assert "not costed" not in result["verdict"]
    assert "The fan is not costed" in appraise(crop="maize")["verdict"]


def test_the_published_method_is_called_an_upper_bound():
    result = appraise()
    assert "upper bound. Hour by hour, the same array supplies" in result["verdict"]
    assert result["hourly_savings"] < result["life_cycle_savings"] / 1.2
    assert warned("cannot carry the water")
    assert not warned("cannot carry the water", air_flow=3, parallel_rows=20)
    assert warned("could not be blown through 1 row", air_flow=1)


def test_a_rated_collector_never_passes_100_percent():
    result = appraise(rated_gain=0.8, rated_loss=12, air_flow=10, collector_area=20, wet_mass=1e7)
    assert max(result["monthly"]["efficiency"]) <= 0.95


@pytest.mark.parametrize("model", ["latent", "dryer"])
@pytest.mark.parametrize("kind", ["glazed", "unglazed", "transpired"])
def test_wind_never_helps(model, kind):
    fixed = {"load_model": model, "collector_type": kind, "collector_area": 40, "parallel_rows": 3}
    fractions = [appraise(wind_speed=wind, **fixed)["annual_solar_fraction"] for wind in (0, 2, 5, 7, 10, 20)]
    assert fractions == sorted(fractions, reverse=True)


def test_covers_and_bare_plates_rank_as_expected():
    def efficiency(**inputs):
        fixed = {"load_model": "process_air", "air_flow": 2, "collector_area": 100, "collector_flow": 2}
        return np.mean(
            appraise(parallel_rows=10, plate_material="Black paint on steel", **fixed, **inputs)["monthly"][
                "efficiency"
            ]
        )

    assert efficiency(collector_type="unglazed") < efficiency(cover_material="Greenhouse film") < efficiency()
    assert efficiency(collector_type="unglazed") < efficiency(collector_type="transpired") < 0.95


@pytest.mark.parametrize("model", ["latent", "dryer"])
def test_a_speck_of_collector_earns_a_speck_of_the_crops_gain(model):
    gain = {"load_model": model, "collector_area": 0.01, "fuel_price": 0, "crop_price": 100, "spoilage_avoided": 0.1}
    whole = 600_000 * 0.7 / 0.85 * 100 * 0.1
    alone = appraise(**gain)
    assert alone["yearly"]["other_benefits"][1] == pytest.approx(whole * alone["annual_solar_fraction"])
    assert alone["yearly"]["other_benefits"][1] < whole / 2000
    backed = appraise(**gain, backup_fuel_price=1000)["yearly"]
    assert backed["other_benefits"][1] == pytest.approx(whole)
    assert backed["backup_fuel"][1] > 0


def test_a_workbook_of_format_1_is_mended_to_count_the_same(tmp_path):
    old = ROOT / "xlcalc" / "workbook" / "format_1" / "lifecycle.xlsx"
    result = appraise(old, output=tmp_path / "out.xlsx", collector_area=0.01, crop_price=100, spoilage_avoided=0.1)
    book = stored(tmp_path / "out.xlsx")
    assert named(book, "life_cycle_savings") == pytest.approx(result["life_cycle_savings"])
    assert named(book, "check_state") == "All checks pass."
    with pytest.raises(xlcalc.InputError, match="Upgrade it first"):
        appraise(old, output=tmp_path / "other.xlsx", crop="maize")


def test_a_crop_fills_in_what_the_user_has_not_given(tmp_path):
    def shown(path):
        names = ("load_model", "initial_moisture", "final_moisture", "drying_temperature")
        return [named(stored(path), name) for name in names]

    typed = edited(template("lifecycle"), tmp_path / "typed.xlsx", crop="Paddy", initial_moisture=0.21)
    appraise(typed, output=tmp_path / "paddy.xlsx")
    assert shown(tmp_path / "paddy.xlsx") == ["dryer", 0.21, 0.14, 43]
    appraise(tmp_path / "paddy.xlsx", crop="wheat", output=tmp_path / "wheat.xlsx")
    assert shown(tmp_path / "wheat.xlsx") == ["dryer", 0.21, 0.135, 65]


def test_a_crop_of_ones_own(cli):
    figures = ("initial_moisture=70%", "final_moisture=9%", "safe_temperature=38")
    assert cli("library", "add", "crop", "Moringa", *(part for each in figures for part in ("--set", each)))[0] == 0
    assert appraise(crop="moringa")["inputs"]["drying_temperature"] == 38


def test_air_that_cannot_reach_the_final_moisture():
    assert "cannot reach the final moisture" in appraise(crop="maize", final_moisture=0.03)["verdict"]
    assert "cannot reach" not in appraise(crop="maize")["verdict"]
    with pytest.raises(xlcalc.NoAnswerError, match="drying_temperature"):
        appraise(crop="maize", drying_temperature=15)


@pytest.mark.parametrize(
    ("crop", "expected"),
    [("Maize", 13.3), ("Paddy", 12.8), ("Wheat", 13.8), ("Soybean", 11.1), ("Sorghum", 13.4), ("Groundnut", 7.2)],
)
def test_equilibrium_moisture_of_a_crop(crop, expected):
    assert math.isclose(xlcalc.equilibrium_moisture(25, 0.65, crop) * 100, expected, abs_tol=0.06)


def test_the_worksheet_functions_take_the_dryer_in_their_design():
    design = {"crop": "maize", "hours_per_day": 24, "start_hour": 0}
    result = appraise(**design, collector_area=60)
    assert xlcalc.solar_fraction(60, result["monthly"]["load"], "Ibadan", design=list(design.items())) == pytest.approx(
        result["annual_solar_fraction"], abs=0.002
    )
