"""The page that sets the models beside results from elsewhere."""

from pathlib import Path

import numpy as np

import xlcalc
from tools.evidence import hourly_section, trials_section
from tools.markdown import GENERATED, table

_QUICK = {"sensitivity": "no", "risk_draws": 0}
_PUBLISHED_FRACTIONS = (("Ibadan", 85.46, 0.667), ("Kano", 80.71, 0.880), ("Port Harcourt", 75.96, 0.558))
# Day, trays weighed, kg of wet sand on each, kg of water removed from them all.
_WEIGHED = (
    ("23 May", 3, 1.26, 0.515),
    ("24 May", 3, 1.25, 0.328),
    ("25 May", 3, 1.40, 0.568),
    ("20 Jun", 5, 1.00, 0.819),
    ("21 Jun", 5, 0.85, 0.2655),
)


def _fraction_rows() -> list[tuple[str, ...]]:
    rows = []
    for site, area, published in _PUBLISHED_FRACTIONS:
        at, best = (xlcalc.appraise(site=site, collector_area=each, **_QUICK) for each in (area, None))
        module = best["area"] / best["modules"]
        rows.append(
            (
                site,
                f"{area} m² ({at['modules']})",
                f"{published:.3f}",
                f"{at['annual_solar_fraction']:.3f}",
                f"{best['area']:.1f} m² ({best['modules']})",
                f"{1 - at['life_cycle_savings'] / best['life_cycle_savings']:.1%}",
                f"{best['stopping_rule_area'] / module:.0f}",
            )
        )
    return rows


def _design_day_rows() -> list[tuple[str, ...]]:
    rows = []
    for day, trays, each, measured in _WEIGHED:
        test = {"design_month": day.split()[1], "trays": trays, "unit_load": trays * each, "start_hour": 10}
        model = xlcalc.appraise(template="sizing", **test, **_QUICK)["day_water"]
        rows.append((day, str(trays), f"{each:.2f}", f"{measured:.2f}", f"{model:.2f}", f"{model / measured:.1f}"))
    return rows


def _tropics(irradiation: float) -> dict[str, float | str]:
    """Return an even climate, for a report that gives none."""
    return {"site": "Assumed", "latitude": 0, "irradiation": irradiation, "temperature": 28, "humidity": 70}


def _capacity_rows() -> list[tuple[str, ...]]:
    def a_day(irradiation: float, column: str, **dryer: float | str) -> float:
        month = xlcalc.appraise(template="business", wet_mass=1e6, **_tropics(irradiation), **dryer, **_QUICK)[
            "monthly"
        ]
        return sum(month[column]) / 365

    dates = {"dryer_type": "tunnel", "dryer_area": 24, "initial_moisture": 0.328, "final_moisture": 0.186}
    usual, free = (2 * a_day(20, "processed", **dates, **more) for more in ({}, {"tray_load": 100}))
    copra = {kind: a_day(18, "water", dryer_type=kind, dryer_area=1, crop="copra") for kind in ("cabinet", "indirect")}
    oman = (
        "*Development and Performance Evaluation of a Solar Tunnel Date Dryer in Oman*: 24 m², kg of dates in two days"
    )
    coconuts = "*The Performance of Natural Convection Solar Dryers for Copra Production*: kg of water a day on each m²"
    return [
        (f"{oman}, at 20 MJ/m²", "190.2", f"{usual:.0f}, held by the trays", f"{usual / 190.2:.1f}"),
        ("The same, by the sun's limit alone", "190.2", f"{free:.0f}", f"{free / 190.2:.1f}"),
        (
            f"{coconuts}, at 18 MJ/m². Cabinet",
            "0.58 to 0.66",
            f"{copra['cabinet']:.2f}",
            f"{copra['cabinet'] / 0.62:.1f}",
        ),
        ("The same. Indirect", "0.58 to 0.66", f"{copra['indirect']:.2f}", f"{copra['indirect'] / 0.62:.1f}"),
    ]


def _collector_rows() -> list[tuple[str, ...]]:
    def heater(area: float, flow: float, **more: float | str) -> xlcalc.Result:
        air = {"load_model": "process_air", "air_flow": flow, "collector_flow": flow, "drying_temperature": 120}
        return xlcalc.appraise(collector_area=area, **air, **_tropics(19), **more, **_QUICK)

    def efficiency(**kind: str) -> str:
        return f"{np.mean(heater(100, 2, **kind)['monthly']['efficiency']):.0%}"

    suction = 125 / 3600 * 1.17
    rise = heater(100, 100 * suction, collector_type="transpired")["annual_solar"] * 1e6 / (100 * suction * 1030)
    chennai = heater(300, 7500 / 3600, fuel_type="kerosene", fuel_unit="litre", working_days=25)["fuel_saved"]
    bare = {"collector_type": "unglazed", "plate_material": "Weathered galvanised steel"}
    return [
        ("Bare galvanised roof, Bilgen and Bakeka (2008), modelled", "0.02 kg/s on each m²", "22%", efficiency(**bare)),
        ("Glazed absorber, the same", "The same, and a painted plate", "38%",
        efficiency(plate_material="Black paint on steel")),
        ("Transpired roof at 125 m³/h on each m², SolarWall's own figure", "The mean of nine hours", "about 10 K",
         f"{rise / (365 * 9 * 3600):.1f} K"),
        ("300 m² heating 7,500 kg/h at Chennai, Solarthermalworld", "Nine hours on 300 days, and a 70% furnace",
         "12,320 L of kerosene", f"{chennai:,.0f} L"),
    ]  # fmt: skip


