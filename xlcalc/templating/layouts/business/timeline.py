"""Cash by the month: a full year in the order of the business's own, every month of the term, and the first twelve."""

from typing import Any

from xlcalc.appraisal.methods.business.inputs import MAX_MONTHS
from xlcalc.appraisal.methods.business.statements import NO_CASH
from xlcalc.arrays import MONTHS
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.layouts.business.capacity import opening_month
from xlcalc.templating.layouts.business.linking import without_formulas
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table

_YEAR, _PRINTED_YEARS = len(MONTHS), 5
_EARLIER = "[calendar.number]-payment_delay"
_OWN_RATES = "{year:factor_income_year:factor_income_sales}-{year:factor_cost_year:factor_cost_sales}"
_NET = "[receipts]-[variable_cost]-[overheads]+[own_lines]-[loan_payment]-[credit_interest]-[tax_and_replacement]"
_OUTLAY = "[variable_cost]+monthly_standing+[month]*own_month_cost+[fresh]*own_fresh_cost+[dried]*own_dried_cost"
_INCOME = "IF(is_priced=1,[sales],1)"


def _money(key: str, label: str, formula: str, first: str | None = None, **more: Any) -> Column:
    return Column(key, label, "¤", DASHED, formula, first, **more)


def first_month_where(test: str) -> str:
    """Return the formula for the first month of the term whose balance passes a test."""
    return f"{MAX_MONTHS + 1}-SUMPRODUCT(MAX((timeline_balance{test})*({MAX_MONTHS + 1}-timeline_number)))"


