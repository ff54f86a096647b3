"""The engine against NREL's PySAM and pyxirr. SAM simulates 8,760 hours; xlcalc, a few days for each month."""

from functools import partial
from pathlib import Path

import numpy as np
import pvlib
import pyxirr
from PySAM import Cashloan, Swh, Utilityrate5

import xlcalc
from benchmarks.measure import medians, peak_megabytes, report
from xlcalc.finance.cash_flow import Terms, net_cash_flows
from xlcalc.finance.irr import all_irrs, unique_irr
from xlcalc.finance.time_value import present_worth

_ROWS = 100_000
_SAM = "SolarWaterHeatingCommercial"
_RANGES = {
    "fuel_price": (900, 1600), "area_cost": (12_000, 20_000), "fuel_inflation": (0.12, 0.24), "air_flow": (0.25, 0.35),
    "initial_moisture": (0.26, 0.34), "final_moisture": (0.13, 0.16), "sunshine_factor": (0.9, 1.05),
}  # fmt: skip


def _sam_models() -> tuple[Swh.Swh, Cashloan.Cashloan]:
    """Return SAM's water heater and its cash loan, ready to run. The bills between them are run once, untimed."""
    heater = Swh.default(_SAM)
    heater.SolarResource.solar_resource_file = str(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV")
    bills, loan = Utilityrate5.from_existing(heater, _SAM), Cashloan.from_existing(heater, _SAM)
    loan.FinancialParameters.analysis_period = 20
    heater.execute()
    bills.execute()
    return heater, loan


_SAME_DEAL = {
    "FinancialParameters": {
        "debt_fraction": 70, "loan_rate": 9, "loan_term": 10, "federal_tax_rate": [30], "state_tax_rate": [0],
        "inflation_rate": 0, "real_discount_rate": 8, "insurance_rate": 0, "property_tax_rate": 0,
    },
    "SystemCosts": {"total_installed_cost": 20_000, "om_fixed": [300], "om_fixed_escal": 3, "om_capacity": [0]},
    "Depreciation": {"depr_fed_type": 3, "depr_fed_custom": [10] * 10, "depr_sta_type": 0},
    "TaxCreditIncentives": {"itc_fed_percent": [0]},
    "SystemOutput": {"annual_energy_value": [0, *(3500 * 1.05**year for year in range(20))]},
}  # fmt: skip


def _cash_flows() -> None:
    _heater, sam = _sam_models()  # the loan's data lives as long as the heater does
    sam.assign(_SAME_DEAL)
    spread = np.random.default_rng(1).uniform(0.7, 1.3, (9, _ROWS))
    spread[:, 0] = 1
    likely = {
        "discount_rate": 0.08, "investment": 20_000, "conventional_fuel": 3500, "fuel_inflation": 0.05, "upkeep": 300,
        "inflation": 0.03, "down_payment": 0.3, "loan_rate": 0.09, "tax_rate": 0.3,
    }  # fmt: skip
    varied = {name: value * factor for (name, value), factor in zip(likely.items(), spread, strict=True)}
    terms = Terms(years=20, loan_years=10, commercial=True, depreciation_years=10, **varied)

    def ours() -> np.ndarray:
        return present_worth(terms.discount_rate, net_cash_flows(terms))

    many, one = medians(ours, sam.execute)
    assert abs(ours()[0] - sam.Outputs.npv) < 1e-3, (ours()[0], sam.Outputs.npv)
    detail = f"{many / _ROWS * 1e6:.2f} µs and {one * 1e3:.1f} ms a scenario; both give {sam.Outputs.npv:,.2f}"
    report("cash flow and NPV, times faster than cashloan", one / (many / _ROWS), detail, least=2000)


def _irr() -> None:
    random = np.random.default_rng(2)
    flows = random.uniform(5, 40, (_ROWS, 21))
    flows[:, 0] = -random.uniform(100, 400, _ROWS)
    flows[::20, -1] = -random.uniform(50, 900, _ROWS // 20)  # a large last cost: two roots, or none
    rows = flows.tolist()  # pyxirr is quickest on lists

    def theirs() -> list[float | None]:
        return [pyxirr.irr(row, silent=True) for row in rows]

    ours_time, their_time = medians(lambda: unique_irr(flows), theirs, rounds=5)
    roots, answers = all_irrs(flows), np.array(theirs(), dtype=float)
    count = np.isfinite(roots).sum(axis=1)
    np.testing.assert_allclose(roots[count == 1, 0], answers[count == 1], atol=1e-7)
    for row in np.flatnonzero(count != 1)[:2000]:
        real = sorted(root.real - 1 for root in np.roots(flows[row]) if root.imag == 0 and root.real > 0)
        np.testing.assert_allclose(roots[row, : count[row]], real, atol=1e-7)
    detail = (
        f"{ours_time * 1e3:.0f} and {their_time * 1e3:.0f} ms; {(count == 0).sum():,} rows have no root, "
        f"{(count > 1).sum():,} several"
    )
    report("IRR, times faster than pyxirr", their_time / ours_time, detail, least=2)


def _as_inputs(ranges: dict[str, tuple[float, float]]) -> dict[str, float]:
    return {f"{name}_{end}": ends[at] for name, ends in ranges.items() for at, end in enumerate(("low", "high"))}


def _appraisals() -> None:
    heater, loan = _sam_models()
    ranges = _as_inputs(_RANGES)
    sam, one, risk = medians(
        lambda: (heater.execute(), loan.execute()),
        lambda: xlcalc.appraise(site="Kano", sensitivity="no", risk_draws=0),
        lambda: xlcalc.appraise(site="Kano", sensitivity="no", risk_draws=10_000, **ranges),
        rounds=11,
    )
    detail = f"{one * 1e3:.1f} and {sam * 1e3:.0f} ms"
    report("the published method, times faster than SAM", sam / one, detail, least=10)
    report("10,000 risk draws, in SAM runs", risk / sam, f"{risk * 1e3:.0f} ms", most=3)
    peak = peak_megabytes("-c", f"import xlcalc; xlcalc.appraise(risk_draws=1_000_000, **{ranges})")
    report("a million draws, GB of memory", peak / 1000, f"{peak:.0f} MB", most=1)


def _dryers() -> None:
    heater, loan = _sam_models()
    dryer = {"site": "Kano", "crop": "maize", "electricity_price": 40}
    usual = {name: ends for name, ends in _RANGES.items() if name != "air_flow"} | {"initial_moisture": (0.22, 0.28)}
    # These change each day's light and hours, so that no step of the simulation can be shared between draws.
    hardest = usual | {"collector_slope": (10, 20), "hours_per_day": (8, 12), "drying_temperature": (50, 60)}
    sam, one, studied, *risks = medians(
        lambda: (heater.execute(), loan.execute()),
        lambda: xlcalc.appraise(**dryer, sensitivity="no", risk_draws=0),
        lambda: xlcalc.appraise(**dryer),
        *(
            partial(xlcalc.appraise, **dryer, **_as_inputs(each), sensitivity="no", risk_draws=10_000)
            for each in (usual, hardest)
        ),
        rounds=11,
    )
    detail = f"{one * 1e3:.0f} and {sam * 1e3:.0f} ms"
    report("a dryer with its search, times faster than SAM", sam / one, detail, least=2)
    report("the same with sensitivity and 2,000 draws", sam / studied, f"{studied * 1e3:.0f} ms", least=2.5)
    for what, risk in zip(("prices and crop", "slope, hours and temperature too"), risks, strict=True):
        report(f"10,000 draws of a dryer's {what}, in SAM runs", risk / sam, f"{risk * 1e3:.0f} ms", most=5)
    peak = peak_megabytes("-c", f"import xlcalc; xlcalc.appraise(risk_draws=1_000_000, **{dryer | _as_inputs(usual)})")
    report("a million draws of a dryer, GB of memory", peak / 1000, f"{peak:.0f} MB", most=1)


def _plans() -> None:
    heater, loan = _sam_models()
    plan = partial(xlcalc.appraise, template="business", sensitivity="no", risk_draws=10_000)
    sam, risk = medians(lambda: (heater.execute(), loan.execute()), plan)
    drawn = len(plan()["ranges"]["input"])
    detail = f"{risk * 1e3:.0f} and {sam * 1e3:.0f} ms; {drawn} inputs drawn"
    report("10,000 draws of a business plan, in SAM runs", risk / sam, detail, most=3)


def main() -> None:
    _cash_flows()
    _irr()
    _appraisals()
    _dryers()
    _plans()
