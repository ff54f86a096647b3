"""The business template, against figures worked by hand."""

import re

import numpy_financial as npf
import pandas as pd
import pytest

import xlcalc
from tests.support.plans import MANGO, PLAIN, SUN
from tests.support.workbooks import QUICK, named, stored

_NO_SUN = {name: value for name, value in PLAIN.items() if name != "drying_efficiency"}


def appraise(**inputs):
    return xlcalc.appraise(template="business", **QUICK | inputs)


def test_each_month_dries_the_least_of_crop_sun_and_trays():
    month = appraise(**SUN, dryer_area=100, wet_mass=[0, 1000] + [9000] * 10)["monthly"]
    assert month["processed"][:3] == pytest.approx([0, 1000, 125 * 31])
    assert month["limit"][:3] == ["no crop", "crop", "sun"]
    assert month["turned_away"][2] == pytest.approx(9000 - 125 * 31)
    assert month["batch_days"][2] == pytest.approx(500 / 125)
    thin = appraise(**SUN, dryer_area=100, wet_mass=9000, tray_load=4, working_days=20)["monthly"]
    assert (thin["processed"][0], thin["limit"][0]) == (pytest.approx(50 * 4 * 20 / 2), "trays")


def test_a_suppliers_figure_is_met_in_its_month_and_follows_the_sun():
    trial = {"batch_mass": 200, "batch_days": 4, "batch_month": "March", "unit_area": 20}
    month = appraise(site="Kano", crop="mango", dryer_area=60, wet_mass=1e6, **trial)["monthly"]
    assert month["processed"][2] == pytest.approx(3 * 200 * 31 / 4)
    assert month["batch_days"][2] == pytest.approx(4)
    sun = month["tilted_irradiation"]
    assert month["processed"][7] / month["processed"][2] == pytest.approx(sun[7] / sun[2])
    assert "implies a drying efficiency" in appraise(**trial | {"batch_days": 0.5})["verdict"]


def test_a_backup_heater_makes_up_the_shortfall_at_the_cost_of_its_fuel():
    heater = {"fuel_type": "charcoal", "fuel_price": "0.3/kg", "furnace_efficiency": 0.5, "heat_per_water": 5}
    result = appraise(**PLAIN | {"wet_mass": 5000}, **heater)
    assert result["processed_mass"] == pytest.approx(60_000)
    assert result["fuel_burnt"] == pytest.approx((48_000 - 36_500) * 5 / 0.5 / 29.5)
    assert result["operating_surplus"] == pytest.approx(5 * 3600 - 600 - 0.3 * result["fuel_burnt"])


def test_a_second_crop_gets_the_sun_that_the_first_leaves():
    second = {"wet_mass": 1e5, "initial_moisture": 0.55, "final_moisture": 0.1, "raw_price": 0, "product_price": 1}
    result = appraise(**PLAIN, **{f"second_{name}": value for name, value in second.items()})
    assert result["monthly"]["processed"][0] == pytest.approx(1000 + (3100 - 800) / 0.5)


def test_a_plain_plan_by_hand():
    result = appraise(**PLAIN)
    flows = [-6000 - 700, 3000, 3000, 3000, 3000, 3000 + 700]  # two months of 350 are laid out before buyers pay
    expected = {
        "dried_mass": 2400, "working_capital_used": 700, "project_npv": npf.npv(0.1, flows),
        "project_irr": npf.irr(flows), "simple_payback_years": 2, "payback_years": 6700 / 3000,
        "break_even_mass": (600 + 1200) / 0.3,
        "cost_per_kg": (4200 + 1200) / 2400, "lowest_cash": 350, "net_income": 1800,
        "benefit_cost_ratio": npf.npv(0.1, [0] + [7200] * 4 + [7900]) / npf.npv(0.1, [6700] + [4200] * 5),
    }  # fmt: skip
    assert {name: result[name] for name in expected} == pytest.approx(expected)
    assert result["yearly"]["cash"][1] == pytest.approx(700 + 3000 - 600)
    assert result["verdict"].startswith("It pays.")
    assert appraise(**PLAIN | {"product_price": result["break_even_price"]})["project_npv"] == pytest.approx(
        0, abs=1e-6
    )