# fmt: off
CYCLE = Table("cycle", _YEAR, (
    Column("name", "Month", "", "General", "INDEX(month_name,[place])"),
    Column("place", "Month of the calendar", "", "0", f"MOD(opening_month+[calendar.number]-2,{_YEAR})+1"),
    # These five are what the user's own lines are counted by, in the order of their factors.
    Column("year", "Share of the year", "", "0.000", f"1/{_YEAR}"),
    Column("month", "A working month", "", "0;;", "IF(INDEX(month_processed,[place])>0,1,0)"),
    Column("fresh", "Fresh crop taken", "kg", DASHED, "INDEX(month_taken,[place])"),
    Column("dried", "Out of the dryer", "kg", DASHED, "INDEX(month_dried,[place])"),
    _money("sales", "Income, full year", "INDEX(month_sales,[place])"),
    _money("variable_cost", "Costs by the kg", "INDEX(month_variable_cost,[place])"),
    _money("sold", "Income so far", f"[sold-1]+{_INCOME}", _INCOME),
    _money("paid", "Costs so far", f"[paid-1]+{_OUTLAY}", _OUTLAY),
    _money("tied_up", "Not yet returned by sales",
           f"[paid]-IF(AND({_EARLIER}>1,MAX(cycle_sold)>0),MAX(cycle_paid)*INDEX(cycle_sold,MAX({_EARLIER}-1,1))"
           "/MAX(cycle_sold),0)"),
))
#: Past the term, the month's number and the balance repeat their last values unseen, as the chart needs.
TIMELINE = Table("timeline", MAX_MONTHS, (
    Column("month", "Month", "", "General", 'IF([year]>years,"",{month:cycle_name})'),
    Column("year", "Year", "", "0", values=tuple(index // _YEAR + 1 for index in range(MAX_MONTHS))),
    Column("number", "Month of the plan", "", "0", 'IF([month]="",[number-1],[number-1]+1)', "1"),
    _money("sales", "Sold", "{month:cycle_sales}*{year:factor_sold}"),
    _money("receipts", "Received", "IF([number]>payment_delay,INDEX(timeline_sales,[number]-payment_delay),0)"),
    _money("variable_cost", "Less: costs by the kg", "{month:cycle_variable_cost}*{year:factor_spent}"),
    _money("overheads", "Less: overheads", f"{{year:profit_overheads}}/{_YEAR}"),
    _money("own_lines", "Your own lines, net",
           f"IF(own_line_count=0,0,SUMPRODUCT(({_OWN_RATES})*{{month:cycle_year:cycle_sales}}))"),
    _money("loan_payment", "Less: loan payment",
           "IF(MOD([number],instalment_gap)=0,N(INDEX(repayment_payment,[number]/instalment_gap)),0)"),
    _money("credit_interest", "Less: interest on the credit line", "MAX(-[balance-1],0)*monthly_credit_rate", "0"),
    _money("tax_and_replacement", "Less: tax and replacements", "{year:profit_income_tax}+{year:cash_capital}",
           values=(*[0] * (_YEAR - 1), None) * (MAX_MONTHS // _YEAR)),
    _money("balance", "Cash, less any credit", f'IF([month]="",[balance-1],[balance-1]+{_NET})',
           f"working_capital_used+{_NET}", bold=True),
), source="timeline", guard="[month]")
FIRST_YEAR = Table("first", _YEAR, (
    Column("month", "Month", "", "General", "[timeline.month]"),
    *(_money(each.key, each.label, f"[timeline.{each.key}]", total="sum") for each in TIMELINE.columns[4:-1]),
    _money("net", "Net cash flow", _NET, total="sum"),
    _money("cash", "Cash at the month's end", "[timeline.balance]+[credit]", bold=True),
    _money("credit", "Owed on the credit line", "has_credit_line*MAX(-[timeline.balance],0)"),
    Column("short", "", "", "General", f'IF([cash]<{NO_CASH},"short","")'),
), source="first_year")
# fmt: on


def _cash_chart(builder: Builder, title: str, months: int) -> Any:
    whole = (builder[f"timeline_{key}"] for key in ("number", "balance"))
    number, balance = (area._replace(bottom=area.top + months - 1) for area in whole)
    cash = [("Cash", number, balance)]
    return charts.lines(title, ("Month of the plan", "0"), ("Cash, less any credit", "#,##0"), cash)


def cash_chart(builder: Builder) -> Any:
    return _cash_chart(builder, "Cash through the whole term", MAX_MONTHS)


def early_cash_chart(builder: Builder) -> Any:
    """An early shortage is too small to see beside the cash that piles up later."""
    return _cash_chart(builder, "Cash in the first two years", 2 * _YEAR)


def draw_timing(page: Page) -> None:
    """Draw the small figures that the months need."""
    page.heading("Timing and working capital, in the order of the business's own year")
    page.line("First month of trading", opening_month("calendar"), "opening_month")
    page.line("Months of work", "SUM(cycle_month)", "months_worked", "a year")
    page.line("Buyers pay after", 'IF(earns_by="sale",sales_delay,0)', "payment_delay", "months")
    owed = f"SUMPRODUCT((calendar_number>{_YEAR}-payment_delay)*cycle_sales)"
    page.line("Owed by buyers after a full year", owed, "annual_owed", "¤")
    unpaid = "IF(annual_crop_sales>0,annual_owed/annual_crop_sales,0)"
    page.line("Income unpaid at a year's end", unpaid, "unpaid_share", "", "0.0%")
    page.line("There is a credit line", 'IF(credit_line_rate="",0,1)', "has_credit_line", "", '"yes";;"no"')
    page.line("Its interest for a month", f"N(credit_line_rate)/{_YEAR}", "monthly_credit_rate", "", "0.000%")
    page.line("Least cash, less any credit", "MIN(timeline_balance)", "lowest_balance", "¤")
    page.row += 1
    page.table(CYCLE)


def draw_timeline(builder: Builder) -> None:
    """Give the timeline its place. Its formulas are linked once the statements have theirs."""
    columns = len(TIMELINE.columns)
    page = builder.page("Cash by month", (8, 6, 9, *[12.5] * (columns - 3)))
    unprinted = f'IF(years>{_PRINTED_YEARS}," The first {_PRINTED_YEARS} years are printed.","")'
    subtitle = f'="It opens with the working capital. The yearly statements are summed from these months."&{unprinted}'
    page.top("Cash by the month", subtitle, "run_banner").table(without_formulas(TIMELINE), freeze=True)
    months, balance = builder["timeline_month"], builder["timeline_balance"]
    page.highlight(months._replace(right=balance.right), f'$A{months.top}=""', style.UNSEEN)
    page.highlight(balance, f'AND($A{months.top}<>"",{balance.cells[0].address}<{NO_CASH})', style.BAD)
    page.row = months.top + _PRINTED_YEARS * _YEAR
    page.print_to_here()


def draw_first_year(builder: Builder) -> None:
    page = builder.page("First year", (9, *[13] * (len(FIRST_YEAR.columns) - 1)), landscape=True)
    page.top("The first year's cash, by the month", "It opens with the working capital.").hide()
    page.table(FIRST_YEAR, freeze=True)
