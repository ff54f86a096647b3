import json

import numpy as np
import pytest

import xlcalc
from tests.support.workbooks import QUICK
from xlcalc.solar.geometry import extraterrestrial


def appraise(**inputs):
    return xlcalc.appraise(**QUICK | inputs)


# Area, fraction, investment, savings in years 2 and 20, printed year-1 "fuel savings", printed total, right total,
# payback.
PAPER = {
    "Ibadan": (87.04102, 0.67152239, 1_325_615.30, 43_933.29, 7_483_554, 154_287.98, 11_461_121.7, 11_610_317, 7.09),
    "Kano": (82.293328, 0.88702629, 1_254_399.92, 183_375.4, 10_856_769, 53_064.45, 17_764_928.49, 18_101_574, 4.73),
    "Port Harcourt": (
        77.545636,
        0.5626462,
        1_183_184.54,
        18_513.23,
        6_128_390,
        205_427.8,
        9_269_740.77,
        9_324_232,
        7.60,
    ),
}
# The paper's solar savings for years 3 to 19.
YEARS = {
    "Ibadan": (94152, 155306, 229731, 320250, 430284, 563967, 726301, 923331, 1162365, 1452232, 1803597, 2229344,
               2745024, 3369415, 4125179, 5039661, 6145854),
    "Kano": (259257, 351158, 462423, 597087, 760017, 957089, 1195385, 1483451, 1831588, 2252217, 2760307, 3373901,
             4114743, 5009028, 6088315, 7390619, 8961725),
    "Port Harcourt": (59196, 108812, 169278, 242918, 332545, 441563, 574093, 735119, 930669, 1168030, 1456010, 1805252,
                      2228613, 2741622, 3363029, 4115471, 5026268),
}  # fmt: skip


@pytest.mark.parametrize("site", PAPER)
def test_the_published_savings_tables(site):
    area, fraction, investment, second, last, printed_first, printed_total, total, payback = PAPER[site]
    result = appraise(site=site, collector_area=area, solar_fraction=fraction, monthly_load=21405.882353)
    yearly = result["yearly"]
    assert result["investment"] == pytest.approx(investment, abs=0.01)
    assert yearly["solar_savings"][0] == pytest.approx(-investment / 10)
    assert yearly["solar_savings"][2:] == pytest.approx([second, *YEARS[site], last], abs=1.5)
    assert yearly["salvage"][20] == pytest.approx(investment / 5)
    assert result["life_cycle_savings"] == pytest.approx(total, abs=1)
    assert result["payback_years"] == pytest.approx(payback, abs=0.005)
    # The paper put the backup fuel bill in year 1's savings, and that is all of the difference.
    assert yearly["backup_fuel"][1] == pytest.approx(printed_first, abs=0.05)
    assert total + (printed_first - yearly["fuel_savings"][1]) / 1.08 == pytest.approx(printed_total, abs=2)


def test_ibadans_misprinted_upkeep_and_its_extra_module():
    result = appraise(collector_area=87.04102)
    assert result["yearly"]["upkeep"][16:18] == pytest.approx([1_310_105.86, 1_526_273.32], abs=0.5)
    assert result["modules"] == 55
    assert appraise(collector_area=85.46)["modules"] == 54


@pytest.mark.parametrize(
    ("site", "area", "fraction"), [("Ibadan", 85.46, 0.667), ("Kano", 80.71, 0.88), ("Port Harcourt", 75.96, 0.558)]
)
def test_the_published_fractions(site, area, fraction):
    result = appraise(site=site, collector_area=area)
    assert result["annual_solar_fraction"] == pytest.approx(fraction, abs=0.10)
    assert result["monthly"]["water"][0] == pytest.approx(8823.53, abs=0.005)
    assert result["monthly"]["load"][0] == pytest.approx(21405.9, rel=0.001)


