"""The sheets of the business plan, and the order in which they are drawn."""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.methods.business.sizes import SIZES_SHOWN
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import checks_sheet
from xlcalc.templating.input_sheets import inputs_sheet
from xlcalc.templating.layouts._fuel import lists_with_fuels
from xlcalc.templating.layouts._irr import draw_irr_search
from xlcalc.templating.layouts._studies import draw_studies
from xlcalc.templating.layouts.business import accounts, loan, timeline
from xlcalc.templating.layouts.business.capacity import MONTHLY, draw_capacity, draw_crops, draw_rating
from xlcalc.templating.layouts.business.checks import CHECKS
from xlcalc.templating.layouts.business.choosing import draw_choices, draw_lookups
from xlcalc.templating.layouts.business.equipment import draw_equipment
from xlcalc.templating.layouts.business.facts import draw_facts
from xlcalc.templating.layouts.business.figures import draw_figures, draw_money_workings
from xlcalc.templating.layouts.business.lines import draw_lines
from xlcalc.templating.layouts.business.linking import link
from xlcalc.templating.layouts.business.margins import draw_margins
from xlcalc.templating.layouts.business.prices import draw_prices
from xlcalc.templating.layouts.business.sizes import draw_sizes, size_chart
from xlcalc.templating.layouts.business.summary import draw_summary
from xlcalc.templating.layouts.business.sun import draw_sun
from xlcalc.templating.report_sheets import about_sheet
from xlcalc.templating.tables import Column, Table

TABLES = (MONTHLY, *accounts.YEARLY, timeline.FIRST_YEAR, timeline.TIMELINE, loan.REPAYMENTS)
_SIZES = Table(
    "size",
    SIZES_SHOWN,
    (
        Column("area", "Area", "m²", DECIMAL),
        Column("processed_mass", "Into the dryer", "kg a year"),
        Column("project_npv", "Net present value", "¤"),
    ),
)
_NOTES = (
    "Capacity: each month dries the least of the crop on offer, what the trays or the floor hold in the batches that "
    "fit, and, in a solar dryer, what that month's sun evaporates. A heater lifts that last limit. A crop is declined, "
    "and the heater left unlit, where it would lose money. What is turned away is not kept for a later month.",
    "A solar dryer's efficiency is the same in every month. One with no fan does worse in humid, cloudy weather than "
    "this shows, and nothing here checks the product's quality or that it has a buyer.",
    "Money: year 0 is the investment and the working capital. Cash is followed by the month, with tax and replacements "
    "in each year's last, and is discounted by the year. What buyers owe is not cash: money tied up counts as spent, "
    "and returns at the end with the salvage.",
    "Tax losses are carried forward without limit. No dividend is paid, and cash earns no interest. A credit line has "
    "no limit, so compare the most owed on it with what a lender will give.",
    "This workbook needs no run. The drop-downs look up their figures, and one that you type over wins; empty its cell "
    "to go back. A run adds the exact best size, the sensitivity and the risk.",
    "To follow a figure back to the inputs, unhide the sheet Figures first. Sun on the slope and Sizes hold those "
    "workings.",
)


def _workings(builder: Builder) -> None:
    page = builder.page("Workings", (34, *[16] * 10), one_page=False)
    page.top("Workings", "Nothing here needs changing.").hide()
    draw_rating(page)
    timeline.draw_timing(page)
    loan.draw_loan_workings(page)
    draw_money_workings(page)
    draw_irr_search(page, "project_irr", "return_project_cash_flow", "project_")
    draw_irr_search(page, "irr", "return_own_cash_flow")


def draw(builder: Builder) -> None:
    builder.unit_names = {"fuel": "fuel_per", "priced": "priced_kg", "costed": "costed_kg", "sales": "sales_money"}
    inputs = inputs_sheet(builder)
    draw_lines(builder)
    draw_choices(builder, inputs)
    draw_figures(builder)
    builder.chart_data(_SIZES)
    draw_capacity(builder, size_chart)
    timeline.draw_timeline(builder)
    accounts.draw_statements(builder)
    loan.draw_loan(builder)
    draw_studies(
        builder,
        BREAK_EVEN_OUTPUTS,
        "The dryer is held at the size appraised.",
        "What the dryer can do is always drawn from a range. A solar dryer's sunshine varies from year to year too.",
    )
    checks_sheet(builder, CHECKS)
    for draw_hidden in (draw_lookups, draw_sun, draw_sizes):
        draw_hidden(builder)
    for draw_hidden in (draw_crops, draw_margins, draw_prices, timeline.draw_first_year, draw_equipment, _workings):
        draw_hidden(builder)
    for table in (timeline.TIMELINE, *accounts.YEARLY):
        link(builder, table)
    lists_with_fuels(builder)
    about_sheet(builder, _NOTES)
    draw_facts(builder)
    draw_summary(builder)
