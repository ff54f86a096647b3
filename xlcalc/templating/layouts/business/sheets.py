"""The sheets of the business plan, and the order in which they are drawn."""

from typing import Any

from xlcalc.appraisal.core.method import DECIMAL, UNIT_PRICE
from xlcalc.appraisal.methods.business.calculation import NO_CASH, SIZES_SHOWN
from xlcalc.appraisal.methods.business.inputs import BILL, CROP_PREFIXES
from xlcalc.appraisal.methods.business.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check, agreement, checks_sheet
from xlcalc.templating.input_sheets import climate_sheet, input_table, inputs_sheet
from xlcalc.templating.layouts._bill import bill_check, cost_column
from xlcalc.templating.layouts._fuel import lists_with_fuels
from xlcalc.templating.layouts._irr import draw_irr_search
from xlcalc.templating.layouts._loan import GRACE_CHECK, cover_verdict
from xlcalc.templating.layouts._studies import draw_studies
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.layouts.business import accounts
from xlcalc.templating.layouts.business.capacity import MONTHLY, capacity_chart, draw_capacity, draw_crops, draw_rating
from xlcalc.templating.layouts.business.figures import draw_figures, draw_timing
from xlcalc.templating.page import Page
from xlcalc.templating.report_sheets import (
    about_sheet,
    money_words,
    percent_words,
    simple_payback_verdict,
    summary_sheet,
)
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

_SIZES = Table(
    "size",
    SIZES_SHOWN,
    (
        Column("area", "Area", "m²", DECIMAL),
        Column("processed_mass", "Into the dryer", "kg a year"),
        Column("project_npv", "Net present value", "¤"),
    ),
)
_VERDICT = {
    "opening": 'IF(project_npv>0,"It pays.",IF(AND(dryer_area="",input_changes=0),"It does not pay at any size.",'
    '"It does not pay."))',
    "size": '"At "&site&", "&FIXED(area,IF(area<1,2,1))&" m² of "&dryer_type&" dryer turns "'
    '&FIXED(processed_mass,0)&" kg a year into "&FIXED(dried_mass,0)&" kg."',
    "cost": f'"It costs "&{money_words("project_cost")}&" with its working capital,"',
    "worth": f'IF(project_npv>0,"and gains ","and loses ")&{money_words("ABS(project_npv)")}'
    '&" over "&years&IF(years=1," year"," years")&", at present worth."',
    "payback": simple_payback_verdict(),
    "whole_payback": 'IF(ISNUMBER(simple_payback_years),"With working capital and ramp-up, it is "&'
    'IF(ISNUMBER(payback_years),FIXED(payback_years,1),"not repaid in the term")&".","")',
    **cover_verdict("debt"),
    "covered": 'IF(AND(ISNUMBER(min_dscr),COUNT(debt_short)=0),"The loan is covered at least "&FIXED(min_dscr,2,TRUE)'
    '&" times.","")',
    "cash": 'IF(COUNTIF(first_short,"short")>0,"Cash runs out in "&INDEX(first_month,MATCH("short",first_short,0))'
    '&" of year 1,",IF(COUNT(cash_short)>0,"Cash runs out in year "&MIN(cash_short)&".",""))',
    "overdraft": f'IF(COUNTIF(first_short,"short")>0,"and is "&{money_words("-lowest_cash")}&" short at the '
    f'worst.","")',
    "resize": 'IF(AND(dryer_area="",input_changes>0),"The size is that of the last run.","")',
}


def _crop_checks(prefix: str) -> tuple[Check, Check]:
    crop, unused = prefix[:-1] or "main", f"COUNT({prefix}wet_mass)=0"
    dries = f"AND(COUNT({prefix}initial_moisture,{prefix}final_moisture)=2,{prefix}water_share>0.000000001)"
    prices = (
        f'IF(earns_by="sale",COUNT({prefix}raw_price,{prefix}product_price)=2,'
        f'IF(earns_by="fee",ISNUMBER({prefix}drying_fee),{prefix}price_used>0))'
    )
    return (
        Check(f"The {crop} crop ends drier than it starts", f"OR({unused},{dries})", True),
        Check(f"The {crop} crop has its prices", f"OR({unused},{prices})", True),
    )


