"""The loan: its terms, its repayment by the instalment, and the search for its effective rate."""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.choices import INSTALMENTS
from xlcalc.appraisal.methods.business.inputs import MAX_MONTHS
from xlcalc.arrays import MONTHS
from xlcalc.finance.instalments import RATE_NUDGE, RATE_STEPS
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check
from xlcalc.templating.layouts.business.accounts import DEBT, PRINTED_YEARS, STATEMENT_WIDTHS, draw_yearly, in_money
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

_CENTS, _RATE = '#,##0.00;-#,##0.00;"–"', "0.0000%"
_PRINTED = 60  # instalments
_FLAT = 'loan_method="flat"'
_LEFT = "instalments_due-[number]"
_BALANCE = (
    "IF([number]=instalments_paid,0,IF([number]<=grace_count,loan_amount,"
    f"loan_amount*IF({_FLAT},({_LEFT})/repaying_count,-PV(period_rate,{_LEFT},unit_instalment))))"
)


def _worth_at(rate: str) -> str:
    level = f"PV({rate},repaying_count,unit_instalment)/(1+{rate})^grace_count"
    return f"-IF(grace_count>0,PV({rate},grace_count,period_rate),0)-{level}"


def _if_lent(formula: str) -> str:
    return f'IF([number]="","",{formula})'


# fmt: off
REPAYMENTS = Table("repayment", MAX_MONTHS, (
    Column("number", "Instalment", "", "0", 'IF([number-1]="","",IF([number-1]<instalments_paid,[number-1]+1,""))',
           'IF(instalments_paid>0,1,"")'),
    Column("month", "Month of the plan", "", "0", "[number]*instalment_gap"),
    Column("payment", "Payment", "¤", _CENTS, "[interest]+[principal]", total="sum", bold=True),
    Column("interest", "Interest", "¤", _CENTS, f"period_rate*IF({_FLAT},loan_amount,[balance-1])",
           _if_lent("period_rate*loan_amount"), total="sum"),
    Column("principal", "Principal", "¤", _CENTS, "[balance-1]-[balance]", _if_lent("loan_amount-[balance]"),
           total="sum"),
    Column("balance", "Still owed", "¤", _CENTS, _BALANCE),
), source="repayments", guard="[number]")
_SEARCH = Table("search", RATE_STEPS + 1, (
    Column("rate", "Trial rate, for a period", "", _RATE,
           f"IF(ABS([worth-1]-(1-loan_fee))<0.0000000000001,[rate-1],"
           f"[rate-1]+{RATE_NUDGE:f}*LN([worth-1]/(1-loan_fee))/LN([worth-1]/[nudged-1]))", "period_rate"),
    Column("worth", "Worth of the payments on 1", "", "0.000000", _worth_at("[rate]")),
    Column("nudged", "At a rate just above", "", "0.000000", _worth_at(f"([rate]+{RATE_NUDGE:f})")),
))
# fmt: on
CHECKS = (
    Check("The grace is shorter than the loan", "grace_length<loan_length", True),
    Check(
        "The loan's months, and its grace's, divide evenly into instalments: by 3 if quarterly",
        "MOD(loan_length,instalment_gap)+MOD(grace_length,instalment_gap)=0",
        True,
    ),
)


def draw_loan_workings(page: Page) -> None:
    year = len(MONTHS)
    page.heading("The loan")
    count = "+".join(f'{number}*(instalments="{word}")' for word, number in INSTALMENTS.items())
    page.line("Instalments in a year", count, "instalment_count")
    page.line("Between instalments", f"{year}/instalment_count", "instalment_gap", "months")
    page.line("Term", f'IF(loan_months="",{year}*loan_years,loan_months)', "loan_length", "months")
    page.line("Grace", f'IF(grace_months="",{year}*grace_years,grace_months)', "grace_length", "months")
    page.line("Instalments of interest only", "INT(grace_length/instalment_gap)", "grace_count")
    page.line("Instalments that repay", "MAX(INT(loan_length/instalment_gap)-grace_count,1)", "repaying_count")
    page.line("Instalments in all", "grace_count+repaying_count", "instalments_due")
    paid = "IF(loan_amount>0,MIN(instalments_due,years*instalment_count),0)"
    page.line("Of these, within the plan", paid, "instalments_paid")
    page.line("Interest for a period", "loan_rate/instalment_count", "period_rate", "", _RATE)
    level = f"IF({_FLAT},period_rate+1/repaying_count,-PMT(period_rate,repaying_count,1))"
    page.line("Instalment on a loan of 1", level, "unit_instalment", "", "0.000000")
    page.line("A year's instalments", "loan_amount*unit_instalment*instalment_count", "level_payment", "¤", DECIMAL)
    page.heading("Search for the rate at which the payments are worth the loan less its fee")
    page.table(_SEARCH)
    found = f"MAX((1+INDEX(search_rate,{_SEARCH.rows}))^instalment_count-1,0)"
    page.line("Compounded over a year", found, "search_found", "", _RATE)


def draw_loan(builder: Builder) -> None:
    page = builder.page("Loan", STATEMENT_WIDTHS)
    tied_up = "with money tied up as the greater of the working capital and what buyers owe."
    page.top("The loan", in_money(tied_up), "run_banner")
    draw_yearly(page, "Payments and cover", DEBT)
    unprinted = f'IF(instalments_paid>{_PRINTED},": the first {_PRINTED} instalments are printed","")'
    page.heading(
        f'=IF(loan_amount>0,"Repayment schedule"&{unprinted},"There is no loan")', span=len(REPAYMENTS.columns)
    )
    header = page.row
    page.table(REPAYMENTS, totals_first=True)
    first = builder["repayment_number"].top
    page.highlight(Area(page.name, header, 1, first - 1, len(REPAYMENTS.columns)), "loan_amount=0", style.UNSEEN)
    page.row = first + _PRINTED
    page.print_to_here(2 + PRINTED_YEARS)
