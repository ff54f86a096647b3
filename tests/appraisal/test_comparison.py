"""Options with typed lines: the worked case, what an economist would assume, and figures as people give them."""

import random

import numpy as np
import numpy_financial as npf
import pandas as pd
import pytest

import xlcalc
from tests.support.comparisons import MONEY_LINES, WORKED_INPUTS, WORKED_OPTIONS, random_comparison
from tests.support.workbooks import edited, template

SEEDS = range(25)


def rows(result, table="options"):
    columns = result[table]
    return {entry[0]: dict(zip(columns, entry, strict=True)) for entry in zip(*columns.values(), strict=True)}


def line(result, option, name):
    lines = result["lines"]
    return [amount for own, amount in zip(lines["name"], lines[name], strict=True) if own == option]


def appraise(**inputs):
    return xlcalc.appraise(template="comparison", **inputs)


def said(result, topic):
    return next((finding for finding in result.findings if finding.topic == topic), None)


def test_the_worked_case():
    result = xlcalc.compare(WORKED_OPTIONS, **WORKED_INPUTS)
    hybrid = rows(result)["Hybrid"]
    assert result["options"]["name"] == ["Hybrid"]
    assert [hybrid["npv"], hybrid["economic_npv"], result["programme_npv"]] == pytest.approx(
        [5625.56, 8912.75, 2_159_896.12], abs=0.005
    )
    shares = [hybrid["irr"], *(result[name] for name in ("programme_irr", "switching_benefits", "switching_costs"))]
    assert shares == pytest.approx([0.26640, 0.19804, -0.37504, 0.60010], abs=5e-6)
    assert rows(result, "tests")["Benefits one year late"]["npv"] == pytest.approx(1_733_294.90, abs=0.005)
    assert hybrid["payback_years"] == pytest.approx(8500 / 2500)
    assert result["programme"]["budget"][:5] == [650_000, 1_450_000, 2_800_000, 50_000, 0]
    assert result["programme_co2_avoided"] == pytest.approx(-500 * 0.8 * 10)
    assert result["headline"] == "It pays. Hybrid is best, and adds 5,626, on your own figures."


def test_who_gains_in_the_worked_case():
    annuity = (1 - 1.08**-10) / 0.08
    expected = {
        "investment": 0.15 * 8500, "sales": 0.05 * 2700 * annuity, "crop": 0, "labour": -0.3 * 400 * annuity,
        "fuel": -0.2 * 400 * annuity, "other": 0.1 * 200 * annuity, "carbon": -50 * annuity,
    }  # fmt: skip
    shares = rows(xlcalc.compare(WORKED_OPTIONS, **WORKED_INPUTS), "distribution")["Hybrid"]
    assert {key: shares[key] for key in expected} == pytest.approx(expected)


def test_households_and_work_count_the_units_that_are_used():
    more = {"households": {"Hybrid": 12}, "work_days": {"Open sun": 90, "Hybrid": 50}}
    result = xlcalc.compare(WORKED_OPTIONS, **WORKED_INPUTS, **more)
    assert result["programme_households"] == pytest.approx(400 * 12)
    assert result["programme_work_days"] == pytest.approx(400 * -40 * 10)
    partly = xlcalc.compare(WORKED_OPTIONS, **WORKED_INPUTS, work_days={"Hybrid": 50})
    assert (partly["programme_households"], partly["programme_work_days"]) == (None, None)


SMALL_AND_LARGE = {
    "Fresh": {},
    "Cabinet": {"investment": 100, "sales": 150},
    "Tunnel": {"investment": 1100, "sales": 1350},
}


def test_the_best_has_the_greatest_value_and_not_the_greatest_return():
    """The tunnel costs 1,000 more and brings 1,200 more, so the choice changes at 20%. The cabinet returns 50%."""
    low, middle, high = (xlcalc.compare(SMALL_AND_LARGE, years=1, discount_rate=rate) for rate in (0.1, 0.3, 0.6))
    assert [each["best_option"] for each in (low, middle, high)] == ["Tunnel", "Cabinet", "Fresh"]
    assert "Cabinet has the highest rate of return" in low["verdict"]
    assert (low["switching_rate_above"], low["switching_rate_below"]) == (pytest.approx(0.2), None)
    assert [middle["switching_rate_below"], middle["switching_rate_above"]] == pytest.approx([0.2, 0.5])
    assert (middle["choice_below"], middle["choice_above"]) == ("Tunnel", "Fresh")
    assert high["headline"].startswith("It does not pay")


