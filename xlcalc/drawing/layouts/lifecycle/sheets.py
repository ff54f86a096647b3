"""The sheets of the life-cycle workbook, and the order in which they are drawn."""

from typing import Any

from xlcalc.appraisal.method import DECIMAL
from xlcalc.appraisal.methods.lifecycle import METHOD
from xlcalc.appraisal.methods.lifecycle.inputs import EMISSION_FACTORS
from xlcalc.appraisal.methods.lifecycle.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.drawing import charts, style
from xlcalc.drawing.builder import Builder
from xlcalc.drawing.check_sheets import Check, agreement, checks_sheet
from xlcalc.drawing.input_sheets import climate_sheet, inputs_sheet, lists_sheet
from xlcalc.drawing.layouts._irr import draw_irr_search
from xlcalc.drawing.layouts._studies import draw_studies
from xlcalc.drawing.layouts.lifecycle.cost_sheet import draw_cost_sheet
from xlcalc.drawing.layouts.lifecycle.tables import DETAIL, FACTORS, MONTHLY, PLOT, SWEEP, YEARLY
from xlcalc.drawing.report_sheets import about_sheet, money_words, percent_words, summary_sheet

_AREA, _MONTH = ("Collector area (m²)", "#,##0"), ("Month", "General")
_VERDICT = {
    "opening": 'IF(life_cycle_savings>0,"It pays.",IF(AND(collector_area="",MAX(sweep_life_cycle_savings)<=0),'
    '"It does not pay at any size.","It does not pay."))',
    "size": f'"At "&site&", "&FIXED(area,1)&" m² of collector supplies "&{percent_words("annual_solar_fraction")}',
    "cost": f'"of the heat, costs "&{money_words("investment")}&IF(life_cycle_savings>0," and saves"," and loses")',
    "savings": f'{money_words("ABS(life_cycle_savings)")}&" over "&years&IF(years=1," year"," years")'
    '&", at present worth."',
    "payback": 'IF(ISNUMBER(payback_years),"It pays back in "&FIXED(payback_years,1)&" years.",'
    '"Its savings never repay the whole investment within the term.")',
    "better": 'IF(AND(solar_fraction="",ABS(sweep_best_area-area)>0.005*area,'
    'MAX(sweep_life_cycle_savings)>life_cycle_savings),"About "&FIXED(sweep_best_area,0)&" m² would do better.","")',
}
_CHECKS = (
    Check("The yearly table agrees with the P1 and P2 factors",
          agreement("life_cycle_savings", "savings_by_factors", "conventional_life_cycle_cost+investment")),
    Check("Loan payments less interest repay the loan",
          agreement("loan_amount", "SUM(year_loan_payment)-SUM(detail_interest)", "SUM(year_loan_payment)")),
    Check("Depreciation is no more than the investment",
          "SUM(detail_depreciation)<=net_investment*(1+check_tolerance)"),
    Check("Solar heat is within each month's load", "MIN(month_backup)>=-check_tolerance"),
    Check("The present worth at the IRR is zero",
          "IF(ISNUMBER(irr),ABS(NPV(irr,year_cash_flow))<=check_tolerance*MAX(ABS(MIN(year_cash_flow)),"
          "ABS(MAX(year_cash_flow)))*MAX(1,(1+irr)^(-years-1)),TRUE)"),
    Check("A crop price goes with any gain over open-sun drying", "OR(crop_price>0,spoilage_avoided+price_premium=0)",
          True),
    Check("A fuel goes with any carbon price", "OR(carbon_price=0,ISNUMBER(co2_avoided))", True),
    Check("An electricity price goes with any fan power", "OR(fan_power=0,electricity_price+grid_emission_factor>0)",
          True),
)  # fmt: skip
_NOTES = (
    "Load: the water to remove times its latent heat, which is the least that a dryer can need; or, with the air "
    "model, the heat to warm the air that carries it. A real dryer needs more than the latent heat.",
    "Supply: each month's mean day is integrated by hours on the slope, with an isotropic sky. The collector draws "
    "outside air, and the whole array shares one air flow, so each module adds less heat than the last. Solar heat is "
    "counted up to the month's load. That assumes that the dryer runs whenever the sun shines: a load that falls on a "
    "few days of the month, or at night, would get less.",
    "Money: year 0 is the down payment. Later amounts fall at the end of each year, and inflate from year 2. The last "
    "year adds the salvage and repays any open loan. Tax losses are taken to be usable in the year that they arise.",
    "The default prices and rates are those of the published case, in naira of its day. Replace them with your own.",
)
_PROPERTIES = {
    "refractive_index": ("Cover: refractive index", ""),
    "extinction": ("Cover: extinction", "1/m"),
    "cover_emittance": ("Cover: emittance", ""),
    "absorptance": ("Plate: absorptance", ""),
    "plate_emittance": ("Plate: emittance", ""),
    "conductivity": ("Insulation: conductivity", "W/m K"),
}


def _monthly_heat(builder: Builder) -> Any:
    series = ("Solar heat", builder["month_solar"]), ("Backup fuel", builder["month_backup"])
    return charts.bars("Monthly load and solar heat", _MONTH, ("Heat (MJ)", "#,##0"), builder["month_name"], series,
                       stacked=True, colours=(style.AMBER, style.NAVY))  # fmt: skip


def _against_area(builder: Builder, title: str, axis: tuple[str, str], column: str, chosen: str) -> Any:
    curve = "Each area", builder["sweep_area"], builder[f"sweep_{column}"]
    return charts.lines(title, _AREA, axis, [curve, ("Appraised", builder["area"], builder[chosen])])


