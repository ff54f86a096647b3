"""A verdict is never better than the facts, and is plain to read."""

import datetime
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlcalc
from tests.support.workbooks import QUICK, edited, named, stored
from xlcalc.appraisal.core.findings import LEVELS
from xlcalc.appraisal.core.verdict import ON_EXAMPLES
from xlcalc.appraisal.methods import get_method, method_names

RETROFIT = {
    "site": "Nairobi", "currency": "KES", "area_cost": 15_000, "fixed_cost": 300_000, "upkeep": 0.02, "salvage": 0,
    "fuel_inflation": 0.07, "inflation": 0.06, "discount_rate": 0.16, "down_payment": 1, "years": 15,
    "furnace_efficiency": 0.45, "electricity_price": 25, "initial_moisture": 0.8, "final_moisture": 0.1,
    "safe_temperature": 55, "wet_mass": 10_000, "fuel_type": "firewood", "fuel_price": "9/kg",
}  # fmt: skip
A_PROGRAM_NAME = re.compile(r"\b[a-z]+(?:_[a-z0-9]+)+\b|`")


def appraise(**inputs):
    return xlcalc.appraise(**QUICK | inputs)


def own_prices(template):
    """Give every example as one's own."""
    schema = get_method(template).schema
    return {spec.name: spec.default for spec in schema.priced if spec.default}


def answers(result):
    return [finding["level"] == "pass" for finding in sorted(result["findings"], key=_asked) if finding["question"]][:3]


def _asked(finding):
    return [(finding["question"] or "").startswith(word) for word in ("Are", "Can", "Do", "Is")]


def assert_honest(result, facts):
    """`facts` are the three answers, worked out here from the result's figures."""
    assert answers(result) == facts
    is_sound = all(facts) and not any(finding["level"] == "warning" for finding in result["findings"])
    assert result["verdict"].startswith("It pays.") == is_sound
    assert result["verdict"].splitlines()[0] == result["headline"]
    assert len(result["headline"].split()) <= 25
    ranks = [LEVELS.index(finding["level"]) for finding in result["findings"]]
    assert ranks == sorted(ranks)
    assert not A_PROGRAM_NAME.search(" ".join([result["verdict"], *result["warnings"]]))


shares = st.floats(0, 0.4).map(lambda share: round(share, 2))
deals = st.fixed_dictionaries({
    "fuel_price": st.integers(3, 40).map("{}/kg".format), "down_payment": st.sampled_from([0.1, 0.5, 1]),
    "loan_rate": shares, "loan_years": st.integers(1, 20), "grant_share": st.sampled_from([0, 0, 0.8]),
    "income_tax": shares, "commercial": st.just("yes"), "upkeep": st.sampled_from([0.02, 0.2]),
    "load_model": st.sampled_from(["dryer", "latent"]), "hours_per_day": st.sampled_from([9, 24]),
    "price_base": st.sampled_from(["today", "year 1"]), "collector_area": st.sampled_from([5, 80]),
})  # fmt: skip


@settings(max_examples=40)
@given(deals)
def test_a_retrofit_is_judged_on_the_hourly_model(deal):
    result = best = appraise(**RETROFIT | deal)
    if deal["load_model"] == "latent":
        best = appraise(**RETROFIT | deal, solar_fraction=result["hourly_solar_fraction"])
    pays_its_way = (best["min_dscr"] or 1) >= 1 and np.cumsum(best["yearly"]["cash_flow"][1:]).min() >= 0
    assert_honest(result, [best["project_npv"] > 0, best["life_cycle_savings"] > 0, bool(pays_its_way)])


@settings(max_examples=25)
@given(st.integers(60, 160), st.integers(0, 40_000))
def test_the_annualised_cost(price, replacement):
    result = appraise(
        template="annualised", **own_prices("annualised") | {"product_price": price, "replacement_cost": replacement}
    )
    gains = result["net_present_value"] > 0
    assert_honest(result, [gains, gains, bool(np.cumsum(result["yearly"]["cash_flow"][1:]).min() >= 0)])


@pytest.mark.parametrize("savings", [500, 2000, 9000])
def test_a_sizing_that_cannot_dry_its_load_does_not_pay(savings):
    result = appraise(template="sizing", **own_prices("sizing") | {"annual_savings": savings})
    gains = result["net_present_value"] > 0
    assert_honest(result, [gains, gains, savings > 700])
    assert not result["verdict"].startswith("It pays")