@pytest.mark.parametrize("seed", SEEDS)
def test_what_any_economist_would_assume(seed):
    options, inputs = random_comparison(random.Random(seed), one_without=True)
    result = xlcalc.compare(options, **inputs)
    own, first, last = rows(result), next(iter(options)), list(options)[-1]
    scale = max(max(map(abs, result["lines"]["sales"])), 1)

    def close(amount):
        return pytest.approx(amount, rel=1e-7, abs=1e-8 * scale)

    def changed(**more):
        return xlcalc.compare(options, **inputs | {"units": None} | more)

    flows = {
        name: np.array(line(result, name, "sales"))
        - sum(np.array(line(result, name, each)) for each in MONEY_LINES if each != "sales")
        for name in options
    }
    for name, row in own.items():
        assert row["npv"] == close(npf.npv(inputs["discount_rate"], flows[name] - flows[first]))
    for name, shares in rows(result, "distribution").items():
        assert sum(list(shares.values())[1:-1]) == close(own[name]["economic_npv"])
    # Which option the others are set against changes no difference between them, nor the choice.
    turned = changed(without=last)
    assert rows(turned)[first]["npv"] == close(-own[last]["npv"])
    assert (turned["best_option"], turned["economic_best_option"]) == (
        result["best_option"],
        result["economic_best_option"],
    )
    market = changed(**{f"{each}_factor": 1 for each in MONEY_LINES}, carbon_price=0, social_discount_rate=None)
    assert market["options"]["economic_npv"] == close(result["options"]["npv"])
    assert market["grant_needed"] == 0
    # The grant is just enough.
    wanted = result["economic_best_option"]
    for share, is_chosen in ((1.001, True), (0.999, False)) if result["grant_needed"] else ():
        investment = line(result, wanted, "investment")
        investment[0] -= share * result["grant_needed"]
        assert (changed(investment={wanted: investment})["best_option"] == wanted) == is_chosen
    for side, step in (("above", 1e-6), ("below", -1e-6)):
        if (rate := result[f"switching_rate_{side}"]) is not None:
            assert changed(discount_rate=rate - step)["best_option"] == result["best_option"]
            assert changed(discount_rate=rate + step)["best_option"] == result[f"choice_{side}"]
    assert len(result["headline"].split()) <= 25
    if result["headline"].startswith("It pays."):
        assert min(result["npv"], result["economic_npv"], result["programme_npv"] or 1) > 0
        assert result["best_option"] == result["economic_best_option"]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_programme_is_its_units_one_by_one(seed):
    pick = random.Random(seed)
    options, inputs = random_comparison(pick, count=3, one_without=True)
    name, units = list(options)[1], [pick.randint(1, 99) for _ in range(4)]
    rate = inputs["social_discount_rate"] = 0.07
    inputs |= {"units": {name: units}, "adoption_rate": 1, "programme_cost": None}
    result = xlcalc.compare(options, **inputs)
    assert result["programme_npv"] == pytest.approx(npf.npv(rate, units) * rows(result)[name]["economic_npv"])
    benefits, costs = (npf.npv(rate, result["programme"][key]) for key in ("benefits", "costs"))
    assert benefits * (1 + result["switching_benefits"]) == pytest.approx(costs)
    assert costs * (1 + result["switching_costs"]) == pytest.approx(benefits)
    for test in rows(result, "tests").values():
        fewer = benefits + abs(benefits) * test["benefit_change"]
        late = min(fewer, fewer / (1 + rate) ** test["delay"])
        assert test["npv"] == pytest.approx(late - costs - abs(costs) * test["cost_change"])
    half = xlcalc.compare(options, **inputs | {"adoption_rate": 0.5})
    assert half["programme_npv"] == pytest.approx(benefits / 2 - costs)
    assert half["programme_budget"] == result["programme_budget"]


def test_with_no_units_the_programme_is_out_of_the_way():
    result = appraise(programme_cost=[100])
    assert (result["programme_npv"], result["tests"]["name"]) == (None, [])
    assert "programme" not in result["verdict"]
    assert any("is not counted" in note for note in result["warnings"])


