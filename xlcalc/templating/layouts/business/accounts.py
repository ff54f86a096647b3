"""The business plan's statements, as tables of formulas."""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.calculation import NO_CASH
from xlcalc.appraisal.methods.business.inputs import BILL, MAX_YEARS
from xlcalc.arrays import MONTHS
from xlcalc.templating.layouts._loan import cover_columns, payment_formula
from xlcalc.templating.layouts._years import DASHED, PLOTTED_YEAR, YEAR, payback_point
from xlcalc.templating.tables import Column, Table

_SAME_YEAR = Column("year", "Year", "", "0", "[profit.year]")


def _money(key: str, label: str, formula: str, first: str | None = None, *, bold: bool = False) -> Column:
    return Column(key, label, "¤", DASHED, formula, first, bold=bold)


def _years(name: str, *columns: Column) -> Table:
    return Table(name, MAX_YEARS + 1, columns, source="yearly", guard="[year]")


def _with_output(amount: str) -> str:
    return f"{amount}*[use]*[index.prices]"


_ITEMS = range(BILL.capacity + 1)
#: The year in which each item in use was bought, across one row.
_BOUGHT = f"[index.item_{_ITEMS[0]}]:[index.item_{_ITEMS[-1]}]"


def _at_cost(share: str, of_the_first: str = "1") -> str:
    """Return the sum of a share of what each item in use cost when it was bought."""
    return f"SUMPRODUCT(asset_cost*{share}*(({_BOUGHT}=0)*{of_the_first}+({_BOUGHT}>0)*(1+inflation)^({_BOUGHT}-1)))"


_COUNT = 'IF(INDEX(item_basis,[line])="m²",area,IF(INDEX(item_basis,[line])="unit",area/unit_area,1))'

# fmt: off
ASSETS = Table("asset", BILL.capacity + 1, (
    Column("name", "Item", "", "General", 'INDEX(item_name,[line])&""', '"Costs on Inputs"'),
    Column("line", "Line of the bill", "", "0;;", values=tuple(_ITEMS)),
    Column("cost", "Cost", "¤", DASHED,
           f"N(INDEX(item_quantity,[line]))*N(INDEX(item_price,[line]))*{_COUNT}*price_factor",
           '(area_cost*area+fixed_cost+IF(backup_heater="yes",heater_cost,0))*price_factor'),
    Column("life", "Life", "years", "0", 'IF(INDEX(item_life,[line])="",dryer_life,INDEX(item_life,[line]))',
           "dryer_life"),
), across=True)
INDEX = _years(
    "index",
    _SAME_YEAR,
    Column("prices", "Price index", "", "0.0000", "(1+inflation)^([year]-1)", "1"),
    *(Column(f"item_{line}", f"Line {line}" if line else "Costs on Inputs", "bought in year", "0",
             f"INT(MAX([year]-1,0)/INDEX(asset_life,{line + 1}))*INDEX(asset_life,{line + 1})") for line in _ITEMS),
)
WEAR = _years(
    "wear",
    _SAME_YEAR,
    _money("straight_line", "Straight-line depreciation", _at_cost("(1/asset_life)", "not_granted"), "0"),
    _money("worn_out", "Worn out, at that year's price",
           f"[index.prices]*SUMPRODUCT(asset_cost*([year]-{_BOUGHT}=asset_life))"),
    _money("life_left", "Worth of the life left", _at_cost(f"(1-([year]-{_BOUGHT})/asset_life)")),
)
PROFIT = _years(
    "profit",
    YEAR,
    Column("use", "Output", "of a full year's", "0%;;", "IF([year]=1,first_year_use,IF([year]=2,second_year_use,1))",
           "0"),
    _money("sales", "Income", _with_output("annual_sales")),
    _money("raw_cost", "Less: fresh crop", _with_output("annual_raw_cost")),
    _money("other_variable_cost", "Less: labour, packaging, fuel", _with_output("annual_handling")),
    _money("overheads", "Less: overheads", "annual_overheads*[index.prices]", "0"),
    _money("operating_surplus", "Operating surplus", "[sales]-[raw_cost]-[other_variable_cost]-[overheads]", bold=True),
    _money("depreciation", "Less: depreciation",
           'IF(depreciation_rate="",[wear.straight_line],[sheet.fixed_assets-1]*IF([year]<years,depreciation_rate,1))',
           "0"),
    _money("interest", "Less: interest", "[debt.interest]"),
    _money("profit_before_tax", "Profit before tax", "[operating_surplus]-[depreciation]-[interest]", bold=True),
    _money("income_tax", "Less: income tax", "income_tax*MAX([profit_before_tax]-[losses_carried-1],0)", "0"),
    _money("net_profit", "Net profit", "[profit_before_tax]-[income_tax]", bold=True),
    _money("losses_carried", "Tax loss carried forward", "MAX([losses_carried-1]-[profit_before_tax],0)", "0"),
)
DEBT = _years(
    "debt",
    _SAME_YEAR,
    _money("opening", "Opening balance", "[loan_balance-1]", "0"),
    _money("interest", "Interest", "[opening]*loan_rate"),
    _money("principal", "Principal", "[loan_payment]-[interest]"),
    _money("loan_payment", "Payment", payment_formula("[opening]", "[interest]"), "0", bold=True),
    _money("loan_balance", "Closing balance", "IF([year]<MIN(loan_years,years),[opening]-[principal],0)",
           "loan_amount"),
    _money("available", "Operating surplus less tax", "[profit.operating_surplus]-[profit.income_tax]"),
    *cover_columns("[available]", "[loan_payment]"),
)
CASH = _years(
    "cash",
    _SAME_YEAR,
    _money("funds", "Own funds, loan and grant", "0", "own_funds+loan_amount+grant_amount"),
    _money("available", "Operating surplus less tax", "[debt.available]"),
    _money("unpaid", "Less: more owed by buyers", "[sheet.receivables]-[sheet.receivables-1]", "0"),
    _money("capital", "Less: equipment bought",
           "IF([year]<years,[wear.worn_out],0)",
           "investment"),
    _money("loan_payment", "Less: loan payment", "[debt.loan_payment]"),
    _money("net", "Net cash flow", "[funds]+[available]-[unpaid]-[capital]-[loan_payment]", bold=True),
    _money("cash", "Cash at the year's end", "[cash-1]+[net]", "[net]", bold=True),
    Column("short", "Cash is short in", "", '"year "0', f'IF([cash]<{NO_CASH},[year],"")'),
)
RETURNS = _years(
    "return",
    _SAME_YEAR,
    _money("benefits", "Income, and what is left at the end",
           "[profit.sales]+IF([year]=years,salvage_amount+working_capital_used,0)", "0"),
    _money("costs", "Less: running costs and investment", "[profit.sales]-[profit.operating_surplus]+[cash.capital]",
           "project_cost"),
    _money("project_cash_flow", "Project's cash flow", "[benefits]-[costs]", bold=True),
    _money("present_worth", "Its present worth", "[project_cash_flow]/(1+discount_rate)^[year]"),
    _money("so_far", "Income less costs, so far", "[so_far-1]+[profit.sales]-[costs]", "-[costs]"),
    payback_point("repaid", "Repaid at", "so_far"),
    _money("finance", "Grant and loan, less payments", "-[debt.loan_payment]", "loan_amount+grant_amount"),
    _money("tax", "Less: tax", "[profit.income_tax]+IF([year]=years,tax_on_salvage,0)"),
    _money("own_cash_flow", "Owners' cash flow", "[project_cash_flow]+[finance]-[tax]", bold=True),
)
BALANCE = _years(
    "sheet",
    _SAME_YEAR,
    _money("fixed_assets", "Equipment, less grant and depreciation",
           "[fixed_assets-1]+[cash.capital]-[profit.depreciation]", "investment-grant_amount"),
    _money("receivables", "Owed by buyers", "[profit.sales]*unpaid_share"),
    _money("cash", "Cash", "[cash.cash]"),
    _money("assets", "Assets", "[fixed_assets]+[receivables]+[cash]", bold=True),
    _money("loan_balance", "Loan", "[debt.loan_balance]"),
    _money("own_funds", "Own funds put in", "own_funds"),
    _money("retained_profit", "Retained profit", "[retained_profit-1]+[profit.net_profit]", "0"),
    _money("claims", "Loan and equity", "[loan_balance]+[own_funds]+[retained_profit]", bold=True),
    Column("gap", "Out of balance by", "¤", '#,##0.00;#,##0.00;"–"', "ROUND(ABS([assets]-[claims]),4)"),
)

