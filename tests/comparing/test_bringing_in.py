"""Appraisals brought into a comparison: from Python, from the command line, and into a workbook that exists."""

import json
import shutil

import numpy as np
import pytest

import xlcalc
from tests.support.workbooks import QUICK, named, stored, template
from xlcalc import comparing
from xlcalc.appraisal.methods import get_method
from xlcalc.workbook import headless

pytestmark = pytest.mark.xdist_group("bringing")

SUN = {"dryer_type": "open_sun", "area_cost": 3, "fixed_cost": 300, "annual_cost": 200, "product_price": 1.9}
DIESEL = {"dryer_type": "fuel", "fuel_type": "Diesel", "fuel_unit": "litre", "fuel_price": 0.5}
DRYER = {
    "crop": "maize", "fuel_type": "Diesel", "electricity_price": 60, "crop_price": 100, "spoilage_avoided": 0.05,
    "property_tax": 0.01, "collector_area": 60, "discount_rate": 0.25, "inflation": 0.15, "fuel_inflation": 0.2,
}  # fmt: skip


def business(**inputs):
    """Return a plan in which every price is the user's own."""
    schema = get_method("business").schema
    own = {spec.name: spec.default for spec in schema.priced if spec.shape == "single" and spec.default}
    plan = {"template": "business", "raw_price": 0.15, "price_base": "today", "down_payment": 1}
    return xlcalc.appraise(**own | plan | QUICK | inputs)


def line(result, name):
    return np.array(result["lines"][name])


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("appraisals")
    results = {"sun": business(**SUN, output=folder / "sun.xlsx"), "tunnel": business(output=folder / "tunnel.xlsx")}
    return folder, results


def test_an_option_adds_the_difference_between_the_appraisals():
    plans = {name: business(**own, inflation=0) for name, own in (("sun", SUN), ("tunnel", {}), ("diesel", DIESEL))}
    result = xlcalc.compare(plans)
    added = [plans[name]["project_npv"] - plans["sun"]["project_npv"] for name in ("tunnel", "diesel")]
    assert result["options"]["npv"] == pytest.approx(added)
    assert result["options"]["co2_avoided"] == pytest.approx([0, -plans["diesel"]["co2_emitted"] * (0.7 + 0.9 + 8)])
    assert result["inputs"]["discount_rate"] == pytest.approx(0.15)
    assert result["headline"].startswith("It pays.")


@pytest.mark.parametrize("price_base", ["today", "year 1"])
def test_a_business_is_in_constant_prices(price_base):
    plan = {"price_base": price_base, "dryer_area": 60, "working_capital": 0, "sales_delay": 0, "salvage": 0}
    level, rising = (xlcalc.compare([business(inflation=rate, **plan)], discount_rate=0.1) for rate in (0, 0.3))
    for name in ("investment", "sales", "crop", "labour", "fuel", "other", "co2"):
        assert line(rising, name) == pytest.approx(line(level, name))
    assert ("as if they were today's" in " ".join(rising["warnings"])) == (price_base == "year 1")
    assert rising["headline"].startswith("In doubt") or price_base == "today"


def test_at_todays_prices_real_equals_nominal():
    plans = [business(inflation=0.3, discount_rate=0.45, salvage=0.2, sales_delay=delay) for delay in (0, 3)]
    assert all(plan["working_capital_used"] > 0 for plan in plans)
    plans.append(xlcalc.appraise(**DRYER, **QUICK, price_base="today"))
    for plan in plans:
        assert xlcalc.compare([plan])["npv"] == pytest.approx(plan["project_npv"])


def test_a_lifecycle_appraisal_is_a_change_in_year_1s_prices():
    plan = xlcalc.appraise(**DRYER, **QUICK, price_base="year 1")
    result, index = xlcalc.compare([plan]), 1.15 ** np.maximum(np.arange(21) - 1, 0)
    net = line(result, "sales") - sum(line(result, each) for each in ("investment", "fuel", "other"))
    assert net == pytest.approx(np.array(plan["yearly"]["project_cash_flow"]) / index)
    assert line(result, "fuel")[1] == pytest.approx(60 * plan["fan_energy"] - plan["yearly"]["fuel_savings"][1])
    assert line(result, "co2")[1:] == pytest.approx(-plan["co2_avoided"])
    assert result["options"]["without"] == ["none"]