_SCALE = "MAX(project_cost,MAX(sheet_assets),-MIN(sheet_assets),annual_sales)"
_CHECKS = (
    Check("The balance sheet balances in every year", agreement("0", "MAX(sheet_gap)", _SCALE)),
    Check("The first year's months add up to its cash flow", agreement("INDEX(cash_cash,2)", "INDEX(first_cash,12)",
                                                                       _SCALE)),
    Check("The means of finance add up to the cost", agreement("project_cost", "own_funds+loan_amount+grant_amount")),
    Check("The principal repaid is the loan", agreement("loan_amount", "SUM(debt_principal)")),
    Check("No more is dried than is on offer", "SUM(month_taken)<=SUM(month_offered)*(1+check_tolerance)"),
    GRACE_CHECK,
    bill_check(),
    Check("The bill is no longer than the plan can take", f"ROWS(item_name)={BILL.capacity}", True),
    Check("A supplier's figure is whole, and has an area",
          'OR(COUNTA(batch_mass,batch_days,batch_month)=0,AND(COUNTA(batch_mass,batch_days,batch_month)=3,'
          "COUNT(unit_area,dryer_area)>0))", True),
    Check("A backup heater's fuel has a price and a heat",
          'OR(backup_heater="no",AND(ISNUMBER(fuel_price),fuel_energy_used>0))', True),
    Check("What is sold has a cost of packaging, or 0", 'OR(earns_by<>"sale",ISNUMBER(packaging_cost))', True),
    *(check for prefix in CROP_PREFIXES for check in _crop_checks(prefix)),
)  # fmt: skip
_NOTES = (
    "Capacity: each month dries the least of the crop on offer, what that month's sun evaporates at the drying "
    "efficiency, and what the trays hold in the batches that fit. A supplier's figure sets the efficiency and the load "
    "instead. A backup heater lifts the sun's limit. Crop that is turned away is not kept for a later month.",
    "The efficiency is the same in every month. A dryer with no fan does worse in humid, cloudy weather than this "
    "shows, and nothing here checks the product's quality or that it has a buyer.",
    "Money: year 0 is the investment and the working capital. Later amounts fall at each year's end, and inflate from "
    "year 2. Each item is bought again when its life ends, out of the business's cash. The salvage and the working "
    "capital count at the end of the plan.",
    "The loan's interest is on each year's opening balance, which overstates it a little if instalments are more "
    "frequent. Tax losses are carried forward without limit. No dividend is paid, and cash earns no interest.",
)
_STATEMENTS = (
    ("Profit and loss", accounts.PROFIT, "At each year's own prices."),
    ("Loan schedule", accounts.DEBT, "Debt cover is the operating surplus less tax, over the payment."),
    ("Cash flow", accounts.CASH, "Year 0's cash is the working capital. No dividend is paid."),
    ("Balance sheet", accounts.BALANCE, "At each year's end. Cash below zero is an overdraft that has not been "
    "arranged."),
    ("Returns", accounts.RETURNS, "The flows behind the net present values and the rates of return."),
)  # fmt: skip


def _bill_sheet(builder: Builder) -> None:
    page = builder.page("Bill of equipment", (36, 12, 14, 15, 14, 20, 16))
    subtitle = "Optional. List what has a life of its own, such as film or trays. It is added to the costs on Inputs."
    page.top(BILL.title, subtitle, "run_banner")
    header = page.row
    input_table(page, BILL)
    lines = enumerate(builder["item_name"].cells, 2)
    cost_column(page, header, 7, (f'=IF({cell.address}="","",INDEX(asset_cost,{place}))' for place, cell in lines))


def _cash_chart(builder: Builder) -> Any:
    cash = [("Cash", builder["first_cash"])]
    return charts.bars("Cash in year 1", ("Month", "General"), ("At the month's end", "#,##0"),
                       builder["first_month"], cash, colours=(style.TEAL,))  # fmt: skip


def _cover_chart(builder: Builder) -> Any:
    labels = {"available": "Operating surplus less tax", "loan_payment": "Loan payment"}
    series = [(label, builder["plot_year"], builder[f"plot_{key}"]) for key, label in labels.items()]
    return charts.lines(
        "What there is to pay the loan with", ("Year", "0"), ("In the year", "#,##0"), series, dots=True
    )


def _statements(builder: Builder) -> None:
    page = builder.page("First year", (9, *[16] * 7, 8), landscape=True)
    page.top("The first year's cash, by the month", "It opens with the working capital.", "run_banner")
    page.table(accounts.FIRST_YEAR, freeze=True)
    page.highlight(builder["first_cash"], f'{builder["first_short"].cells[0].address}="short"', style.BAD)
    page.row += 1
    page.chart(_cash_chart(builder), 1, 9, 18)
    for title, table, subtitle in _STATEMENTS:
        page = builder.page(title, (7, *[15] * (len(table.columns) - 1)), landscape=len(table.columns) > 8)
        page.top(title, subtitle, "run_banner").table(table, freeze=True)
        for key, test in (("short", '<>""'), ("cash", f"<{NO_CASH}")):
            if area := builder.areas.get(f"{table.name}_{key}"):
                page.highlight(area, area.cells[0].address + test, style.BAD)
    builder.chart_data(accounts.PLOT)


def _equipment_sheet(builder: Builder) -> None:
    page = builder.page("Equipment by year", (14, *[12.5] * (1 + accounts.ASSETS.rows)), landscape=True, one_page=False)
    page.top("Equipment by year", "Each item is bought again at the end of its life.")
    page.table(accounts.ASSETS)
    page.row += 1
    page.table(accounts.INDEX)
    page.new_printed_page()
    page.table(accounts.WEAR)
    for line, cost in enumerate(builder["asset_cost"].cells):
        unused = builder[f"index_item_{line}"]._replace(top=cost.row - 1)
        page.highlight(unused, f"{Area.spanning(cost, cost).address}=0", style.UNSEEN)