_EARLIER = "[calendar.number]-payment_delay"
CYCLE = Table("cycle", len(MONTHS), (
    Column("place", "Month of the calendar", "", "0", f"MOD(opening_month+[calendar.number]-2,{len(MONTHS)})+1"),
    _money("sales", "Income, full year", "INDEX(month_sales,[place])"),
    _money("sold", "So far", "[sold-1]+[sales]", "[sales]"),
    _money("paid", "Costs so far", f"[paid-1]+INDEX(month_variable_cost,[place])+annual_overheads/{len(MONTHS)}",
           f"INDEX(month_variable_cost,[place])+annual_overheads/{len(MONTHS)}"),
    _money("tied_up", "Not yet returned by sales",
           f"[paid]-IF(AND({_EARLIER}>1,annual_sales>0),MAX(cycle_paid)*INDEX(cycle_sold,MAX({_EARLIER}-1,1))"
           "/annual_sales,0)"),
))
FIRST_YEAR = Table("first", len(MONTHS), (
    Column("month", "Month", "", "General", "INDEX(month_name,[cycle.place])"),
    Column("receipts", "Received", "¤", DASHED,
           f"IF({_EARLIER}>0,INDEX(cycle_sales,MAX({_EARLIER},1))*first_year_use,0)", total="sum"),
    Column("variable_cost", "Less: costs by the kg", "¤", DASHED,
           "INDEX(month_variable_cost,[cycle.place])*first_year_use", total="sum"),
    Column("overheads", "Less: overheads", "¤", DASHED, f"annual_overheads/{len(MONTHS)}", total="sum"),
    Column("loan_payment", "Less: loan payment", "¤", DASHED,
           f"IF(MOD([calendar.number],{len(MONTHS)}/instalment_count)=0,INDEX(debt_loan_payment,2)/instalment_count,0)",
           total="sum"),
    Column("tax_and_replacement", "Less: tax and replacements", "¤", DASHED,
           f"IF([calendar.number]={len(MONTHS)},INDEX(profit_income_tax,2)+INDEX(cash_capital,2),0)", total="sum"),
    Column("net", "Net cash flow", "¤", DASHED,
           "[receipts]-[variable_cost]-[overheads]-[loan_payment]-[tax_and_replacement]", total="sum"),
    _money("cash", "Cash at the month's end", "[cash-1]+[net]", "working_capital_used+[net]", bold=True),
    Column("short", "", "", "General", f'IF([cash]<{NO_CASH},"short","")'),
), source="first_year")
PLOT = Table("plot", MAX_YEARS, (
    Column("year", PLOTTED_YEAR.label, "", "0", PLOTTED_YEAR.formula, "1"),
    Column("available", "Operating surplus less tax", "¤", DECIMAL, "INDEX(debt_available,[year]+1)"),
    Column("loan_payment", "Loan payment", "¤", DECIMAL, "INDEX(debt_loan_payment,[year]+1)"),
))
# fmt: on