def test_income_from_carbon_is_not_counted_twice():
    plain, paid = (xlcalc.appraise(**DRYER, **QUICK, carbon_price=price) for price in (0, 9000))
    assert xlcalc.compare([paid])["lines"] == xlcalc.compare([plain])["lines"]


def test_the_size_is_held_over_another_term():
    plan = business(salvage=0, inflation=0)
    assert business(salvage=0, inflation=0, years=1)["area"] < plan["area"]
    result = xlcalc.compare([plan], years=1)
    assert result["lines"]["investment"][0] == pytest.approx(plan["project_cost"])
    assert "run again for a term of 1" in result["inputs"]["option_notes"][0]


def test_a_change_is_never_set_against_a_whole_business(files):
    heater = xlcalc.appraise(**DRYER, **QUICK, currency="USD")
    options = {"heater": heater, **files[1]}
    assert xlcalc.compare(options)["options"]["without"] == ["none", "sun"]
    assert xlcalc.compare(options, without="tunnel")["options"]["without"] == ["none", "tunnel"]
    assert "Like is not set against like" in xlcalc.compare(options, without={"heater": "sun"})["verdict"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"area_cost_source": "example"}, "Examples bear on the appraisals of other"),
        ({"area_cost": "€90"}, "Nothing was converted"),
        ({"crop": "tomato", "product_price": 30}, "It dries tomato, and sun dries"),
        ({"raw_price": 0.1}, "another price for the fresh crop"),
        ({"wet_mass": 4000}, "Its supply of crop is not that of sun"),
        ({"site": "Kano"}, "It is at Kano, and sun is at Ibadan"),
        ({"currency": None}, "It names no currency"),
    ],
)
def test_the_verdict_is_no_better_than_an_options_appraisal(files, changes, words):
    result = xlcalc.compare({"sun": files[1]["sun"], "other": business(**changes)})
    assert result["npv"] > 0
    assert not result["headline"].startswith("It pays")
    assert words in " ".join(finding["text"] for finding in result["findings"])


def test_only_the_best_options_finance_is_a_proviso(files):
    short = business(down_payment=0, loan_years=1)
    assert xlcalc.compare({"sun": files[1]["sun"], "short": short}).headline.startswith(
        "It pays. But it cannot pay its"
    )
    losing = business(**SUN | {"annual_cost": 90_000})
    assert losing["project_npv"] < 0
    others = {"sun": losing, "short": business(down_payment=0, loan_years=1, fixed_cost=9000)}
    alone = xlcalc.compare({"sun": files[1]["sun"], "tunnel": files[1]["tunnel"]})
    among = xlcalc.compare(others | {"tunnel": files[1]["tunnel"]})
    assert among.headline.split(", and")[0] == alone.headline.split(", and")[0]


def test_the_best_options_proviso_is_in_the_headline():
    usual = business(dryer_area=60, inflation=0, salvage=0, upkeep=0)
    dearer = usual.inputs["fixed_cost"] + 0.95 * usual["project_npv"]
    plan = business(dryer_area=60, inflation=0, salvage=0, upkeep=0, fixed_cost=dearer)
    assert plan.headline.startswith("It pays. But it loses")
    assert xlcalc.compare({"tunnel": plan}).headline == f"{plan.headline} tunnel is best."


def test_a_hybrid_is_named_with_its_heater_and_fuel():
    hybrid = business(**DIESEL | {"dryer_type": "tunnel", "backup_heater": "yes"})
    assert "with a backup heater run on diesel" in xlcalc.compare([hybrid]).inputs["option_origin"][0]


def test_lifecycle_appraisals_are_set_against_the_first_or_against_fuel_alone():
    plans = [xlcalc.appraise(**DRYER | QUICK | {"collector_area": area}, price_base="today") for area in (30, 60)]
    small, large = (plan["project_npv"] for plan in plans)
    result = xlcalc.compare(plans)
    assert result["options"]["npv"] == pytest.approx([large - small])
    assert "Option 1 is itself a change" in " ".join(result["warnings"])
    assert xlcalc.compare(plans, without="none")["options"]["npv"] == pytest.approx([small, large])


def test_the_monthly_method_is_named_as_an_upper_bound():
    assert "an upper bound" in " ".join(xlcalc.compare([xlcalc.appraise(**QUICK)])["warnings"])


def test_fuel_of_unknown_co2_is_not_taken_for_clean(files):
    options = {"sun": files[1]["sun"], "fuel": business(dryer_type="fuel", fuel_price=10)}
    assert "is empty for fuel" in xlcalc.compare(options, carbon_price=50)["verdict"]


