"""A business plan's loan, cash and prices: against cases worked by hand, and what any economist would assume."""

import random

import numpy as np
import numpy_financial as npf
import pytest

import xlcalc
from tests.support.plans import KANO, MANGO, PLAIN, random_crop, random_heater, random_plan
from xlcalc.appraisal.core.request import resolve
from xlcalc.appraisal.methods.business import METHOD
from xlcalc.inputs.schema import Given

SEEDS = range(24)
_ROUNDING = 0.01


def appraise(**inputs):
    """Run the engine alone, with no workbook to read."""
    changes = {name: Given(value) for name, value in (inputs | {"sensitivity": "no", "risk_draws": 0}).items()}
    return METHOD.run(resolve(METHOD, {}, changes, []))


def _line(kind, basis, **more):
    return {"line_name": "Own", "line_kind": kind, "line_basis": basis} | {f"line_{k}": v for k, v in more.items()}


@pytest.mark.parametrize(
    ("method", "base", "money", "ratios"),
    [
        ("flat", "today", (2533.30, 22_193.35, 12_972.94, -9575.13), (0.30458, 0.69287)),
        ("reducing", "year 1", (2164.81, 17_846.42, 12_392.99, -6767.21), (0.20559, 0.86653)),
    ],
)
def test_the_plan_worked_by_hand(method, base, money, ratios):
    result = xlcalc.appraise(template="business", loan_method=method, price_base=base, risk_draws=0, **KANO)
    amounts = ("instalment", "project_npv", "life_cycle_savings", "lowest_cash")
    assert [result[name] for name in amounts] == pytest.approx(money, abs=0.005)
    assert (result["effective_loan_rate"], result["min_dscr"]) == pytest.approx(ratios, abs=5e-6)
    assert result["lowest_cash_month"] == 60


@pytest.mark.parametrize(
    ("changes", "headline"),
    [
        ({}, "It pays."),
        ({"product_price": 2.8, "income_tax": 0.3, "down_payment": 1}, "It does not pay its owners"),
        ({"product_price": 2.7, "grant_share": 0.8}, "lets the owners gain"),
        ({"wet_mass": [0] * 10 + [25_000] * 2, "start_month": "Jan", "sales_delay": 3, "product_price": 6},
         "It cannot pay its way"),
        ({"wet_mass": [15_000] * 3 + [0] * 9, "product_price": 5, "sales_delay": 3, "loan_years": 3,
          "instalments": "monthly"}, "cash runs out in month 15"),
        ({"product_price": 1}, "Each kg would cost more than it earns"),
    ],
)  # fmt: skip
def test_the_headline_names_the_worst_answer(changes, headline):
    assert headline in appraise(**MANGO | changes)["headline"]


def test_a_loan_is_not_covered_by_what_buyers_still_owe():
    late = {"wet_mass": [0] * 11 + [3000], "start_month": "Jan", "working_capital": 0, "down_payment": 0.5}
    result = appraise(**PLAIN | late)
    assert sum(result["first_year"]["receipts"]) == 0
    assert result["yearly"]["dscr"][1] == pytest.approx(-(900 + 600) / result["yearly"]["loan_payment"][1])
    assert result["project_npv"] == pytest.approx(npf.npv(0.1, [-6000, -1500, 300, 300, 300, 300 + 1800]))


def test_the_repayment_schedule_is_numpy_financials():
    terms = {"down_payment": 0, "loan_rate": 0.18, "loan_months": 30, "grace_months": 6, "instalments": "monthly"}
    result = appraise(**PLAIN | terms)
    schedule, repaying = result["repayments"], np.arange(1, 25)
    assert schedule["payment"] == pytest.approx([100.5] * 6 + [-npf.pmt(0.015, 24, 6700)] * 24)
    assert schedule["interest"][6:] == pytest.approx(-npf.ipmt(0.015, repaying, 24, 6700))
    assert result["yearly"]["loan_payment"][3] == pytest.approx(sum(schedule["payment"][24:]))


def test_a_flat_loan_that_outlasts_the_plan_is_repaid_at_its_end():
    terms = {"down_payment": 0, "loan_rate": 0.1, "loan_years": 10, "instalments": "yearly", "loan_method": "flat"}
    assert appraise(**PLAIN | terms)["repayments"]["payment"] == pytest.approx([1340] * 4 + [1340 + 3350])


def test_a_credit_line_by_hand():
    """Costs are 350 a month, and buyers pay 600 two months later."""
    result = appraise(**PLAIN, working_capital=0, sales_delay=2, credit_line_rate=0.12)
    owed = [350, 703.5, 460.535, 215.14035, 0]
    assert result["timeline"]["credit"][:5] == pytest.approx(owed)
    assert (result["peak_credit"], result["lowest_cash"], result["lowest_cash_month"]) == (703.5, 0, 2)
    assert result["yearly"]["credit_interest"][1] == pytest.approx(0.01 * sum(owed))
    assert result["life_cycle_savings"] == pytest.approx(result["project_npv"] - 0.01 * sum(owed) / 1.1)
    assert result["headline"].startswith("It pays.")


