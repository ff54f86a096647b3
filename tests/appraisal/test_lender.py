"""The figures that a lender reads."""

import pytest

import xlcalc
from tests.support.workbooks import QUICK, named, stored

# Worked by hand, without xlcalc.
CASE = """collector_area=100 solar_fraction=50% monthly_load=50000 area_cost=4000 fixed_cost=40000 fuel_unit=litre
fuel_price=15 fuel_energy=36 furnace_efficiency=80% fuel_inflation=10% inflation=10% upkeep=3% salvage=5%
discount_rate=20% years=12 grant_share=10% down_payment=25% loan_rate=22% loan_years=5 grace_years=1 commercial=yes
income_tax=25% depreciation_rate=40%"""
INPUTS = dict(each.split("=") for each in CASE.split())
EXPECTED = {
    "fuel_saved": 10_416.67, "project_npv": 489_437.70, "project_irr": 0.40865, "benefit_cost_ratio": 1.93131,
    "min_dscr": 1.32198, "average_dscr": 1.49052, "life_cycle_savings": 392_265.89, "own_funds": 99_000,
    "loan_amount": 297_000, "grant_amount": 44_000,
}  # fmt: skip


def test_the_worked_case(tmp_path):
    result = xlcalc.appraise(output=tmp_path / "case.xlsx", **INPUTS)
    book = stored(tmp_path / "case.xlsx")
    assert {name: result[name] for name in EXPECTED} == pytest.approx(EXPECTED, rel=2e-5)
    assert {name: named(book, name) for name in EXPECTED} == pytest.approx(EXPECTED, rel=2e-5)
    assert result["yearly"]["loan_payment"][1] == pytest.approx(0.22 * 297_000)
    assert result["example_inputs"] == []
    assert result["verdict"].startswith("It pays.")
    assert named(book, "verdict") == result["verdict"]


def test_a_project_that_cannot_meet_its_loan_at_first_says_so(tmp_path):
    # The level payment is 121,691, and the surplus 101,383, 111,522, then 122,674.
    deal = INPUTS | {"down_payment": "12%", "grace_years": 0, "income_tax": 0, "fuel_price": 11}
    result = xlcalc.appraise(output=tmp_path / "short.xlsx", **deal)
    payment = 396_000 * 0.88 * 0.22 / (1 - 1.22**-5)
    assert result["min_dscr"] == pytest.approx((11 * 10_416.6667 - 13_200) / payment)
    assert result["headline"] == "It cannot pay its way: the savings do not cover the loan in year 1."
    assert "the least cover is 0.83." in result["verdict"]
    assert result["simple_payback_years"] == pytest.approx(3.9, abs=0.05)
    assert named(stored(tmp_path / "short.xlsx"), "verdict") == result["verdict"]


def test_no_loan_has_no_cover():
    result = xlcalc.appraise(down_payment=1, **QUICK)
    assert (result["min_dscr"], result["average_dscr"]) == (None, None)


def test_grace_must_leave_time_to_repay():
    with pytest.raises(xlcalc.InputError, match="grace_years"):
        xlcalc.appraise(loan_years=5, grace_years=5)


def test_the_apricot_dryer():
    """Techno-Economic Analysis of CAZRI Solar Dryer. Its annual cost and net income imply sales of Rs 211,000."""
    sales = {"clear_days": 100, "batch_days": 10, "batch_mass": 100, "batch_yield": 20, "product_price": 1055}
    costs = {"investment": 110_000, "annual_cost": 122_000, "raw_price": 0, "replacement_cost": 0, "years": 10}
    result = xlcalc.appraise(template="annualised", discount_rate=0.1, **sales, **costs, **QUICK)
    annuity = (1 - 1.1**-10) / 0.1
    assert result["simple_payback_years"] == pytest.approx(1.23, abs=0.01)
    assert result["benefit_cost_ratio"] == pytest.approx(211 * annuity / (110 + 122 * annuity))
    assert 89 * (1 - (1 + result["project_irr"]) ** -10) / result["project_irr"] == pytest.approx(110)
    assert result["example_inputs"] == []
    assert "The simple payback is 1.24 years." in result["verdict"]