def test_the_case_of_sam_through_the_whole_appraisal():
    result = appraise(
        collector_area=10, area_cost=2000, fixed_cost=0, solar_fraction=1, monthly_load=1000 / 12, fuel_price=3500,
        furnace_efficiency=1, fuel_inflation="5%", upkeep="1.5%", inflation="3%", down_payment="30%", loan_rate="9%",
        loan_years=10, commercial="yes", income_tax="30%", depreciation_years=10, salvage=0,
    )  # fmt: skip
    assert result["life_cycle_savings"] == pytest.approx(17_715.076972, abs=1e-5)


def test_every_result_by_hand():
    """12 GJ a year, half solar, at 10 a GJ; 100 down and nothing else, for two years at 0%."""
    result = appraise(
        collector_area=1, area_cost=100, fixed_cost=0, solar_fraction=0.5, monthly_load=1000, fuel_price=10,
        furnace_efficiency=1, fuel_inflation=0, upkeep=0, down_payment=1, salvage=0, years=2, discount_rate=0,
    )  # fmt: skip
    expected = {
        "life_cycle_savings": 20, "conventional_life_cycle_cost": 240, "solar_life_cycle_cost": 220,
        "annualised_cost": 110, "levelised_heat_cost": 100 / 12, "levelised_fuel_cost": 10, "p1_factor": 2,
        "p2_factor": 1, "payback_years": 100 / 60, "simple_payback_years": 100 / 60, "irr": (60 + 27600**0.5) / 200 - 1,
    }  # fmt: skip
    assert {name: result[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("inputs", [{}, {"air_flow": 6, "wet_mass": 1e6, "parallel_rows": 20}, {"grant": 2e6}])
def test_the_best_area_beats_its_neighbours(inputs):
    best, module = appraise(**inputs), 1.258**2
    assert best["area"] == pytest.approx(best["modules"] * module)
    for step in (-1, 1):
        assert (
            appraise(collector_area=best["area"] + step * module, **inputs)["life_cycle_savings"]
            < best["life_cycle_savings"]
        )
    sweep = best.table("sweep")
    assert sweep["life_cycle_savings"].max() == pytest.approx(best["life_cycle_savings"])
    assert (np.diff(sweep["modules"]) > 0).all()
    assert (np.diff(np.diff(sweep["solar"]) / np.diff(sweep["modules"])) < 1e-9).all()  # each module adds less


def test_the_published_stopping_rule():
    stop = appraise(site="Kano")["stopping_rule_area"]
    at, before = (
        max(appraise(site="Kano", collector_area=area)["monthly"]["solar_fraction"]) for area in (stop, stop - 1.258**2)
    )
    assert before < at == 1


def test_a_harvest_season():
    result = appraise(wet_mass=[0] * 9 + [50_000] * 3)
    assert result["monthly"]["solar"][:9] == [0] * 9
    assert result["monthly"]["solar_fraction"][0] is None
    assert result["monthly"]["too_hot"][0] is False
    assert result["annual_load"] == pytest.approx(3 * 21405.9, rel=0.001)


def test_the_air_model_needs_more_where_it_is_humid():
    loads = [appraise(site=site, load_model="air")["annual_load"] for site in ("Kano", "Port Harcourt")]
    assert appraise()["annual_load"] < loads[0] < loads[1]
    with pytest.raises(xlcalc.NoAnswerError, match="cannot dry the crop"):
        appraise(site="Port Harcourt", load_model="air", exhaust_temperature=24)


def test_a_data_sheet_by_hand():
    """At its test flow and with no angular loss, a collector gives its rated share of the radiation."""
    monthly = appraise(rated_gain=0.6, rated_loss=4, rated_modifier=0, air_flow=0.2, collector_area=10)["monthly"]
    assert monthly["solar"][0] == pytest.approx(0.6 * 10 * monthly["tilted_irradiation"][0] * 31)


def test_hot_months_are_flagged():
    assert "Temper it" in " ".join(appraise()["warnings"])
    assert not any(appraise(air_flow=3, collector_area=40)["monthly"]["too_hot"])


def test_polar_night():
    result = appraise(
        site="North", latitude=69, irradiation=0.45 * extraterrestrial(69), temperature=0, collector_slope=60
    )
    assert result["monthly"]["solar"][11] == result["monthly"]["tilted_irradiation"][11] == 0
    assert result["monthly"]["solar"][5] > 0


def test_no_answer_is_null_and_the_rest_is_still_there():
    result = xlcalc.appraise(fuel_price=1, salvage=0)
    assert (result["payback_years"], result["irr"], result["modules"]) == (None, None, 1)
    assert result["verdict"].startswith("It does not pay at any size.")
    assert json.loads(json.dumps(dict(result), allow_nan=False))["life_cycle_savings"] < 0


def test_several_irrs_are_given_and_none_is_chosen():
    result = appraise(collector_area=60, fuel_inflation=0, fuel_price=2500, salvage=0)
    assert result["irr"] is None
    assert [
        xlcalc.present_worth(f"{rate * 100}%", result["yearly"]["cash_flow"]) for rate in result["irr_roots"]
    ] == pytest.approx([0, 0], abs=0.01)
    assert any("several IRRs" in note for note in result["warnings"])


def test_two_fuels_and_two_taxes():
    result = appraise(
        collector_area=50, solar_fraction=0.5, monthly_load=1000, backup_fuel_price=100, backup_efficiency=0.5,
        backup_fuel_inflation=0, income_tax=0.3, state_tax=0.1, loan_rate=0.1,
    )["yearly"]  # fmt: skip
    assert result["fuel_savings"][2] == pytest.approx(12 / 0.7 * 1280 * 1.2 - 6 / 0.5 * 100)
    assert result["tax_savings"][1] == pytest.approx(0.37 * 0.1 * 0.9 * 770_000)


def test_other_benefits_by_hand():
    fixed = {"collector_area": 50, "solar_fraction": 0.5, "monthly_load": 7000}
    assert appraise(**fixed)["yearly"]["other_benefits"] == [0] * 21
    result = appraise(
        crop_price=2, spoilage_avoided="10%", price_premium="5%", fuel_type="diesel", carbon_price=1000, fan_power=2,
        fan_hours=1000, electricity_price=3, grid_emission_factor=0.5, grant=70_000, grant_share="10%", **fixed,
    )  # fmt: skip
    co2 = 60 * 74.1 / 1000 - 1  # 60 GJ of diesel saved, and 2,000 kWh used
    first = 600_000 * 0.7 / 0.85 * 2 * 0.15 * 0.5 + 1000 * co2 - 6000  # the sun dries half
    assert result["co2_avoided"] == pytest.approx(co2)
    assert result["yearly"]["other_benefits"][1:3] == pytest.approx([first, first * 1.165])
    assert result["yearly"]["cash_flow"][0] == pytest.approx(-0.1 * (770_000 - 147_000))


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"final_moisture": 0.4}, "must be below the initial"),
        ({"solar_fraction": 0.5}, "Give collector_area"),
        ({"wet_mass": 0}, "nothing to dry"),
        ({"years": 20.5}, "whole number"),
        ({"years": 51}, "1 to 50"),
        ({"rated_gain": 0.6}, "both ratings"),
        ({"rated_gain": 0.6, "rated_loss": 25}, "impossible at the test air flow"),
        ({"carbon_price": 10}, "count for nothing"),
        ({"cover_material": "glas"}, "Did you mean Glass"),
        ({"commercial": "maybe"}, "neither yes nor no"),
        ({"fuel_price_low": 2000}, "above the likely value"),
        ({"final_moisture_high": 0.35}, "overlap"),
        ({"site": "Mine", "irradiation": 18}, "latitude: it is missing"),
        ({"irradiation": 4.8}, "multiply by 3.6"),
        ({"site": "Ames", "latitude": -42}, "southern latitude"),
    ],
)
def test_bad_inputs(inputs, words):
    with pytest.raises(xlcalc.InputError, match=words):
        appraise(**inputs)


def test_all_faults_are_listed_at_once():
    with pytest.raises(xlcalc.InputError) as caught:
        appraise(discount_rate=8, final_moisture=0.4, fuel_prize=3, site="Ibdan", area_cost="dear")
    assert len(caught.value.problems) == 5