def test_a_credit_line_that_is_never_paid_off_is_no_answer():
    result = appraise(**PLAIN, working_capital=0, sales_delay=9, credit_line_rate=0.12)
    assert "the credit line is not paid off in year 1" in result["headline"]


def test_prices_by_the_month():
    dear = appraise(**PLAIN, raw_price_index=[1.5] + [1] * 11, product_price_index=[1] * 11 + [1.25])
    assert dear["operating_surplus"] == pytest.approx(3000 - 100 + 150)
    glut = appraise(**PLAIN, product_price_index=[1] * 11 + [0.4])
    assert (glut["monthly"]["limit"][11], glut["operating_surplus"]) == ("declined", pytest.approx(3000 - 300))
    assert "The main crop is declined in Dec" in glut["verdict"]
    assert "far from 1" in appraise(**PLAIN, product_price_index=3)["headline"]


def test_sales_in_another_currency():
    local = appraise(**PLAIN | {"inflation": 0.2})
    export = PLAIN | {"inflation": 0.2, "sales_currency": "EUR", "exchange_rate": 1.5, "product_price": "€2"}
    assert appraise(**export)["project_npv"] == pytest.approx(local["project_npv"])
    assert appraise(**export)["break_even_price"] == pytest.approx(local["break_even_price"] / 1.5)
    assert appraise(**export)["headline"].startswith("It pays.")
    drifting = appraise(**export, exchange_drift=0.1, foreign_inflation=0.02)
    assert drifting["yearly"]["sales"][1:4] == pytest.approx([7200, 7200 * 1.122, 7200 * 1.122**2])


@pytest.mark.parametrize(
    ("line", "added"),
    [
        (_line("income", "year", amount=100, escalation=0.1, first_year=2, last_year=3), [0, 110, 121, 0, 0]),
        (_line("labour", "working month", amount=10), [-60] * 5),
        (_line("cost", "kg fresh", amount=0.01), [-30] + [-60] * 4),
        (_line("income", "kg dried", amount=0.1), [60] + [120] * 4),
        (_line("cost", "sales", share=0.05), [-90] + [-180] * 4),
    ],
)
def test_own_lines(line, added):
    season = PLAIN | {"wet_mass": [1000] * 6 + [0] * 6, "first_year_use": 0.5}
    with_it, without = (appraise(**season | each)["yearly"]["operating_surplus"] for each in (line, {}))
    assert np.subtract(with_it, without)[1:] == pytest.approx(added)


def test_a_known_income_needs_no_fee():
    result = appraise(**PLAIN | _line("income", "year", amount=5000), earns_by="known_income")
    assert (result["processed_mass"], result["operating_surplus"]) == pytest.approx((12_000, 5000 - 600 - 600))
    assert (result["break_even_price"], result["headline"][:8]) == (None, "It pays.")
    idle = appraise(**PLAIN | _line("income", "year", amount=5000) | {"product_price": 0})
    assert idle["headline"] == "In doubt: it counts an income, but dries nothing."


@pytest.mark.parametrize("typed", [{"raw_price": "18/bag", "bag_mass": "90 kg"}, {"raw_price": "0.5 per 2.5 kg sack"}])
def test_a_price_by_the_bag(typed):
    assert appraise(**PLAIN | typed)["inputs"]["raw_price"] == pytest.approx(0.2)


def test_fuel_by_the_bag_and_wood_by_the_cubic_metre():
    inputs = appraise(fuel_type="charcoal", fuel_price="7 per 35 kg bag")["inputs"]
    assert (inputs["fuel_price"], inputs["fuel_unit"]) == (pytest.approx(0.2), "kg")
    assert appraise(fuel_type="wood", fuel_price="20/m3", fuel_energy=7000)["inputs"]["fuel_unit"] == "m³"


def test_a_losing_crop_is_declined_and_a_losing_heater_left_unlit():
    bananas = {"crop": "banana", "wet_mass": 4000, "peeling_loss": 0.4, "raw_price": 0.3, "product_price": 1.5}
    offered = appraise(**MANGO, **{f"second_{name}": value for name, value in bananas.items()})
    assert (offered["area"], offered["project_npv"]) == (93, pytest.approx(appraise(**MANGO)["project_npv"]))
    assert "The second crop is declined in every month" in offered["verdict"]
    heated = appraise(**MANGO | {"dryer_area": 50, "product_price": 3.3, "fuel_type": "diesel", "fuel_price": "1.5/L"})
    assert (heated["project_npv"], heated["fuel_burnt"]) == (pytest.approx(9237, abs=0.5), 0)
    assert "The heater is left unlit" in heated["verdict"]