def _workings(builder: Builder) -> None:
    page = builder.page("Workings", (34, *[19] * 4), one_page=False).top("Workings", "Nothing here needs changing.")
    draw_rating(page)
    page.heading("Timing and working capital, in the order of the business's own year")
    draw_timing(page)
    page.row += 1
    page.table(accounts.CYCLE)
    for name, flows, prefix in (
        ("project_irr", "return_project_cash_flow", "project_"),
        ("irr", "return_own_cash_flow", ""),
    ):
        page.new_printed_page()
        draw_irr_search(page, name, flows, prefix)


def _for_the_committee(page: Page) -> None:
    """Draw the cost, the means of finance and the main assumptions, in two columns."""

    def share(name: str) -> str:
        return f'IF(project_cost>0," ("&{percent_words(f"{name}/project_cost")}&")","")'

    which = 'IF(COUNT(second_wet_mass,third_wet_mass)>0,", main crop","")'
    price = f'=IF(earns_by="sale","Selling price",IF(earns_by="fee","Drying fee","Gain over open sun"))&{which}'
    grace = 'IF(grace_years>0,", "&grace_years&" of grace","")'
    loan = f'="Loan"&IF(loan_amount>0," at "&FIXED(100*loan_rate,1)&"%, "&loan_years&" years"&{grace},"")'
    blocks = (
        ("Cost and means of finance", (
            ("Dryer and equipment", "investment", "¤", DASHED),
            ("Working capital", "working_capital_used", "¤", DASHED),
            ("Cost of the project", "project_cost", "¤", DASHED),
            (f'="Own funds"&{share("own_funds")}', "own_funds", "¤", DASHED),
            (loan, "loan_amount", "¤", DASHED),
            (f'="Grant"&{share("grant_amount")}', "grant_amount", "¤", DASHED),
        )),
        ("A full year, at year 1's prices", (
            (price, "price_used", "¤ per kg {priced}", UNIT_PRICE),
            (f'="Price of fresh crop"&{which}', 'IF(earns_by="sale",raw_price,"not bought")', "¤ per kg", UNIT_PRICE),
            ("Income", "annual_sales", "¤", DASHED),
            ("Running costs", "annual_sales-operating_surplus", "¤", DASHED),
            ("Operating surplus", "operating_surplus", "¤", DASHED),
            ("Net income, before interest and tax", "net_income", "¤", DASHED),
        )),
    )  # fmt: skip
    top = page.row
    for column, (title, lines) in zip((1, 4), blocks, strict=True):
        page.row = top
        page.heading(title, column, 3)
        for label, formula, unit, number_format in lines:
            shown, bold = f'IF(run_banner<>"","",{formula})', formula in ("project_cost", "operating_surplus")
            page.line(label, shown, None, unit, number_format, column=column, bold=bold)


def draw(builder: Builder) -> None:
    builder.unit_names = {"fuel": "fuel_unit", "priced": "priced_kg"}
    inputs_sheet(builder)
    _bill_sheet(builder)
    climate_sheet(builder)
    draw_figures(builder)
    builder.chart_data(_SIZES)
    draw_capacity(builder)
    draw_crops(builder)
    _statements(builder)
    draw_studies(
        builder,
        BREAK_EVEN_OUTPUTS,
        "The dryer is held at the size appraised.",
        "What the dryer can do is always drawn from a range, and each year's sunshine varies too.",
    )
    checks_sheet(builder, _CHECKS)
    _equipment_sheet(builder)
    _workings(builder)
    lists_with_fuels(builder)
    about_sheet(builder, _NOTES)
    named = "&".join(f'IF({prefix}crop="","",", "&{prefix}crop)' for prefix in CROP_PREFIXES)
    crops = builder.sentence("crops_named", "The crops", named)
    summary_sheet(
        builder,
        f'IF(applicant="","",applicant&", ")&site&". "&IF(crop="","","Crops: "&MID({crops},3,200)&". ")&years&" '
        f'years, discounted at "'
        '&FIXED(100*discount_rate,1)&"%."',
        _VERDICT,
        (
            ("project_npv", "project_irr", "benefit_cost_ratio", "simple_payback_years", "payback_years", "min_dscr",
             "average_dscr",
             "lowest_cash", "chance_of_loss"),
            ("area", "efficiency", "processed_mass", "dried_mass", "turned_away_share", "break_even_mass",
             "cost_per_kg", "break_even_price", "risk_p10"),
        ),
        (capacity_chart(builder), _cash_chart(builder), _cover_chart(builder)),
        verdict_lines=7.5,
        chart_rows=14,
        draw_more=_for_the_committee,
    )  # fmt: skip


TABLES = (
    MONTHLY,
    accounts.PROFIT,
    accounts.DEBT,
    accounts.CASH,
    accounts.BALANCE,
    accounts.RETURNS,
    accounts.FIRST_YEAR,
)
