"""Figures are Heid's, or recomputed from his inputs where his own are wrong."""

import pytest

import xlcalc


def appraise(**inputs):
    return xlcalc.appraise(template="budget", **inputs)


@pytest.fixture
def systems():
    return appraise().table("systems").set_index("name")


def test_fixed_cost(systems):
    assert (100 * systems["fixed_cost"][:8]).round(2).tolist() == [20.17, 11.30, 9.33, 6.57, 7.93, 26.76, 8.10, 16.99]


def test_fuel_dryers(systems):
    before_interest = 100 * (systems["total_cost"] - systems["working_capital_interest"])
    assert before_interest[8:].round(2).tolist() == [12.53, 15.88]


def test_performance(systems):
    solar = systems[:8]
    assert solar["water_removed"].tolist() == pytest.approx(
        [7772, 30235, 11367, 12153, 20435, 14281, 25295, 1799], rel=3e-4
    )
    assert solar["dry_volume"].round().tolist() == [1363, 4489, 1345, 3223, 4835, 1045, 6268, 228]
    wraparound = solar.loc["Wraparound"]
    assert wraparound[["kwh_per_100_water", "kwh_per_unit", "kwh_per_point"]].tolist() == pytest.approx(
        [22.9, 0.90, 0.15], abs=0.005
    )
    # Table 2's figures for these do not follow from its own kWh and bushels.
    assert solar["kwh_per_unit"].iloc[[0, 2, 6, 7]].tolist() == pytest.approx([462 / 1502, 468 / 1548, 0.75, 2.0])


def test_investment(systems):
    assert systems["investment"][:8].tolist() == [2773, 3174, 909, 1664, 3504, 2534, 3006, 2337]
    assert systems["investment_per_area"][:8].round(2).tolist() == [6.12, 4.63, 1.10, 0.89, 2.79, 3.66, 2.08, 12.82]
    assert systems["investment_per_area_year"].iloc[[1, 4, 7]].round(2).tolist() == [0.93, 0.14, 0.64]


def test_variable_cost(systems):
    assert (100 * systems["electricity"][:8]).round(1).tolist() == [1.4, 3.2, 1.4, 6.4, 2.2, 2.6, 1.9, 8.0]
    assert (100 * systems["repairs"][:8]).round(1).tolist() == [2.0, 3.2, 1.9, 1.8, 0.3, 3.1, 1.7, 0.2]


def test_the_appendix_line_by_line():
    items = ["dryer_depreciation", "equipment_depreciation", "hookup_depreciation", "insurance", "interest", "tax",
             "labour", "electricity", "fuel", "repairs", "working_capital_interest"]  # fmt: skip
    printed = {
        "Flat-plate": [5.3, 1.6, 0.4, 0.3, 2.6, 1.2, 0.3, 3.2, 0, 2.0, 0.1],
        "Wraparound": [1.7, 1.6, 0.4, 0.4, 2.8, 1.4, 0.2, 2.3, 0, 0.3, 0.07],
        "Batch dryer": [3.9, 0.4, 0.05, 0.2, 1.6, 0.8, 0.5, 0.1, 4.0, 0.8, 0.1],
        "Continuous dryer": [5.4, 0.4, 0.05, 0.3, 2.2, 1.0, 0.5, 0.1, 4.8, 1.1, 0.1],
    }
    compared = appraise().table("comparison").set_index("name")
    assert compared["units"].to_dict() == dict(zip(printed, [8, 8, 1, 1], strict=True))
    for name, cents in printed.items():
        assert (100 * compared.loc[name, items]).tolist() == pytest.approx(cents, abs=0.1)


def test_fuel_savings_from_table_7s_own_water():
    systems = appraise(system_water=[7788, 30227, 11630]).table("systems").set_index("name")
    savings = systems[["electric_savings", "lpg_savings", "gas_savings"]]
    assert savings.loc["Flat-plate"].tolist() == pytest.approx([558.80, 127.00, 55.03], abs=0.02)
    assert savings.loc["Inflated tube"].tolist() == pytest.approx([255.24, 58.00, 25.14], abs=0.02)
    assert savings.loc["Rock heat-storage"].tolist() == pytest.approx(
        [12441.6 * price for price in (0.0132, 0.003, 0.0013)], abs=0.01
    )
    assert systems.loc["Air-supported", "electric_heat_used"] == pytest.approx(5040 * 3413 / 1e6)
    assert systems.loc["Flat-plate", "lpg_payout_years"] == pytest.approx(25, abs=0.05)
    assert systems["gas_payout_years"].isna()["Suspended plate"]  # it used more electricity than it saved


def test_payout_grid():
    grid = appraise().table("payout")["years"].round(1).to_numpy().reshape(13, 7)
    assert grid[0].tolist() == [11.9] * 7
    assert grid[1].tolist() == [11.3, 10.8, 10.3, 9.9, 9.5, 9.1, 8.8]
    assert grid[:, 0].tolist() == [11.9, 11.3, 10.8, 10.3, 9.9, 9.5, 9.1, 8.8, 8.4, 8.1, 7.9, 7.6, 7.4]
    assert grid[10, 6] == 2.6


def test_escalation_by_hand():
    result = appraise()
    energy_gap = (1912.1 + 56.835 - 936) / 40_000 * 1.02
    assert result["escalated_saving"] - result["saving_per_unit"] == pytest.approx(
        energy_gap * (1.05**20 - 1), rel=1e-4
    )


def test_si_units_change_no_money():
    us, si = appraise(), appraise(unit_system="si")
    assert si["solar_cost"] == pytest.approx(us["solar_cost"] / (56 * 0.45359237) * 1000)
    for name in ("annual_saving", "investment", "lpg_payout_years"):
        assert si[name] == pytest.approx(us[name])
    assert si["payout"]["years"] == pytest.approx(us["payout"]["years"])


def test_ones_own_dryer():
    own = {
        "name": "Mine",
        "kind": "solar",
        "volume": 10_000,
        "initial_moisture": "25%",
        "final_moisture": "15%",
        "cost": 1000,
        "life": 10,
    }
    result = appraise(**{f"system_{name}[11]": value for name, value in own.items()}, solar_system="mine")
    assert result["solar_cost"] == pytest.approx((100 + 6 + 40 + 19.5) / 10_000)
    assert (result["cheapest_system"], result["investment"], result["warnings"]) == ("Mine", 4000, [])


def test_unlike_jobs_and_too_few_units_are_warned_of():
    notes = " ".join(appraise(**{"system_units[Wraparound]": 2})["warnings"])
    assert "59% of the water" in notes
    assert "dry only 26% of the volume compared" in notes