def _savings_by_area(builder: Builder) -> Any:
    axis = "Life-cycle savings", "#,##0"
    return _against_area(builder, "Savings against area", axis, "life_cycle_savings", "life_cycle_savings")


def _fraction_by_area(builder: Builder) -> Any:
    axis = "Share of the year's load", "0%"
    return _against_area(builder, "Solar fraction against area", axis, "solar_fraction", "annual_solar_fraction")


def _monthly_sheet(builder: Builder) -> None:
    page = builder.page("Monthly load", (9, *[12] * 11, 15), landscape=True)
    subtitle = (
        '="Green italics are simulated values, from the last run."'
        '&IF(COUNT(monthly_load)>0," The heat load was given, and does not follow from the crop shown.","")'
        '&IF(solar_fraction="",""," The solar fraction was given, and is applied to every month.")'
    )
    page.top("Monthly load and solar heat", subtitle, "run_banner")
    page.table(MONTHLY, freeze=True)
    flags = builder["month_flag"]
    page.highlight(flags, f'M{flags.top}<>""', style.BAD)
    page.row += 1
    series = ("Horizontal", builder["month_irradiation"]), ("On the collector", builder["month_tilted_irradiation"])
    radiation = charts.bars(
        "Monthly radiation on the collector", _MONTH, ("MJ/m² a day", "0"), builder["month_name"], series
    )
    page.chart(radiation, 1, 7, 17, advance=False)
    page.chart(_monthly_heat(builder), 8, 13, 17)


def _sweep_sheet(builder: Builder) -> None:
    page = builder.page("Area sweep", (9, 11, 13, 10, 14, 14, 15, 3, 36, 14, 9))
    page.top("Area sweep", "Every whole number of modules was tried; a spread of them is shown.", "run_banner")
    page.table(SWEEP, freeze=True)
    savings = builder["sweep_life_cycle_savings"]
    page.highlight(savings._replace(left=1), f"$G{savings.top}=MAX({savings.address})", style.GOOD)
    page.row = savings.top
    best = "INDEX(sweep_area,MATCH(MAX(sweep_life_cycle_savings),sweep_life_cycle_savings,0))"
    page.line("Best of these rows, at today's inputs", best, "sweep_best_area", "m²", DECIMAL, column=9)
    for output in (METHOD.output[name] for name in ("best_area", "stopping_rule_area")):
        page.line(output.label, None, output.name, output.unit, output.number_format, column=9)
    page.row += 1
    page.chart(_savings_by_area(builder), 9, 11, 17)
    page.chart(_fraction_by_area(builder), 9, 11, 17)


def _year_sheets(builder: Builder) -> None:
    page = builder.page("Yearly solar savings", (7, *[14.5] * 12), landscape=True)
    page.top("Yearly solar savings", "Formulas throughout. Year 0 is the down payment.", "run_banner")
    page.table(YEARLY, freeze=True, totals_first=True)
    page = builder.page("Yearly detail", (7, *[15] * 10), landscape=True)
    page.top("Yearly detail", "Fuel bills, the loan and the paybacks behind the yearly solar savings.", "run_banner")
    page.table(DETAIL, freeze=True)


def _workings(builder: Builder) -> None:
    page = builder.page("Workings", (30, *[21] * 5), one_page=False).top("Workings", "Nothing here needs changing.")
    page.heading("Present-worth factors")
    page.table(FACTORS)
    page.heading("Material properties at the last run")
    for name, (label, unit) in _PROPERTIES.items():
        page.line(label, None, f"used_{name}", unit, "0.000")
    page.new_printed_page()
    draw_irr_search(page, "irr", "year_cash_flow")
    builder.chart_data(PLOT)


def draw(builder: Builder) -> None:
    inputs_sheet(builder)
    climate_sheet(builder)
    _monthly_sheet(builder)
    draw_cost_sheet(builder)
    _year_sheets(builder)
    _sweep_sheet(builder)
    draw_studies(
        builder,
        BREAK_EVEN_OUTPUTS,
        "The collector area is held at the one appraised, unless a line says any area.",
        "Each year's sunshine also varies, independently of the others, so most of that averages out.",
    )
    checks_sheet(builder, _CHECKS)
    _workings(builder)
    lists_sheet(builder, [("fuel_emission_factors", "kg CO2 per GJ, by fuel", list(EMISSION_FACTORS.values()))])
    about_sheet(builder, _NOTES)
    flows = [(label, builder["plot_year"], builder[f"plot_{key}"])
             for label, key in (("As paid", "cash_flow"), ("At present worth", "present_worth"))]  # fmt: skip
    summary_sheet(
        builder,
        'site&". Irradiation: "&climate_basis&"; the Climate sheet gives its source."',
        _VERDICT,
        (
            ("life_cycle_savings", "investment", "payback_years", "simple_payback_years", "irr", "levelised_heat_cost",
             "levelised_fuel_cost"),
            ("area", "modules", "annual_solar_fraction", "break_even_fuel_price",
             "break_even_fuel_price_any_area", "chance_of_loss", "risk_p10"),
        ),
        (
            _savings_by_area(builder),
            charts.lines("Cumulative cash flow", ("Year", "0"), ("After loan and tax", "#,##0"), flows),
            _monthly_heat(builder),
            _fraction_by_area(builder),
        ),
    )  # fmt: skip


TABLES = (MONTHLY, YEARLY, DETAIL, SWEEP)
