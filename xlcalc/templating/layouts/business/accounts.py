"""The business plan's yearly statements: years across, lines down."""

from typing import Any

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.choices import MAX_YEARS
from xlcalc.appraisal.methods.business.statements import NO_CASH
from xlcalc.arrays import MONTHS
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._loan import cover_columns
from xlcalc.templating.layouts._years import DASHED, PLOTTED_YEAR, YEAR, payback_point
from xlcalc.templating.layouts.business.linking import draw_statement
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table

_SAME_YEAR = Column("year", "Year", "", "0", "[profit.year]")
_INTEREST_BY = f'SUMIF(repayment_month,"<="&{len(MONTHS)}*{{}},repayment_interest)'


def _money(key: str, label: str, formula: str, first: str | None = None) -> Column:
    return Column(key, label, "¤", DASHED, formula, first)


def _total(key: str, label: str, formula: str, first: str | None = None) -> Column:
    return Column(key, label, "¤", DASHED, formula, first, bold=True)


def _of_months(key: str, label: str, column: str) -> Column:
    return _money(key, label, f"SUM({{months:timeline_{column}}})", "0")


def _years(name: str, *columns: Column) -> Table:
    return Table(name, MAX_YEARS + 1, columns, source="yearly", guard="[year]")


def _own(side: str) -> str:
    counts = {
        "month": "months_worked",
        "fresh": "SUM(month_taken)",
        "dried": "dried_mass",
        "sales": "annual_crop_sales",
    }
    return f"[factor.{side}_year]+" + "+".join(f"[factor.{side}_{basis}]*{count}" for basis, count in counts.items())