def test_losses_fees_and_gains_by_hand():
    lossy = appraise(**PLAIN, peeling_loss=0.25, reject_loss=0.1)
    assert (lossy["processed_mass"], lossy["dried_mass"]) == pytest.approx((9000, 1800))
    assert lossy["operating_surplus"] == pytest.approx(1620 * 2.75 - 12_000 * 0.25 - 600)
    assert appraise(**PLAIN, drying_fee=0.2)["operating_surplus"] == pytest.approx(12_000 * 0.15 - 600)
    gain = appraise(**PLAIN, crop_price=2, spoilage_avoided=0.2, price_premium=0.3)
    assert gain["operating_surplus"] == pytest.approx(2400 - 600 - 600)


def test_grace_tax_losses_and_replacements_by_hand():
    film = {"item_name": "Film", "item_quantity": 2, "item_basis": "m2", "item_price": 3, "item_life": 2}
    terms = {"down_payment": 0, "loan_rate": 0.1, "loan_years": 3, "grace_years": 1, "working_capital": 400}
    terms |= {"instalments": "yearly", "sales_delay": 0}
    result = appraise(**PLAIN | terms | film | {"first_year_use": 0.25, "income_tax": 0.3, "upkeep": 0})
    year, level = result["yearly"], -npf.pmt(0.1, 2, 7000)
    assert year["replacement"] == pytest.approx([0, 0, 600, 0, 600, 0])
    assert year["loan_payment"] == pytest.approx([0, 700, level, level, 0, 0])
    profits = [600 - 1500 - 700, 3300 - 1500 - 700, 1800 - 0.1 * (7700 - level), 1800]
    assert year["profit_before_tax"][1:5] == pytest.approx(profits)
    assert year["income_tax"][1:5] == pytest.approx([0, 0, 0.3 * sum(profits[:3]), 540])
    assert year["project_cash_flow"][5] == pytest.approx(3300 + 400 + 300)  # half of the last film's life is left
    assert result["min_dscr"] == pytest.approx((3300 - year["income_tax"][3]) / level)
    assert "not covered in year 1" in result["verdict"]


def test_a_seasonal_business_runs_out_of_cash_before_its_season():
    season = {"wet_mass": [0] * 8 + [3000] * 4, "down_payment": 0.5, "instalments": "monthly"}
    early = appraise(**PLAIN | season, start_month="Jan", working_capital=100)
    assert early["project_npv"] > 0
    assert "Cash runs out in month 1 (Jan of year 1)" in early["verdict"]
    assert appraise(**PLAIN | season)["first_year"]["month"][0] == "Sep"


def test_the_best_size_is_the_best_of_all_whole_units():
    inputs = {"site": "Kano", "wet_mass": [0, 0, 4000, 9000, 14_000, 6000, 0, 0, 0, 0, 0, 0], "unit_area": 20}
    by_units = {units: appraise(**inputs, dryer_area=20 * units)["project_npv"] for units in range(1, 25)}
    assert appraise(**inputs)["area"] == 20 * max(by_units, key=by_units.get)
    assert appraise(wet_mass=300_000)["area"] == pytest.approx(100 * appraise()["area"], rel=0.02)


def test_half_a_square_metre_earns_almost_nothing():
    result = appraise(dryer_area=0.5)
    assert result["annual_sales"] < appraise()["annual_sales"] / 100
    assert result["verdict"].startswith("It does not pay. ")