def test_the_command_and_the_workbook_that_stands_alone(cli, files, tmp_path):
    for name in files[1]:
        shutil.copy(files[0] / f"{name}.xlsx", tmp_path)
    units = ("--set", "units[tunnel]=50;150", "--set", "labour_factor=0.7")
    code, printed, _ = cli("compare", "Open sun=sun.xlsx", "tunnel.xlsx", *units, "-o", "both.xlsx")
    assert code == 0
    assert all(words in printed for words in ("It pays. tunnel is best", "Benefits two years late", "from tunnel.xlsx"))
    expected = xlcalc.compare(files[1], units={"tunnel": [50, 150]}, labour_factor=0.7)
    book = stored(tmp_path / "both.xlsx")
    assert named(book, "programme_npv") == pytest.approx(expected["programme_npv"])
    assert named(book, "option_origin")[0].startswith("sun.xlsx: ")
    assert named(book, "headline") == expected["headline"]
    assert "appraisal of option 'sun'" in cli("compare", "sun.xlsx", "tunnel.xlsx", "-o", "sun.xlsx")[2]
    assert "Bring them in again" in cli("appraise", "both.xlsx", "--set", "years=15", "--json")[2]
    assert "Nothing is converted" in cli("appraise", "both.xlsx", "--set", "currency=KES", "--json")[2]
    longer = cli("compare", "both.xlsx", "Open sun=sun.xlsx", "tunnel.xlsx", "--set", "years=15", "--json")[1]
    assert (len(json.loads(longer)["programme"]["year"]), json.loads(longer)["inputs"]["labour_factor"]) == (17, 0.7)
    for name in files[1]:
        (tmp_path / f"{name}.xlsx").unlink()
    alone = json.loads(cli("appraise", "both.xlsx", "--json")[1])
    assert (alone["options"]["npv"], alone["verdict"].replace("Open sun", "sun")) == (
        pytest.approx(expected["options"]["npv"]),
        expected["verdict"],
    )


@pytest.mark.parametrize("blank", [False, True])
def test_options_brought_into_a_new_workbook_take_the_place_of_its_examples(files, blank):
    package = headless.fresh_copy("comparison", blank=blank)
    changes = comparing.changes_for(package, [files[0] / "sun.xlsx", files[0] / "tunnel.xlsx"], {})
    result = headless.appraise_package(package, changes, complete=False)
    assert result["verdict"] == xlcalc.compare(files[1])["verdict"]


def test_a_typed_option_stands_beside_appraisals(files):
    result = xlcalc.compare({"fresh": {"sales": 900}, **files[1]}, sales={"tunnel": 20_000})
    assert result["options"]["without"] == ["fresh", "fresh"]
    assert result["lines"]["sales"][-10:] == [20_000] * 10
    assert result["inputs"]["sales_source"] == ["your own", "its appraisal", "your own"]


def test_what_cannot_be_compared_is_refused_by_name(cli, files, tmp_path):
    (tmp_path / "broken.xlsx").write_text("no workbook")
    headless.save(headless.fresh_copy("business", blank=True), tmp_path / "unfilled.xlsx")
    sun = files[0] / "sun.xlsx"
    code, _, errors = cli(
        "compare", sun, "gone.xlsx", "broken.xlsx", "unfilled.xlsx", template("budget"), "-o", "x.xlsx"
    )
    assert code == 2
    assert {each.split("'")[1] for each in errors.splitlines()} == {"gone", "broken", "unfilled", "budget"}
    assert not (tmp_path / "x.xlsx").exists()
    for options, inputs, words in (
        (files[1] | {"far": business(currency="KES")}, {}, "'far': it is in KES, and sun is in USD"),
        (files[1], {"currency": "EUR"}, "the comparison is in EUR"),
        ([sun, sun], {}, "already taken"),
        ({str(place): {} for place in range(9)}, {}, "takes 8 options"),
        ({"a": {"sails": 1}}, {}, "'a': there is no input 'sails'"),
        ({"a": {"years": 1}}, {}, "not one of an option's lines"),
        ({"a": dict(files[1]["sun"])}, {}, "the result of appraise itself"),
        ({}, {}, "nothing to compare"),
        (files[1], {"years": 31}, "1 to 30"),
    ):
        with pytest.raises(xlcalc.InputError, match=words):
            xlcalc.compare(options, **inputs)
    assert xlcalc.compare(files[1] | {"signed": business(currency="$")})["inputs"]["currency"] == "USD"