@pytest.mark.parametrize(("solar", "fuel_price"), [("Wraparound", 0.3), ("Tube", 0.3), ("Flat-plate", 3)])
def test_the_budget(solar, fuel_price):
    changes = {"solar_system": solar.replace("Tube", "Inflated tube"), "fuel_price": fuel_price}
    result = appraise(template="budget", **own_prices("budget") | changes)
    running = result.table("comparison").set_index("name").loc[changes["solar_system"], "variable_cost"]
    gains = result["annual_saving"] > 0
    assert_honest(result, [gains, gains, bool(running <= result["conventional_cost"])])


@pytest.mark.parametrize("template", method_names())
def test_every_sentence_that_may_be_said_is_plain(template):
    method = get_method(template)
    for case in (case for topic in method.verdict.topics for case in topic.cases):
        bare = re.sub(r"{\w+:(money|amount)\d?}", "USD 1", case.headline)
        assert len(f"{bare} {ON_EXAMPLES}".split()) <= 25, case.headline
        assert not case.headline.startswith("It pays")
        assert {*case.inputs, *re.findall(r"`(\w+)`", case.text)} <= set(method.schema.inputs)
        assert not A_PROGRAM_NAME.search(re.sub(r"{.*?}|`\w+`", "", case.text + case.headline)), case.text
    assert not xlcalc.appraise(template=template)["verdict"].startswith("It pays")


def test_where_the_monthly_method_gains_and_the_hourly_one_loses(tmp_path):
    result = appraise(**RETROFIT, hours_per_day=24, output=tmp_path / "out.xlsx")
    assert result["life_cycle_savings"] > 0 > result["hourly_savings"]
    loss = f"KES {-result['hourly_savings']:,.0f}"
    assert result["headline"] == f"It does not pay. Hour by hour, the project loses {loss}."
    assert named(stored(tmp_path / "out.xlsx"), "verdict") == result["verdict"]


def test_a_grant_that_saves_the_owners_is_named():
    result = appraise(**RETROFIT | {"fuel_price": "5/kg"}, load_model="dryer", collector_area=60, grant_share=0.9)
    assert answers(result) == [False, True, True]
    assert "lets the owners gain" in result["headline"]


def test_another_area_is_advised_only_if_it_pays():
    dear, cheap = (
        appraise(**RETROFIT | {"fuel_price": price}, load_model="dryer", collector_area=400)
        for price in ("30/kg", "3/kg")
    )
    assert "would do better" in dear["verdict"]
    assert "would do better" not in cheap["verdict"]


def test_a_season_is_used_or_stops_the_run():
    season = RETROFIT | {"wet_mass": [0] * 8 + [9000, 9000, 0, 0]}
    result = appraise(**season, load_model="process_air")
    assert [load > 0 for load in result["monthly"]["load"]] == [mass > 0 for mass in season["wet_mass"]]
    with pytest.raises(xlcalc.InputError, match="no crop then"):
        appraise(**season, monthly_load=20_000)


def test_months_left_as_the_examples_keep_it_from_paying():
    inputs = {name: value for name, value in RETROFIT.items() if name != "wet_mass"} | {"fuel_price": "30/kg"}
    assert appraise(**inputs, **{"wet_mass[Sep-Oct]": 9000})["headline"].startswith("In doubt: outside the months")


def test_a_blank_workbook_is_blank_and_designs_a_dryer_for_any_crop(cli, tmp_path):
    cli("new", "lifecycle", "--blank", "-o", "blank.xlsx")
    blank = stored(tmp_path / "blank.xlsx")
    assert {named(blank, name) for name in ("site", "currency", "latitude", "initial_moisture", "area")} == {None}
    assert set(named(blank, "wet_mass") + named(blank, "irradiation")) == {None}
    assert named(blank, "still_to_fill").startswith("Site; Initial moisture; Final moisture;")
    assert not [cell for row in blank["Summary"].values for cell in row if str(cell).startswith("#")]
    typed = RETROFIT | {"wet_mass": [10_000] * 12}  # with no loan, and so no interest rate
    result = xlcalc.appraise(edited(tmp_path / "blank.xlsx", tmp_path / "typed.xlsx", **typed), **QUICK)
    assert result.figures == appraise(**RETROFIT, load_model="dryer", price_base="today").figures


def test_an_unlisted_crop_is_told_what_to_do():
    with pytest.raises(xlcalc.InputError, match="give its moistures"):
        appraise(crop="walnut")


