"""The sheets of the life-cycle workbook, and the order in which they are drawn."""

from typing import Any

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.lifecycle import METHOD
from xlcalc.appraisal.methods.lifecycle.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check, agreement, checks_sheet
from xlcalc.templating.input_sheets import climate_sheet, inputs_sheet
from xlcalc.templating.layouts._fuel import lists_with_fuels
from xlcalc.templating.layouts._irr import draw_irr_search
from xlcalc.templating.layouts._loan import GRACE_CHECK, draw_cover, draw_means_of_finance
from xlcalc.templating.layouts._studies import draw_studies
from xlcalc.templating.layouts._years import present_worth_formula
from xlcalc.templating.layouts.lifecycle.cost_sheet import draw_cost_sheet
from xlcalc.templating.layouts.lifecycle.facts import draw_facts
from xlcalc.templating.layouts.lifecycle.tables import (
    DETAIL,
    FACTORS,
    LENDER,
    MONTHLY,
    PLOT,
    SWEEP,
    SWEEP_RANKED,
    WORKING_DAY,
    YEARLY,
)
from xlcalc.templating.page import FIRST_ROW
from xlcalc.templating.report_sheets import about_sheet
from xlcalc.templating.summary_sheet import summary_sheet

_AREA, _MONTH = ("Collector area (m²)", "#,##0"), ("Month", "General")
_CHECKS = (
    GRACE_CHECK,
    Check("Each fuel is one that is sold in the unit chosen, or has its net heat typed",
           'AND(fuel_energy_used>0,OR(backup_fuel_price="",backup_energy_used>0))', True),
    Check("The means of finance add up to the investment", agreement("investment", "finance_total")),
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
    Check("With spoilage avoided or a better price, the price of sun-dried crop is filled in",
          "OR(crop_price>0,spoilage_avoided+price_premium=0)", True),
    Check("With a carbon price, a fuel is chosen or its emission factor typed",
          "OR(carbon_price=0,ISNUMBER(co2_avoided))", True),
    Check("With a fan power, the electricity price is filled in",
          "OR(fan_power=0,electricity_price+grid_emission_factor>0)", True),
)  # fmt: skip
_NOTES = (
    "Load: with dryer, the air that carries each month's water in its working hours is heated to the drying "
    "temperature, and cools adiabatically in the crop. With process air the flow is given. A known heat or fuel use "
    "replaces either. The published latent and air models give a month's heat with no regard to the hours.",
    "Supply: each month is split into five kinds of day, from dull to clear, and each is followed from sunrise to "
    "sunset under an isotropic sky. Solar heat counts only while the dryer works and needs it; a damper spills the "
    "rest. The published models count all of it up to the month's load, and so are an upper bound. There is no "
    "storage.",
    "Air side: the area, the rows and the flow through them are chosen together, within the limits on Inputs. The "
    "pressure drop is the array's own; ducts and the crop add to it.",
    "Money: year 0 is the down payment. Later amounts fall at the end of each year, and inflate from year 2, or "
    "from year 1 if the prices are today's. The last year adds the salvage and repays any open loan. Tax losses are "
    "taken to be usable in the year that they arise.",
    "The default prices and rates are those of the published case, in naira of its day. Replace them with your own.",
)
_PROPERTIES = {
    "refractive_index": ("Cover: refractive index", ""),
    "extinction": ("Cover: extinction", "1/m"),
    "cover_emittance": ("Cover: emittance", ""),
    "infrared_transmittance": ("Cover: long-wave transmittance", ""),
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


def _working_day(builder: Builder) -> Any:
    series = [
        (label, builder[f"day_{key}"])
        for label, key in (
            ("Load: solar heat used", "solar"),
            ("Load: backup fuel", "backup"),
            ("Heat spilled", "spilled"),
        )
    ]
    return charts.bars("A mean working day", ("Hour, solar time", "0"), ("kW", "General"), builder["day_hour"], series,
                       stacked=True, colours=(style.AMBER, style.NAVY, "C9CFD6"), gap=15)  # fmt: skip


def _monthly_sheet(builder: Builder) -> None:
    page = builder.page("Monthly load", (9, *[11.5] * 13, 15), landscape=True)
    given = (
        'IF(COUNT(monthly_load,annual_fuel)>0," The heat load was given, and does not follow from the crop shown.","")'
    )
    known = 'IF(solar_fraction="",""," The solar fraction was given, and is applied to every month.")'
    subtitle = f'="Green italics are from the last run."&{given}&{known}'
    page.top("Monthly load and solar heat", subtitle, "run_banner")
    page.table(MONTHLY, freeze=True)
    flags = builder["month_flag"]
    page.highlight(flags, f'{flags.cells[0].address}="temper the air"', style.BAD)
    page.row += 1
    builder.chart_data(WORKING_DAY)
    series = ("Horizontal", builder["month_irradiation"]), ("On the collector", builder["month_tilted_irradiation"])
    radiation = charts.bars(
        "Monthly radiation on the collector", _MONTH, ("MJ/m² a day", "0"), builder["month_name"], series
    )
    page.chart(radiation, 1, 5, 19, advance=False)
    page.chart(_monthly_heat(builder), 6, 10, 19, advance=False)
    page.chart(_working_day(builder), 11, 15, 19)


def _sweep_sheet(builder: Builder) -> None:
    page = builder.page("Area sweep", (9, 11, 7, 9, 11, 9, 13, 9, 14, 14, 15, 15, 3, 38, 18, 11), landscape=True)
    page.top("Area sweep", "Each area has the rows and the flow that suited it at the last run.", "run_banner")
    page.table(SWEEP, freeze=True)
    builder.chart_data(SWEEP_RANKED)
    savings = builder["sweep_life_cycle_savings"]
    page.highlight(savings._replace(left=1), f"${savings.cells[0].address}=MAX(ranked_savings)", style.GOOD)
    page.row = savings.top
    best = "INDEX(sweep_area,MATCH(MAX(ranked_savings),ranked_savings,0))"
    page.line("Best of these rows, at today's inputs", best, "sweep_best_area", "m²", DECIMAL, column=14)
    for output in (METHOD.output["best_area"], METHOD.output["stopping_rule_area"]):
        page.line(output.label, None, output.name, output.unit, output.number_format, column=14)
    page.row += 1
    page.chart(_savings_by_area(builder), 14, 16, 16)
    page.chart(_fraction_by_area(builder), 14, 16, 16)
    page.hide()


def _lender_sheets(builder: Builder) -> None:
    page = builder.page("For the lender", (36, *[14] * 8, 9, 11))
    page.top("For the lender", "Formulas throughout.", "run_banner")
    page.heading("The project, before any grant, loan or income tax")
    benefits = present_worth_formula("lender_benefits") + "+salvage_amount/(1+discount_rate)^years"
    page.line("Present worth of benefits and salvage", benefits, "benefits_worth", "¤")
    page.line(
        "That of investment and running costs",
        present_worth_formula("lender_costs") + "+investment",
        "costs_worth",
        "¤",
    )
    page.result("project_npv", "benefits_worth-costs_worth", bold=True)
    page.result("benefit_cost_ratio", 'IF(costs_worth=0,"none",benefits_worth/costs_worth)')
    page.result("project_irr", "project_irr_found")
    page.result("project_irr_roots", None, "At the last run.")
    draw_means_of_finance(page, "investment")
    page.heading("Debt cover")
    draw_cover(page, "lender", "lender_available", "lender_loan_payment")
    page.heading("Operating surplus and debt cover. A tax below zero is a saving on other income")
    page.table(LENDER)
    page.highlight(builder["lender_short"], f'{builder["lender_short"].cells[0].address}<>""', style.BAD)
    page.row = FIRST_ROW + 1
    series = [
        (label, builder["plot_year"], builder[f"plot_{key}"])
        for label, key in (("Surplus after tax", "available"), ("Interest and principal", "loan_payment"))
    ]
    chart = charts.lines("What there is to pay the loan with", ("Year", "0"), ("In the year", "#,##0"), series)
    page.chart(chart, 7, 11, 17)


def _year_sheets(builder: Builder) -> None:
    page = builder.page("Yearly solar savings", (6, *[13] * 12))
    page.top("Yearly solar savings", "Formulas throughout. Year 0 is the down payment.", "run_banner")
    page.table(YEARLY, freeze=True, totals_first=True)
    page = builder.page("Yearly detail", (7, *[15] * 11), landscape=True)
    page.top("Yearly detail", "Fuel bills, the loan and the paybacks behind the yearly solar savings.", "run_banner")
    page.table(DETAIL, freeze=True)
    page.hide()


def _workings(builder: Builder) -> None:
    page = builder.page("Workings", (30, *[21] * 5), one_page=False).top("Workings", "Nothing here needs changing.")
    page.heading("Present-worth factors")
    page.table(FACTORS)
    page.heading("Material properties at the last run")
    for name, (label, unit) in _PROPERTIES.items():
        page.line(label, None, f"used_{name}", unit, "0.000")
    page.new_printed_page()
    draw_irr_search(page, "irr", "year_cash_flow")
    page.new_printed_page()
    draw_irr_search(page, "project_irr", "lender_project_cash_flow", "project_")
    page.hide()


def draw(builder: Builder) -> None:
    builder.unit_names = {"fuel": "fuel_unit", "backup_fuel": "backup_unit_used"}
    inputs_sheet(builder)
    climate_sheet(builder)
    _monthly_sheet(builder)
    draw_cost_sheet(builder)
    _year_sheets(builder)
    builder.chart_data(PLOT)
    _lender_sheets(builder)
    _sweep_sheet(builder)
    draw_studies(
        builder,
        BREAK_EVEN_OUTPUTS,
        "The array is held as appraised, unless a line says any area.",
        "Each year's sunshine also varies, independently of the others, so most of that averages out.",
    )
    checks_sheet(
        builder,
        _CHECKS,
        dict.fromkeys(("fuel_type", "fuel_unit", "fuel_energy", "furnace_efficiency"), 'annual_fuel<>""'),
    )
    _workings(builder)
    lists_with_fuels(builder)
    about_sheet(builder, _NOTES)
    draw_facts(builder)
    flows = [(label, builder["plot_year"], builder[f"plot_{key}"])
             for label, key in (("As paid", "cash_flow"), ("At present worth", "present_worth"))]  # fmt: skip
    summary_sheet(
        builder,
        'site&". Irradiation: "&climate_basis&"; the Climate sheet gives its source."',
        (
            ("investment", "project_npv", "project_irr", "life_cycle_savings", "irr", "simple_payback_years",
             "benefit_cost_ratio", "min_dscr", "chance_of_loss"),
            ("area", "layout", "annual_solar_fraction", "dryer_air_flow", "pressure_drop", "fuel_saved",
             "levelised_heat_cost", "levelised_fuel_cost", "break_even_fuel_price"),
        ),
        (
            _savings_by_area(builder),
            charts.lines("Cumulative cash flow", ("Year", "0"), ("After loan and tax", "#,##0"), flows),
            _monthly_heat(builder),
            _working_day(builder),
        ),
    )  # fmt: skip


TABLES = (MONTHLY, YEARLY, DETAIL, LENDER, SWEEP)