def test_no_factors_are_shipped_and_the_verdict_says_so():
    result = appraise()
    assert result["economic_npv"] == result["npv"]
    assert "Every conversion factor is 1" in result["verdict"]
    assert result["headline"].startswith("No verdict yet")


@pytest.mark.parametrize(
    ("inputs", "headline"),
    [
        ({"investment": {"Hybrid": 15_000}}, "It does not pay the owners"),
        ({"carbon_price": 2000}, "The owners gain but the country does not"),
        ({"programme_cost": 5_000_000}, "The programme does not pay"),
        ({"crop": [6000, 6000]}, "The best option only loses less"),
        ({"co2": {"Hybrid": None}}, "In doubt: carbon has a price"),
    ],
)
def test_the_headline_names_the_worst_finding(inputs, headline):
    assert xlcalc.compare(WORKED_OPTIONS, **WORKED_INPUTS | inputs)["headline"].startswith(headline)


def test_where_the_choices_differ_the_grant_is_named():
    clean = {"investment": 9600, "sales": 7200, "crop": 2000, "labour": 500, "fuel": 400, "other": 300, "co2": -9}
    result = xlcalc.compare(WORKED_OPTIONS | {"Clean": clean}, **WORKED_INPUTS)
    assert (result["best_option"], result["economic_best_option"]) == ("Hybrid", "Clean")
    assert result["grant_needed"] == pytest.approx(600)
    assert "only with a grant of 600" in result["verdict"]
    assert not result["headline"].startswith("It pays")


def test_options_with_another_without_are_not_ranked_with_the_rest():
    result = xlcalc.compare(SMALL_AND_LARGE, years=1, discount_rate=0.1, without={"Tunnel": "cabinet"})
    assert rows(result)["Tunnel"]["npv"] == pytest.approx(1200 / 1.1 - 1000)
    assert result["options"]["best"] == ["Cabinet", "Tunnel"]
    assert "leave out Tunnel" in said(result, "groups").text
    assert xlcalc.compare(SMALL_AND_LARGE, without="none")["options"]["name"] == list(SMALL_AND_LARGE)


def test_an_investment_with_a_life_is_bought_again_and_its_rest_returns():
    assert line(appraise(life={"Hybrid": 4}), "Hybrid", "investment") == [9000, 0, 0, 0] * 2 + [9000, 0, -4500]
    assert line(appraise(life={"Hybrid": 5}), "Hybrid", "investment") == [9000, 0, 0, 0, 0] * 2 + [0]


RAMP = [0, 4000, *[7300] * 9]


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({"sales[hybrid]": "7,300"}, [0, *[7300] * 10]),
        ({"sales": "4,500; 7,300"}, [0, *[7300] * 10]),
        ({"sales[2]": "7300,5"}, [0, *[7300.5] * 10]),
        ({"sales[Hybrid]": "0;4000;7300"}, RAMP),
        ({"sales[Hybrid]": "0,4000,7300"}, RAMP),
        ({"sales[Hybrid]": "0, 4,000, 7,300"}, RAMP),
        ({"sales": {"Hybrid": np.array(RAMP)}}, RAMP),
        ({"sales": {"Hybrid": pd.Series(RAMP)}}, RAMP),
        ({"sales": pd.Series({"Hybrid": 7300, "Open sun": 1})}, [0, *[7300] * 10]),
        ({"sales": {"Hybrid": [0, 0, 5]}}, [0, 0, *[5] * 9]),
        ({"yearly_option": "hybrid", "yearly_year": 3, "yearly_sales": 0}, [0, 7200, 7200, 0, *[7200] * 7]),
    ],
)
def test_a_line_as_people_give_it(inputs, expected):
    assert line(appraise(**inputs), "Hybrid", "sales") == expected


@pytest.mark.parametrize(
    ("units", "cost", "built", "costs"),
    [
        ("50,150", "200,000", [50, 150], [200_000, 0]),
        ("1,000", "200000,100000", [1000, 0], [200_000, 100_000]),
        ("0;1,200", "200,000;100,000", [0, 1200], [200_000, 100_000]),
        ("[50, 150]", 9, [50, 150], [9, 0]),
    ],
)
def test_units_and_costs_as_people_give_them(units, cost, built, costs):
    yearly = appraise(units=units, programme_cost=cost)["programme"]
    assert (yearly["built"][:2], yearly["programme_cost"][:2]) == (built, costs)