@settings(max_examples=20)
@given(shares, shares)
def test_at_todays_prices_real_equals_nominal(inflation, real):
    held = RETROFIT | {"collector_area": 50, "salvage": 0.2, "fan_power": 1, "crop_price": 5, "price_premium": 0.1}
    constant = appraise(**held | {"inflation": 0, "fuel_inflation": 0, "discount_rate": real})
    rates = {"inflation": inflation, "fuel_inflation": inflation, "discount_rate": (1 + real) * (1 + inflation) - 1}
    assert appraise(**held | rates, price_base="today")["project_npv"] == pytest.approx(constant["project_npv"])


def test_the_price_base_is_a_finding_only_where_it_matters():
    high = RETROFIT | {"inflation": 0.3, "fuel_inflation": 0.3, "discount_rate": 0.4, "collector_area": 80}
    todays = appraise(**high, price_base="today")
    assert f"are then KES {todays['life_cycle_savings']:,.0f}." in appraise(**high)["verdict"]
    for result in (todays, appraise(**high | {"inflation": 0.01, "fuel_inflation": 0.01})):
        assert "If you typed today's" not in result["verdict"]


def test_who_prepared_it_and_when(tmp_path):
    appraise(template="annualised", output=tmp_path / "out.xlsx")
    signed = {"prepared_by": "Credit desk", "prepared_on": datetime.date(2026, 3, 4)}
    xlcalc.appraise(edited(tmp_path / "out.xlsx", tmp_path / "signed.xlsx", **signed), output=tmp_path / "out.xlsx")
    shown = [cell for row in stored(tmp_path / "out.xlsx")["Summary"].values for cell in row]
    assert "Prepared by Credit desk, 4 March 2026" in shown
    assert "All checks pass." not in shown


PLAN = {
    "template": "business", "site": "Kano", "crop": "mango", "wet_mass": [0, 0, 6000, 9000, 9000, 6000, *[0] * 6],
    "peeling_loss": 0.35, "dryer_area": 150, "raw_price": 0.15, "product_price": 5, "area_cost": 70, "fixed_cost": 2000,
    "labour_cost": 0.04, "packaging_cost": 0.1, "annual_cost": 1200, "upkeep": 0.04, "discount_rate": 0.15,
    "inflation": 0.03, "down_payment": 0.3, "loan_rate": 0.18, "loan_years": 4,
}  # fmt: skip
LOSING = RETROFIT | {"load_model": "dryer", "collector_area": 60, "fuel_price": "5/kg"}
EXPORT = PLAN | {"sales_currency": "EUR", "exchange_rate": 1.1, "down_payment": 1}


@pytest.mark.parametrize(
    ("inputs", "headline"),
    [
        (LOSING | {"fuel_inflation": 0.3}, "In doubt: it gains only if fuel outruns inflation"),
        (LOSING | {"fuel_price": "8/kg", "fuel_inflation": 0.11}, "It pays. But only if fuel keeps rising"),
        (LOSING | {"fuel_price": "4/kg", "fuel_inflation": 0.06, "discount_rate": 0},
         "In doubt: it gains only because the discount rate is below inflation"),
        (LOSING | {"furnace_efficiency": 0.07}, "In doubt: the furnace"),
        (EXPORT | {"product_price": 2.5, "exchange_drift": 0.25}, "In doubt: selling prices"),
        (EXPORT | {"exchange_rate": 1650}, "In doubt: it earns far more than it costs"),
        (PLAN | {"wet_mass": [0, 0, *[20_000] * 4, *[0] * 6], "product_price": 3.2, "down_payment": 1},
         "It pays. But it loses"),
        (PLAN | {"instalments": "monthly", "loan_method": "flat", "loan_months": 36, "grace_months": 6},
         "It pays. But the loan is covered only"),
    ],
)  # fmt: skip
def test_a_gain_that_rests_on_a_doubtful_input_says_so(tmp_path, inputs, headline):
    result = appraise(**inputs, output=tmp_path / "out.xlsx")
    assert result["headline"].startswith(headline)
    assert named(stored(tmp_path / "out.xlsx"), "verdict") == result["verdict"]


def test_a_crop_that_is_declined_changes_nothing():
    plan = PLAN | {"sales_delay": 3, "instalments": "monthly"}
    tomato = {"second_crop": "tomato", "second_wet_mass": [5000, 5000, *[0] * 9, 5000]}
    offered = appraise(**plan, **tomato, second_raw_price=0.12, second_product_price=2)
    assert offered["timeline"] == appraise(**plan)["timeline"]