# fmt: off
PROFIT = _years(
    "profit",
    YEAR,
    Column("use", "Output, of a full year's", "", "0%;;", "[factor.use]"),
    _of_months("crop_sales", "Sales or fees", "sales"),
    _money("own_income", "Your own lines of income", _own("income")),
    _total("sales", "Income", "[crop_sales]+[own_income]"),
    _money("raw_cost", "Less: fresh crop", "annual_raw_cost*[factor.spent]"),
    _money("other_variable_cost", "Less: labour, packaging, fuel",
           "SUM({months:timeline_variable_cost})-[raw_cost]", "0"),
    _total("gross_margin", "Gross margin", "[sales]-[raw_cost]-[other_variable_cost]"),
    _money("overheads", "Less: overheads", "annual_overheads*[factor.prices]", "0"),
    _money("own_costs", "Less: your own lines of cost", _own("cost")),
    _total("operating_surplus", "Operating surplus", "[gross_margin]-[overheads]-[own_costs]"),
    _money("depreciation", "Less: depreciation",
           'IF(depreciation_rate="",[wear.straight_line],[sheet.fixed_assets-1]*IF([year]<years,depreciation_rate,1))',
           "0"),
    _total("operating_profit", "Profit before interest and tax", "[operating_surplus]-[depreciation]"),
    _money("interest", "Less: interest on the loan", "[debt.interest]"),
    _money("loan_fee", "Less: fee on the loan", "IF([year]=1,loan_fee_amount,0)"),
    _of_months("credit_interest", "Less: interest on the credit line", "credit_interest"),
    _total("profit_before_tax", "Profit before tax", "[operating_profit]-[interest]-[loan_fee]-[credit_interest]"),
    _money("income_tax", "Less: income tax", "income_tax*MAX([profit_before_tax]-[losses_carried-1],0)", "0"),
    _total("net_profit", "Net profit", "[profit_before_tax]-[income_tax]"),
    _money("losses_carried", "Tax loss carried forward", "MAX([losses_carried-1]-[profit_before_tax],0)", "0"),
)
CASH = _years(
    "cash",
    _SAME_YEAR,
    _money("available", "Operating surplus less tax", "[debt.available]"),
    _money("unpaid", "Less: more owed by buyers", "[profit.crop_sales]-SUM({months:timeline_receipts})", "0"),
    _total("operating", "Cash from operations", "[available]-[unpaid]"),
    _money("capital", "Less: equipment bought", "IF([year]<years,[wear.worn_out],0)", "investment"),
    _total("unfinanced", "Cash before finance", "[operating]-[capital]"),
    _money("funds", "Own funds, loan and grant", "0", "own_funds+loan_fee_amount+loan_amount+grant_amount"),
    _money("fee_paid", "Less: fee on the loan", "0", "loan_fee_amount"),
    _money("loan_payment", "Less: loan payments", "[debt.loan_payment]"),
    _money("drawn", "Drawn on the credit line, net", "[sheet.credit]-[sheet.credit-1]", "0"),
    _money("credit_interest", "Less: interest on the credit line", "[profit.credit_interest]"),
    _total("financing", "Cash from finance", "[funds]-[fee_paid]-[loan_payment]+[drawn]-[credit_interest]"),
    _money("opening", "Cash at the year's start", "[cash-1]", "0"),
    _money("net", "Net cash flow", "[unfinanced]+[financing]"),
    _total("cash", "Cash at the year's end", "[opening]+[net]"),
    _money("lowest", "Lowest in any month, less any credit", "MIN({months:timeline_balance})", "[cash]"),
    Column("short", "Cash is short at the end of", "", '"year "0', f'IF([cash]<{NO_CASH},[year],"")'),
    Column("stuck", "The credit line is not paid off in", "", '"year "0',
           f"IF(AND(has_credit_line=1,OR(MAX({{months:timeline_balance}})<{NO_CASH},"
           f'AND([year]=years,[sheet.receivables]-[sheet.credit]<{NO_CASH}))),[year],"")', '""'),
)
BALANCE = _years(
    "sheet",
    _SAME_YEAR,
    _money("fixed_assets", "Equipment, less grant and depreciation",
           "[fixed_assets-1]+[cash.capital]-[profit.depreciation]", "investment-grant_amount"),
    _money("prepaid", "Fee on the loan, paid ahead", "0", "loan_fee_amount"),
    _money("receivables", "Owed by buyers", "annual_owed*[factor.sold]"),
    _money("cash", "Cash", "{end:timeline_balance}+[credit]", "working_capital_used"),
    _total("assets", "Total assets", "[fixed_assets]+[prepaid]+[receivables]+[cash]"),
    _money("loan_balance", "Loan", "[debt.loan_balance]"),
    _money("credit", "Credit line", "has_credit_line*MAX(-{end:timeline_balance},0)", "0"),
    _total("liabilities", "Total liabilities", "[loan_balance]+[credit]"),
    _money("own_funds", "Own funds put in", "own_funds+loan_fee_amount"),
    _money("retained_profit", "Retained profit", "[retained_profit-1]+[profit.net_profit]", "0"),
    _total("equity", "Total equity", "[own_funds]+[retained_profit]"),
    _total("claims", "Liabilities and equity", "[liabilities]+[equity]"),
    Column("gap", "Out of balance by", "¤", '#,##0.00;#,##0.00;"–"',
           "ROUND(ABS([assets]-[claims])+ABS([cash]-[cash.cash]),4)"),
)
DEBT = _years(
    "debt",
    _SAME_YEAR,
    _money("opening", "Owed at the year's start", "[loan_balance-1]", "0"),
    _money("interest", "Interest", f"{_INTEREST_BY.format('[year]')}-{_INTEREST_BY.format('[year-1]')}", "0"),
    _money("principal", "Principal", "[loan_payment]-[interest]"),
    _total("loan_payment", "Loan payments", "SUM({months:timeline_loan_payment})", "0"),
    _money("loan_balance", "Owed at the year's end",
           "IF([year]*instalment_count<instalments_paid,[opening]-[principal],0)", "loan_amount"),
    _money("available", "Operating surplus less tax", "[profit.operating_surplus]-[profit.income_tax]"),
    _money("credit_interest", "Less: interest on the credit line", "[profit.credit_interest]"),
    _money("more_tied_up", "Less: more money tied up", "[return.tied_up]-[return.tied_up-1]", "0"),
    _total("for_loan", "Available for the loan", "[available]-[credit_interest]-[more_tied_up]"),
    *cover_columns("[for_loan]", "[loan_payment]"),
    Column("from_reserves", "Paid in part from cash in hand", "", '"year "0',
           'IF(AND([loan_payment]>0,[cash.unfinanced]<[loan_payment]),[year],"")'),
)
RETURNS = _years(
    "return",
    _SAME_YEAR,
    _money("benefits", "Income, and what is left at the end",
           "[profit.sales]+IF([year]=years,salvage_amount+[tied_up],0)", "0"),
    _money("costs", "Less: costs, equipment, money tied up",
           "[profit.sales]-[profit.operating_surplus]+[cash.capital]+[debt.more_tied_up]", "project_cost"),
    _total("project_cash_flow", "Project's cash flow", "[benefits]-[costs]"),
    _money("present_worth", "Its present worth", "[project_cash_flow]*[factor.discount]"),
    _money("finance", "Grant and loan, less all that they cost", "-[debt.loan_payment]-[profit.credit_interest]",
           "loan_amount+grant_amount-loan_fee_amount"),
    _money("tax", "Less: tax", "[profit.income_tax]+IF([year]=years,tax_on_salvage,0)"),
    _total("own_cash_flow", "Owners' cash flow", "[project_cash_flow]+[finance]-[tax]"),
    _money("tied_up", "Money tied up at the year's end",
           "MAX(working_capital_used*[factor.capital],[sheet.receivables])"),
    _money("so_far", "Income less costs, so far", "[so_far-1]+[profit.sales]-[costs]", "-[costs]"),
    payback_point("repaid", "Repaid at", "so_far"),
)
PLOT = Table("plot", MAX_YEARS, (
    Column("year", PLOTTED_YEAR.label, "", "0", PLOTTED_YEAR.formula, "1"),
    Column("available", "Available for the loan", "¤", DECIMAL, "INDEX(debt_for_loan,[year]+1)"),
    Column("loan_payment", "Loan payments", "¤", DECIMAL, "INDEX(debt_loan_payment,[year]+1)"),
))
# fmt: on
YEARLY = (PROFIT, CASH, BALANCE, RETURNS, DEBT)
#: The last year that a page has room for.
PRINTED_YEARS = 10
STATEMENT_WIDTHS = (38, *[10.5] * (MAX_YEARS + 1))
_STATEMENTS = {"Profit and loss": PROFIT, "Cash flow": CASH, "Balance sheet": BALANCE, "Returns": RETURNS}


