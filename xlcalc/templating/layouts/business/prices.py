"""The Prices by year sheet: each year's indexes and discount, and what the user's own lines come to."""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.choices import EXPORTS, MAX_YEARS
from xlcalc.appraisal.methods.business.prices import FULL_YEAR
from xlcalc.appraisal.methods.business.tables import LINE_BASES, LINES
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.lines import line_of
from xlcalc.templating.tables import Column, Table

_INDEX, _RATE = "0.0000", '#,##0.000;-#,##0.000;"–"'
_SIDES = {"income": "Income", "cost": "Cost"}
#: Each year's multiple of what a line is counted by.
_SCALE = {"year": "[runs]", "month": "[runs]", "fresh": "[use]", "dried": "[use]", "sales": "[sold]"}


def _entry(name: str) -> str:
    return line_of(name, "[line]")


def _of_line(name: str, if_blank: str) -> str:
    return f'IF({_entry(name)}="",{if_blank},{_entry(name)})'


def _lines_of(side: str, basis: str) -> str:
    return f'(own_side="{side}")*(own_basis="{LINE_BASES[basis]}")'


def typed_rate(side: str, basis: str) -> str:
    """Return the formula for what such lines come to, as typed, in the first full year."""
    return f"SUMPRODUCT({_lines_of(side, basis)}*own_in_full_year)"


def _own_rate(side: str, basis: str) -> Column:
    each = f"{_lines_of(side, basis)}*(own_first<=[year])*(own_last>=[year])*own_amount*own_growth^[rises]"
    formula = f"IF(own_line_count=0,0,{_SCALE[basis]}*SUMPRODUCT({each}))"
    return Column(f"{side}_{basis}", f"{_SIDES[side]}, by {LINE_BASES[basis]}", "", _RATE, formula)


# fmt: off
OWN = Table("own", LINES.capacity, (
    Column("line", "Line", "", "0", values=tuple(range(1, LINES.capacity + 1))),
    Column("side", "Side", "", "General", f'IF({_entry("line_kind")}="income","income","cost")'),
    Column("basis", "Counted by", "", "General", _of_line("line_basis", '"none"')),
    Column("amount", "Amount or share", "", _RATE,
           f'IF([basis]="sales",N({_entry("line_share")}),N({_entry("line_amount")}))'),
    Column("growth", "Grows by", "× a year", _INDEX,
           f'IF([basis]="sales",1,1+{_of_line("line_escalation", "inflation")})'),
    Column("first", "From year", "", "0", _of_line("line_first_year", "1")),
    Column("last", "To year", "", "0", _of_line("line_last_year", "years")),
    Column("in_full_year", "Amount in the first full year", "as typed", _RATE,
           "IF(AND([first]<=full_year,[last]>=full_year),[amount],0)"),
    Column("total", "Comes to", "¤ a year", DECIMAL,
           '[in_full_year]*IF([basis]="working month",months_worked,IF([basis]="kg fresh",SUM(month_taken),'
           'IF([basis]="kg dried",dried_mass,IF([basis]="sales",annual_crop_sales,1))))'),
    Column("wages", "Of it, wages", "¤ a year", DECIMAL, f'IF({_entry("line_kind")}="labour",[total],0)'),
))
FACTORS = Table("factor", MAX_YEARS + 1, (
    Column("year", "Year", "", "0", values=tuple(range(MAX_YEARS + 1))),
    Column("runs", "Trading", "", "0", "IF(AND([year]>0,[year]<=years),1,0)"),
    Column("rises", "Price rises so far", "", "0", "MAX(MIN([year],years)-price_lag,0)"),
    Column("prices", "Price index", "", _INDEX, "(1+inflation)^[rises]"),
    Column("use", "Output", "of a full year's", "0%",
           "[runs]*IF([year]=1,first_year_use,IF([year]=2,second_year_use,1))"),
    Column("spent", "Costs by the kg", "of a full year's", _INDEX, "[use]*[prices]"),
    Column("sold", "Sales", "of a full year's", _INDEX, "[use]*sales_growth^[rises]"),
    Column("capital", "Working capital", "of year 0's", _INDEX, "IF(price_lag=0,[prices],1)"),
    Column("discount", "Discount factor", "", _INDEX, "IF([year]<=years,1/(1+discount_rate)^[year],0)"),
    Column("waiting", "Cost of tying up 1", "", _INDEX,
           "IF([year]<years,[discount]*discount_rate/(1+discount_rate),0)"),
    *(_own_rate(side, basis) for side in _SIDES for basis in LINE_BASES),
))
# fmt: on


def tied_up_cost(capital: str, owed: str) -> str:
    """Return the formula for the present cost of the money tied up, given year 0's capital and a full year's debts."""
    capital, owed = f"{capital}*factor_capital", f"{owed}*factor_sold"
    return f"SUMPRODUCT(factor_waiting*({capital}+({owed}>{capital})*({owed}-{capital})))"


def net_worth(basis: str) -> str:
    return f"SUMPRODUCT(factor_discount*(factor_income_{basis}-factor_cost_{basis}))"


def draw_prices(builder: Builder) -> None:
    page = builder.page("Prices by year", (34, *[12] * (len(FACTORS.columns) - 1)), landscape=True, one_page=False)
    page.top("Prices by year", "Nothing here needs changing.").hide()
    page.line("Years before prices first rise", 'IF(price_base="today",0,1)', "price_lag")
    page.line("First full year", f"MIN({FULL_YEAR},years)", "full_year")
    named = f'IF(AND({EXPORTS.formula},sales_currency<>""),sales_currency,currency&"")'
    page.line("Currency of the sales", named, "sales_money", "", "@")
    page.line("One of it is worth", f"IF({EXPORTS.formula},exchange_rate,1)", "sales_rate", "¤", "#,##0.0000")
    drifting = f'IF(AND({EXPORTS.formula},exchange_drift<>""),(1+exchange_drift)*(1+foreign_inflation),1+inflation)'
    page.line("Selling prices grow by", drifting, "sales_growth", "× a year", _INDEX)
    page.line("Own lines", "COUNTA(line_name)", "own_line_count")
    page.heading("Each year's factors. Those of your own lines multiply a full year's months, kg or sales")
    page.table(FACTORS)
    years = builder["factor_year"]
    page.highlight(years._replace(right=len(FACTORS.columns)), f"$A{years.top}>years", style.UNSEEN)
    page.heading("Present worth over the term of 1 in a full year")
    page.line("Of costs by the kg", "SUMPRODUCT(factor_discount*factor_spent)", "spent_worth", "", _INDEX)
    sold = f"SUMPRODUCT(factor_discount*factor_sold)+{net_worth('sales')}"
    page.line("Of sales, with your shares of them", sold, "sold_worth", "", _INDEX)
    for basis in ("month", "fresh", "dried"):
        page.line(f"Your net lines, by {LINE_BASES[basis]}", net_worth(basis), f"own_{basis}_worth", "¤", _RATE)
    page.heading("Your own lines")
    page.table(OWN)
    page.row += 1
    for basis in ("year", "month", "fresh", "dried"):
        page.line(f"Your costs, by {LINE_BASES[basis]}", typed_rate("cost", basis), f"own_{basis}_cost", "¤", _RATE)