def test_the_apricot_dryer():
    """Techno-Economic Analysis of CAZRI Solar Dryer prints 133,000, 78,000 and 1.23 years, for a tonne."""
    nothing = dict.fromkeys(("area_cost", "labour_cost", "upkeep"), 0)
    result = appraise(
        site="New Delhi", dryer_area=20, wet_mass=1000 / 12, drying_fee=211, fixed_cost=110_000, annual_cost=122_000,
        dryer_life=10, **nothing,
    )  # fmt: skip
    assert (result["total_annual_cost"], result["net_income"]) == pytest.approx((133_000, 78_000))
    assert result["simple_payback_years"] == pytest.approx(1.23, abs=0.01)


def test_the_efficiency_is_in_the_risk_even_beside_ones_own_ranges():
    ranges = xlcalc.appraise(template="business", raw_price_high=0.4).table("ranges").set_index("input")
    assert set(ranges.index) == {"raw_price", "drying_efficiency"}
    assert ranges.loc["drying_efficiency", ["low", "high"]].tolist() == pytest.approx([0.07, 0.21])


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"earns_by": "fee"}, "drying_fee: it is empty"),
        ({"second_wet_mass": 100}, "second_initial_moisture: it is empty"),
        ({"batch_mass": 100}, "batch_days: it is empty"),
        ({"backup_heater": "yes"}, "fuel_price: it is empty"),
        ({"wet_mass": 0}, "nothing to dry"),
        ({"item_name": "Film", "item_quantity": 3}, "item_price: it is empty"),
        ({"crop_price": 3}, "no spoilage avoided"),
        ({"dryer_type": "fuel"}, "this is a fuel dryer"),
        ({"dryer_type": "open sun", "crop_price": 3, "price_premium": 0.1}, "open-sun drying has none"),
        ({"loan_months": 40}, "40 is not a whole number of quarterly instalments"),
        ({"loan_months": 12, "grace_years": 1}, "leaves none of the loan's 12"),
        ({"sales_currency": "EUR"}, "exchange_rate: it is empty"),
        ({"exchange_rate": 130}, "sales_currency: it is empty"),
        ({"sales_currency": "$", "exchange_rate": 130}, "the plan's own currency too"),
        ({"sales_currency": "EUR", "exchange_rate": 1.1, "product_price": "$4"}, "is in \\$, but"),
        ({"earns_by": "known income", "dryer_area": 20}, "as a line of income"),
        ({"line_name": "Rent", "line_amount": 5}, "line_kind: it is empty"),
        ({"line_name": "Fee", "line_kind": "cost", "line_basis": "sales", "line_amount": 5}, "line_share: it is empty"),
        ({"raw_price": "30/bag"}, "the weight of a bag is not known"),
        ({"fuel_type": "wood", "fuel_price": "20/m3"}, "fuel_energy: it is empty, and the weight of a m³"),
    ],
)
def test_bad_inputs(inputs, words):
    with pytest.raises(xlcalc.InputError, match=words):
        appraise(**inputs)


def test_the_worksheet_function():
    design = {name: value for name, value in SUN.items() if name.endswith(("efficiency", "moisture"))}
    site = {"latitude": 0, "irradiation": 18, "temperature": 25}
    assert xlcalc.dryer_capacity(100, site, "mango", design=design) == pytest.approx(125 * 365)
    assert xlcalc.dryer_capacity([10, 20], site, "mango", "tunnel", 2, design) == pytest.approx([350, 700])


def test_in_a_batch(tmp_path):
    table = pd.DataFrame({"name": ["small", "large"], "dryer_area": [20, 80], "crop": "chilli"})
    summary = xlcalc.run_batch(table, tmp_path, template="business").set_index("name")
    book = stored(tmp_path / "large.xlsx")
    assert named(book, "project_npv") == pytest.approx(summary.loc["large", "project_npv"])
    assert named(book, "check_state") == "All checks pass."


def test_a_fee_chooses_its_way_of_earning_on_a_climate_of_ones_own():
    own = {"site": "Here", "latitude": 0, "irradiation": 18, "temperature": 25}
    assert appraise(**own, drying_fee=0.2)["inputs"]["earns_by"] == "fee"