def cover_chart(builder: Builder) -> Any:
    series = [(each.label, builder["plot_year"], builder[f"plot_{each.key}"]) for each in PLOT.columns[1:]]
    title = "What there is to pay the loan with"
    return charts.lines(title, ("Year", "0"), ("In the year", "#,##0"), series, dots=True)


def in_money(words: str) -> str:
    """Return a statement's subtitle, which gives its currency and says if some years are not printed."""
    unprinted = f'IF(years>{PRINTED_YEARS}," To print the years after {PRINTED_YEARS}, widen the print area.","")'
    return f'=IF(currency="","Amounts","In "&currency)&", {words}"&{unprinted}'


def draw_yearly(page: Page, title: str, table: Table) -> None:
    """Give a statement its place. Its formulas are linked once the timeline has its own."""
    draw_statement(page, title, table)
    tests = {"short": '<>""', "stuck": '<>""', "cash": f"<{NO_CASH}", "lowest": f"<{NO_CASH}"}
    for key, test in tests.items():
        if area := page.canvas.areas.get(f"{table.name}_{key}"):
            page.highlight(area, area.cells[0].address + test, style.BAD)


def draw_statements(builder: Builder) -> None:
    page = builder.page("Statements", STATEMENT_WIDTHS)
    subtitle = in_money("at each year's own prices. Cash below zero is an overdraft that has not been arranged.")
    page.top("Statements", subtitle, "run_banner")
    for title, table in _STATEMENTS.items():
        draw_yearly(page, title, table)
        page.row += 1
    page.print_to_here(2 + PRINTED_YEARS)
    builder.chart_data(PLOT)
