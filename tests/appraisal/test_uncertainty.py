import numpy as np
import pytest
from scipy import stats

import xlcalc
from tests.support.workbooks import QUICK
from xlcalc.appraisal.methods import get_method
from xlcalc.appraisal.methods.lifecycle.economics import chain_savings
from xlcalc.appraisal.methods.lifecycle.hourly import dryer_of
from xlcalc.appraisal.studies import risk
from xlcalc.appraisal.studies.sensitivity import Model

BUSY = {
    "commercial": "yes",
    "income_tax": 0.3,
    "grant": 2e5,
    "fuel_type": "LPG",
    "carbon_price": 900,
    "load_model": "air",
}


def savings(**inputs):
    return xlcalc.appraise(**inputs | QUICK)["life_cycle_savings"]


@pytest.mark.parametrize("inputs", [{}, BUSY, {"backup_fuel_price": 900}])
def test_break_even_values_put_back_give_zero(inputs):
    result = xlcalc.appraise(risk_draws=0, **inputs)
    held = inputs | {"collector_area": result["area"]}
    assert savings(**held, fuel_price=result["break_even_fuel_price"]) == pytest.approx(0, abs=1e-3)
    assert savings(**held, area_cost=result["break_even_area_cost"]) == pytest.approx(0, abs=1e-3)
    assert savings(**held, discount_rate=f"{100 * result['break_even_discount_rate']}%") == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("inputs", [{}, BUSY, {"fuel_price": 10, "air_flow": 4, "wet_mass": 4e5, "fixed_cost": 3e6}])
def test_break_even_at_any_area_gives_zero_when_the_area_is_found_again(inputs):
    result = xlcalc.appraise(risk_draws=0, **inputs)
    for name in ("fuel_price", "area_cost"):
        if (value := result[f"break_even_{name}_any_area"]) is not None:
            assert savings(**inputs | {name: value}) == pytest.approx(0, abs=1e-3)
    assert result["break_even_fuel_price_any_area"] < result["break_even_fuel_price"]


def test_no_break_even():
    result = xlcalc.appraise(collector_area=50, fixed_cost=1e8, salvage=0, target_solar_fraction=1, wet_mass=1e6)
    assert [result[name] for name in ("break_even_area_cost", "break_even_discount_rate", "target_area")] == [None] * 3


@pytest.mark.parametrize(
    ("template", "result_name", "input_name"),
    [("annualised", "break_even_product_price", "product_price"), ("annualised", "break_even_raw_price", "raw_price"),
     ("sizing", "break_even_savings", "annual_savings")],
)  # fmt: skip
def test_break_even_of_the_other_methods(template, result_name, input_name):
    value = xlcalc.appraise(template=template, risk_draws=0)[result_name]
    assert xlcalc.appraise(template=template, **{input_name: value}, **QUICK)["net_present_value"] == pytest.approx(
        0, abs=1e-5
    )


def test_best_slope_and_target_area():
    result = xlcalc.appraise(site="Ames", collector_area=30, target_solar_fraction="40%", risk_draws=0)

    def fraction(**inputs):
        return xlcalc.appraise(site="Ames", **{"collector_area": 30} | inputs, **QUICK)["annual_solar_fraction"]

    assert 30 <= result["best_slope"] <= 45  # near the latitude of 42°, as textbooks have it
    assert all(
        fraction(collector_slope=result["best_slope"]) > fraction(collector_slope=result["best_slope"] + step)
        for step in (-1, 1)
    )
    assert fraction(collector_area=result["target_area"]) == pytest.approx(0.4)


def test_each_bar_of_the_tornado_is_a_whole_appraisal():
    result = xlcalc.appraise(risk_draws=0, air_flow_low=0.1, **BUSY)
    bars = result.table("tornado").set_index("input")
    assert {"fuel_price", "initial_moisture", "collector_slope", "years"} <= set(bars.index)
    assert bars.loc["air_flow", ["low", "high"]].tolist() == [0.1, 0.3]
    for name, bar in bars.iterrows():
        assert savings(**BUSY | {"collector_area": result["area"], name: bar["low"]}) == pytest.approx(
            bar["result_at_low"]
        ), name