def test_a_fuel_dryer_is_held_by_its_trays_and_burns_for_all_the_water():
    """10 m² of trays take 100 kg a day. A kg gives up 0.8 kg of water, at 4.5 MJ and 75%: 4.8 MJ of diesel."""
    diesel = {"dryer_type": "fuel", "fuel_type": "diesel", "fuel_price": "0.5/kg", "furnace_efficiency": 0.75}
    result = appraise(**_NO_SUN | diesel | {"dryer_area": 10, "wet_mass": 9000, "working_days": 20})
    assert (result["processed_mass"], set(result["monthly"]["limit"])) == (pytest.approx(24_000), {"trays"})
    assert result["fuel_burnt"] == pytest.approx(24_000 * 4.8 / 43)
    assert result["co2_emitted"] == pytest.approx(24_000 * 4.8 * 74.1e-6)
    assert (result["work_days"], result["efficiency"]) == (240, None)
    assert result["inputs"]["backup_heater"] == "no"
    assert "10.0 m² of trays in a fuel dryer" in result["verdict"]


def test_a_fuel_dryer_is_never_called_solar_and_owes_nothing_to_the_sun():
    diesel = {"dryer_type": "fuel", "fuel_type": "diesel", "fuel_price": "0.2/litre", "crop": "chilli"}
    dull, bright = (xlcalc.appraise(template="business", site=site, **diesel) for site in ("Port Harcourt", "Kano"))
    assert dull.figures == bright.figures
    assert not re.search(r"\b(solar|sun|sunshine)\b", " ".join([dull["verdict"], *dull["warnings"]]), re.IGNORECASE)
    assert "shortest_batch" in dull["ranges"]["input"]


def test_open_sun_is_held_by_its_floor_and_its_days():
    floor = {"dryer_type": "open_sun", "tray_load": 6, "shortest_batch": 5, "reject_loss": 0.25, "wet_mass": 9000}
    result = appraise(**_NO_SUN | floor)
    assert (result["monthly"]["processed"][3], result["monthly"]["limit"][3]) == (pytest.approx(600 * 30 / 5), "floor")
    assert result["annual_sales"] == pytest.approx(120 * 365 * 0.2 * 0.75 * 3)
    assert (result["fuel_burnt"], result["co2_emitted"]) == (0, 0)
    assert "open-sun drying floor" in result["verdict"]
    assert "open sun would need an efficiency" in appraise(**_NO_SUN | floor | {"shortest_batch": 1})["verdict"]


def test_an_unknown_fuels_co2_is_not_taken_for_none():
    result = appraise(**PLAIN | {"wet_mass": 5000, "fuel_price": 1})
    assert result["fuel_burnt"] > 0
    assert result["co2_emitted"] is None
    assert result["lines"]["co2"][:2] == [0, None]


def test_days_of_work_are_the_wages_over_a_days():
    assert appraise(**PLAIN, annual_labour=400, daily_wage=5)["work_days"] == pytest.approx((600 + 400) / 5)


def test_the_worth_if_the_dryer_does_only_as_the_weighed_trials_did():
    result = appraise(**MANGO)
    weaker = appraise(**MANGO, dryer_area=result["area"], drying_efficiency=0.08)
    assert result["npv_as_trials"] == pytest.approx(weaker["project_npv"])
    assert f"still gains USD {weaker['project_npv']:,.0f}" in result["verdict"]
    assert weaker["npv_as_trials"] is None


def test_another_area_is_advised_only_if_it_pays():
    assert "would be worth most at" in appraise(**MANGO, dryer_area=20)["verdict"]
    losing = appraise(**MANGO | {"product_price": 2.3}, dryer_area=20)
    assert losing["headline"].startswith("It does not pay at any size")
    assert "worth most" not in losing["verdict"]