def test_figures_follow_their_option_when_the_list_of_options_changes(tmp_path):
    appraise(sales={"Hybrid": RAMP}, units=[5], output=tmp_path / "first.xlsx")
    result = xlcalc.appraise(tmp_path / "first.xlsx", option_name="Fresh;Open sun;Hybrid", sales={"Fresh": 100})
    assert (line(result, "Hybrid", "sales"), result["programme_dryers"]) == (RAMP, 5)
    assert line(result, "Fresh", "crop") == [0] * 11
    assert "crop[Hybrid]" in result["example_inputs"]
    assert "sales[Hybrid]" not in result["example_inputs"]
    renamed = xlcalc.appraise(tmp_path / "first.xlsx", **{"option_name[Hybrid]": "Mine"})
    assert (line(renamed, "Mine", "sales"), renamed["programme_dryers"]) == (RAMP, 5)
    assert line(xlcalc.appraise(tmp_path / "first.xlsx", sales={"Hybrid": 1}), "Hybrid", "sales") == [0, *[1] * 10]


def test_an_empty_year_of_the_programmes_costs_keeps_its_place(tmp_path):
    typed = {"programme_cost": [None, 700, None, 900], "units_option": ["Hybrid"], "units_year": [0], "units": [5]}
    path = edited(template("comparison"), tmp_path / "typed.xlsx", **typed)
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx")
    assert result["programme"]["programme_cost"][:5] == [0, 700, 0, 900, 0]
    assert xlcalc.appraise(tmp_path / "out.xlsx")["programme"] == result["programme"]


@pytest.mark.parametrize("seed", range(5))
def test_a_results_inputs_give_it_again(seed):
    options, inputs = random_comparison(random.Random(seed))
    result = xlcalc.compare(options, **inputs)
    assert appraise(**result["inputs"]).tables == result.tables


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"sales[Hybird]": 5}, "Did you mean Hybrid"),
        ({"sales": 5}, "one figure for each of the 2 options"),
        ({"sales": {"Hybrid": [7200] * 10}}, "starts in year 0"),
        ({"sales": {"Hybrid": [0] * 12}}, "too many for years 0 to 10"),
        ({"sales": {"Hybrid": [0, "much", 5]}}, "Hybrid, year 1"),
        ({"units": {"Open sun": 5}}, "building it adds nothing"),
        ({"units": {"Hybrid": [1] * 16}}, "0 to 14"),
        ({"units": {"Hybrid": [-1]}}, "not allowed"),
        ({"option_name[3]": "Diesel", "units": [5]}, "say which option"),
        ({"without": "Diesel"}, "no option 'Diesel'"),
        ({"option_name": "Hybrid"}, "no option is set against another"),
        ({"option_name": "Hybrid;hybrid"}, "twice"),
        ({"option_name": "None;Hybrid"}, "means no option"),
        ({"option_name": list("abcdefghi")}, "takes 8"),
        ({"yearly_sales": 5}, "Name the option"),
        ({"yearly_option": "Hybrid;Hybrid", "yearly_year": "1;1", "yearly_fuel": "1;2"}, "twice"),
        ({"programme_cost[1]": 5}, "the whole list"),
        ({"sales_factor": -1}, "not allowed"),
    ],
)
def test_what_cannot_be_meant_is_refused(inputs, words):
    with pytest.raises(xlcalc.InputError, match=words):
        appraise(**inputs)


def test_a_batch_takes_lines_and_units_by_the_options_name(tmp_path):
    table = pd.DataFrame(
        {"name": ["level", "ramp"], "Sales[Hybrid]": ["7200", "0;4000;7200"], "units[Hybrid]": [None, "50;150"]}
    )
    table.to_csv(tmp_path / "table.csv", index=False)
    frame = xlcalc.run_batch(tmp_path / "table.csv", tmp_path / "out", template="comparison", jobs=1)
    assert frame["npv"].tolist() == pytest.approx([5625.56, 5625.56 - 3200 / 1.12], abs=0.01)
    assert frame["programme_dryers"].tolist()[1] == 200
