"""A comparison is never better than its facts: unused dryers, tests that could flatter, and slips of typing."""

import random

import numpy_financial as npf
import pytest

import xlcalc
from tests.support.comparisons import DISPLACING, TWO_RATES, WORKED_INPUTS, WORKED_OPTIONS, random_comparison


def test_unused_dryers_are_not_said_to_pay_by_what_they_would_have_displaced():
    result = xlcalc.compare(DISPLACING, units={"solar": [100]}, adoption_rate=0, discount_rate=0.1)
    assert result["programme_npv"] == pytest.approx(100 * (10_000 + 10_000 / 1.1**5 - 8000))
    assert result["programme_npv_strict"] == pytest.approx(-800_000)
    assert result.headline.startswith("The programme does not pay")
    assert "every standard test" not in result["verdict"]
    assert "costs are below zero" in result["verdict"]


def test_the_strict_figure_of_the_worked_case_is_too_near_to_be_told():
    result = xlcalc.compare(WORKED_OPTIONS, **WORKED_INPUTS)
    unused = 0.2 * (50 + 150 / 1.08 + 300 / 1.08**2)
    assert result["programme_npv"] - result["programme_npv_strict"] == pytest.approx(unused * 500 * 0.85)
    assert "unused" not in result["verdict"]
    assert "benefits fall 37.5%, or costs rise 60.0%" in result["verdict"]


@pytest.mark.parametrize("seed", range(30))
def test_no_test_improves_the_result(seed):
    options, inputs = random_comparison(random.Random(seed), one_without=True)
    base, *tried = xlcalc.compare(options, **inputs | {"units": {list(options)[-1]: [10, 5]}})["tests"]["npv"]
    assert max(tried) <= base + 1e-9 * abs(base)


@pytest.mark.parametrize(
    ("dryer", "inputs", "headline"),
    [
        ({"investment": -12_000}, {}, "In doubt: some costs"),
        ({"labour": -500}, {}, "In doubt: some costs"),
        ({"investment": None}, {"units": {"Hybrid": [5]}}, "In doubt: the programme builds dryers that have no price"),
        ({"investment": None}, {}, "It pays. But Hybrid, the best, has no investment"),
        ({"investment": 0}, {"units": {"Hybrid": [5]}}, "It pays. Hybrid is best"),
        ({"fuel": -400, "without": "none"}, {}, "It pays. Hybrid is best"),
    ],
)
def test_slips_of_typing(dryer, inputs, headline):
    options = WORKED_OPTIONS | {"Hybrid": WORKED_OPTIONS["Hybrid"] | dryer}
    assert xlcalc.compare(options, discount_rate=0.1, **inputs).headline.startswith(headline)


def test_of_several_rates_of_return_the_only_one_above_zero_is_told():
    result = xlcalc.compare(TWO_RATES, discount_rate=0.1)
    assert result["irr"] is None
    assert f"above zero is {npf.irr([-1000, *[500] * 9, -100]):.1%}" in result["verdict"]


def test_emissions_that_rise_are_said_to():
    assert "raises emissions, by 4,000 tonnes" in xlcalc.compare(WORKED_OPTIONS, **WORKED_INPUTS)["verdict"]