def test_a_margin_too_thin_for_its_working_capital_is_declined():
    """A kg earns 0.01, and ties up 0.59 for a year at 10%."""
    thin = {"wet_mass": [0] * 11 + [900], "initial_moisture": 0.82, "final_moisture": 0.1, "raw_price": 0.49}
    result = appraise(**PLAIN, second_product_price=3, **{f"second_{name}": value for name, value in thin.items()})
    assert result["project_npv"] == pytest.approx(appraise(**PLAIN)["project_npv"])
    assert "The second crop is declined in Dec" in result["verdict"]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_accounts_agree_with_each_other(seed):
    result = appraise(**random_plan(seed))
    year, lines = result.table("yearly"), result.table("lines")
    fee = result["loan_fee_amount"]
    assets = year.fixed_assets + year.receivables + year.cash + fee * (year.year == 0)
    claims = year.loan_balance + year.credit + result["own_funds"] + fee + year.retained_profit
    assert assets.tolist() == pytest.approx(claims.tolist(), abs=1e-5)
    net = lines.sales - lines[["investment", "crop", "labour", "fuel", "other"]].sum(axis=1)
    assert net.tolist() == pytest.approx(year.project_cash_flow.tolist(), abs=1e-5)
    assert npf.npv(result["inputs"]["discount_rate"], net) == pytest.approx(result["project_npv"])


@pytest.mark.parametrize("seed", SEEDS)
def test_later_payment_never_helps(seed):
    plan = random_plan(seed) | {"earns_by": "sale", "working_capital": random.Random(seed).choice([0, 3000])}
    sooner, later = (appraise(**plan | {"sales_delay": delay}) for delay in (seed % 4, seed % 4 + 3))
    assert later["project_npv"] <= sooner["project_npv"] + _ROUNDING
    if later["processed_mass"] == sooner["processed_mass"]:
        assert later["life_cycle_savings"] <= sooner["life_cycle_savings"] + _ROUNDING
        assert later["lowest_cash"] <= sooner["lowest_cash"] + _ROUNDING
    blank = plan | {"working_capital": None}
    assert (
        appraise(**blank | {"sales_delay": 4})["project_npv"]
        <= appraise(**blank | {"sales_delay": 1})["project_npv"] + _ROUNDING
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_dearer_loan_never_helps_the_owners(seed):
    plan = random_plan(seed) | {"down_payment": 0.3}
    dearer = ({"loan_rate": plan["loan_rate"] + 0.05}, {"loan_fee": plan["loan_fee"] + 0.02})[seed % 2]
    cheap, dear = appraise(**plan), appraise(**plan | dearer)
    assert dear["life_cycle_savings"] <= cheap["life_cycle_savings"] + _ROUNDING
    assert dear["effective_loan_rate"] > cheap["effective_loan_rate"]
    assert dear["project_npv"] == cheap["project_npv"]


def in_constant_prices(values):
    """Take general inflation out of a plan. Whatever rises at a rate of its own keeps its rise over inflation."""

    def real(rate):
        return None if rate is None else (1 + rate) / (1 + values["inflation"]) - 1

    return {
        "inflation": 0.0,
        "discount_rate": real(values["discount_rate"]),
        "exchange_drift": real(values["exchange_drift"]),
        "line_escalation": list(map(real, values["line_escalation"])),
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_real_equals_nominal(seed):
    plan = random_plan(seed) | {"price_base": "today", "working_capital": 0, "sales_delay": 0}
    nominal = appraise(**plan)
    real = appraise(**plan | in_constant_prices(nominal["inputs"]))
    assert real["project_npv"] == pytest.approx(nominal["project_npv"])


@pytest.mark.parametrize("seed", SEEDS)
def test_offering_a_crop_or_a_free_heater_never_lowers_the_worth(seed):
    pick = random.Random(seed)
    plan = {name: value for name, value in random_plan(seed).items() if not name.startswith("third_")}
    plan |= {"earns_by": "sale", "dryer_area": pick.choice([None, plan["dryer_area"]])}
    offer = random_crop(pick, "third_" if "second_wet_mass" in plan else "second_")
    if "fuel_price" not in plan and seed % 2:
        offer = random_heater(pick)
    assert appraise(**plan | offer)["project_npv"] >= appraise(**plan)["project_npv"] - _ROUNDING


@pytest.mark.parametrize("seed", SEEDS)
def test_it_pays_only_if_every_answer_is_yes(seed):
    result = appraise(**MANGO | random_plan(seed) | {"area_cost": 20, "annual_cost": 200, "raw_price": 0.1})
    covered = result["min_dscr"] is None or result["min_dscr"] >= 1
    sound = min(result["project_npv"], result["life_cycle_savings"]) > 0 and result["lowest_cash"] > -0.01 and covered
    assert sound or not result["verdict"].startswith("It pays")
    assert len(result["headline"].split()) <= 25
    assert not [word for word in result["verdict"].split() if "_" in word or "{" in word]


def test_the_break_even_price_allows_for_what_buyers_owe():
    price = appraise(**KANO)["break_even_price"]
    assert appraise(**KANO | {"product_price": price})["project_npv"] == pytest.approx(0, abs=1e-6)


def test_a_declined_crop_does_not_move_the_start_of_the_year():
    season = PLAIN | {"wet_mass": [0] * 8 + [3000] * 4}
    losing = {"wet_mass": [0] * 3 + [900] + [0] * 8, "crop": "chilli", "raw_price": 1, "product_price": 1}
    offered = appraise(**season, **{f"second_{name}": value for name, value in losing.items()})
    assert offered["timeline"] == appraise(**season)["timeline"]