def test_the_grid_takes_any_two_inputs():
    grid = xlcalc.appraise(risk_draws=0, grid_row="Collector area", grid_column="years").table("grid")
    for cell in grid.iloc[::6].itertuples():
        assert savings(collector_area=cell.row_value, years=cell.column_value) == pytest.approx(cell.result)


def test_ranges_of_no_width_give_the_base_case():
    schema = get_method("lifecycle").schema
    model = Model(
        schema, schema.validate({}) | {"collector_area": 80.0}, lambda values: chain_savings(dryer_of(values))
    )
    ranges = {name: (model.base[name],) * 2 for name in model.uncertain}
    draws = risk.draw(model, ranges, {"sunshine_factor": 0.0}, 300, 1)
    np.testing.assert_allclose(draws, savings(collector_area=80), rtol=1e-13)
    result = xlcalc.appraise(fuel_price_low=1280, fuel_price_high=1280, collector_factor_low=1, sunshine_variability=0)
    assert [result["risk_p10"], result["risk_p90"]] == pytest.approx([result["hourly_savings"]] * 2, rel=1e-13)


def test_the_grid_follows_a_furnace_that_sets_the_load():
    known = {"crop": "maize", "annual_fuel": 400, "collector_area": 60, "collector_flow": 0.5, "parallel_rows": 5}
    grid = xlcalc.appraise(**known, grid_row="furnace_efficiency", risk_draws=0)["grid"]
    corner = {"furnace_efficiency": grid["row_value"][0], "area_cost": grid["column_value"][0]}
    assert grid["result"][0] == pytest.approx(savings(**known, **corner))


def test_a_linear_case_has_its_analytic_distribution():
    """Savings are linear in the fuel price, so a triangular price gives triangular savings."""
    low, likely, high = (
        xlcalc.appraise(collector_area=100, fuel_price=price, **QUICK)["hourly_savings"] for price in (300, 700, 1500)
    )
    exact = stats.triang((likely - low) / (high - low), low, high - low)
    result = xlcalc.appraise(collector_area=100, fuel_price=700, fuel_price_low=300, fuel_price_high=1500,
                             collector_factor_low=1, sunshine_variability=0, risk_draws=10_000,
                             sensitivity="no")  # fmt: skip
    figures = [result[f"risk_{name}"] for name in ("p10", "p50", "p90", "mean")]
    assert figures == pytest.approx([*exact.ppf([0.1, 0.5, 0.9]), exact.mean()], abs=1e-3 * (high - low))
    assert result["chance_of_loss"] == pytest.approx(exact.cdf(0), abs=2e-4)
    assert sum(result["histogram"]["loss_share"]) == pytest.approx(result["chance_of_loss"])
    assert f"Hour by hour, with your ranges, the chance of a loss is {exact.cdf(0):.0%}" in result["verdict"]


def test_good_and_bad_years_average_out():
    """For a flat, rated collector heat is proportional to sunshine; over 16 equal years, σ falls fourfold."""
    flat = {"rated_gain": 0.6, "rated_loss": 4, "rated_modifier": 0, "collector_area": 10, "collector_slope": 0,
            "years": 16, "fuel_inflation": 0, "discount_rate": 0, "fuel_price_low": 1280}  # fmt: skip
    result = xlcalc.appraise(**flat, sunshine_variability="8%", risk_draws=10_000, sensitivity="no")
    by_the_hour = result["hourly_solar_fraction"] / result["annual_solar_fraction"]
    spread = 2 * stats.norm.ppf(0.9) * 0.02 * sum(result["yearly"]["fuel_savings"]) * by_the_hour
    assert result["risk_p90"] - result["risk_p10"] == pytest.approx(spread, rel=0.005)


def test_the_seed_decides():
    first, again, other = (xlcalc.appraise(risk_seed=seed, sensitivity="no") for seed in (7, 7, 8))
    assert dict(first) == dict(again)
    assert first["risk_p10"] != other["risk_p10"]


def test_draws_that_contradict_themselves_are_refused():
    with pytest.raises(xlcalc.NoAnswerError, match="Narrow the low and high"):
        xlcalc.appraise(site="Port Harcourt", load_model="air", exhaust_temperature_low=15)


def test_the_sample_is_scipys():
    np.testing.assert_array_equal(risk.latin_hypercube(500, 4, 7), stats.qmc.LatinHypercube(4, rng=7).random(500))