def validation_page() -> str:
    fractions = ("Site", "Paper's area (modules)", "Paper's fraction", "xlcalc's fraction", "xlcalc's best area",
                 "Savings lost at the paper's area", "Modules by the paper's stopping rule")  # fmt: skip
    days = ("Day", "Trays", "Wet sand on each (kg)", "Measured (kg)", "Model (kg)", "Model over measured")
    full = xlcalc.appraise(template="sizing", **_QUICK)
    apricots = xlcalc.appraise(
        template="business", site="New Delhi", dryer_area=20, wet_mass=1000 / 12, drying_fee=211, area_cost=0,
        fixed_cost=110_000, annual_cost=122_000, labour_cost=0, upkeep=0, **_QUICK,
    )  # fmt: skip
    annualised = Path(__file__).parents[1] / "tests" / "data" / "annualised_cost.csv"
    annualised_rows = len(annualised.read_text(encoding="utf-8").splitlines()) - 1
    design_days = _design_day_rows()
    too_dry = sum(float(model) > float(measured) for *_, measured, model, _ in design_days)
    return f"""{GENERATED}# The models beside results from elsewhere

No coefficient is fitted to any of these.

## A dryer's solar fraction, against every hour of a year

{hourly_section()}
## Collectors

The reports were seen only as abstracts or summaries, and give too little for a test. Each is run at 19 MJ/m² a day and
28 °C. **All but the vendor's figure are well below the model**, which has no dust, leaks or duct losses, and whose
flows and hours are assumed. A wider reading of 18 abstracts, model-extracted, gives a median efficiency of 35%, against
42% to 46% from the equations. So [the risk](risk.md) draws `collector_factor` from 50% to 100%. Prefer a data sheet or
a local record.

{table(("Report", "Assumed", "Reported", "xlcalc"), _collector_rows())}
## What a dryer can dry

The `business` template with each type's defaults. The abstracts give no weather, so the irradiation is assumed.

{table(("Report", "Reported", "xlcalc", "xlcalc over reported"), _capacity_rows())}
**The sun's limit is too high in both.** Dates and copra give up their water slowly, which the model does not know.

## A wider set of trials

{trials_section()}
## A published business

*Techno-Economic Analysis of CAZRI Solar Dryer* (2022) invests Rs 110,000 and spends 122,000 a year to dry a tonne of
apricots. Its figures imply an income of 211,000, and a life of ten years.

| | Printed | `business` |
| --- | --- | --- |
| Annual cost | 133,000 | {apricots["total_annual_cost"]:,.0f} |
| Net income | 78,000 | {apricots["net_income"]:,.0f} |
| Payback, years | 1.23 | {apricots["simple_payback_years"]:.3f} |

## Solar fraction at three Nigerian towns

`xlcalc appraise --site TOWN --set collector_area=AREA`, beside *Modeling of Solar Drying Economics Using Life Cycle
Savings (L.C.S) Method*. The paper prints neither its climate nor its collector equations, so the two cannot agree
closely. The optimum is flat. The paper's program stops when a month's load is fully met or a module adds under 1% of
the first one's heat; that rule, not economics, seems to have fixed its area at Kano, where its October is 99.6% met.

{table(fractions, _fraction_rows())}
## Water removed on the design day

`xlcalc appraise --template sizing --set design_month=MONTH --set trays=N --set unit_load=KG --set start_hour=10`,
beside appendix A of the Addis Ababa thesis. Each measurement is the sum over the trays weighed, from 10:00 to 17:00.
The loads are inferred from the appendix's water and moisture columns.

{table(days, design_days)}
**The model removes more than was measured on {too_dry} of the {len(design_days)} days.** With these light loads
it dries the trays completely, so the comparison
shows only that it is optimistic, and does not test its rate. It runs on the month's mean day, whereas the
thesis reports poor weather and no figures for it; it also has no leaks, and no resistance inside the layer. With the
full design load of {full["day_load"]:.1f} kg it removes {full["day_water"]:.2f} kg,
{full["day_water_share"]:.0%} of what the sizing counts on.

## Held by the tests

| Quantity | Reference | Within |
| --- | --- | --- |
| Years 2 to 20 of the three savings tables | The Nigerian paper | 1.5 naira |
| After-tax cash flow with a loan and depreciation | NREL SAM's cash-loan model, 17,715.076972 | 0.00001 |
| Monthly radiation on a slope, by Liu and Jordan's profile | Duffie and Beckman, example 2.19.1 | 0.06 MJ/m² |
| Yearly radiation on a slope, facing the equator and 45° off it | pvlib by the hour, isotropic, two TMY3 files | 4% |
| Klein's top loss | An unrelated implementation | 0.01 W/m²K |
| Moist air | PsychroLib | 1 in a million |
| A dryer's air for its water, and the heat for that air | PsychroLib | 1% and 0.2% |
| A lender's figures with grant, grace and declining balance | A case worked without xlcalc | 2 in 100,000 |
| {annualised_rows} rows of annualised cost, from functions and from formulas | Barnwal and Tiwari | The printed digit |
| The appendix's line items | Heid | 0.1 cent |
| The design day's energy and water balances | Themselves, and PsychroLib on the exhaust | 0.5% |
| The design day under steady sun | The monthly collector model | 10% |
| Each template's formulas in LibreOffice, on random inputs | The engine | 1 in a billion |
"""
