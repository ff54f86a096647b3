"""What the workbooks with a loan share: its payments, the means of finance and the debt cover."""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.templating.check_sheets import Check
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column

LEVEL_PAYMENT = "-PMT(loan_rate,MAX(loan_years-grace_years,1),loan_amount)"
GRACE_CHECK = Check("The grace is shorter than the loan", "grace_years<loan_years", True)


def payment_formula(opening: str, interest: str) -> str:
    """Return a year's interest and principal. What is open in the last year is repaid then."""
    due = f"IF([year]<=grace_years,{interest},IF([year]<=loan_years,level_payment,0))"
    return f"IF([year]=years,{opening}+{interest},{due})"


def cover_columns(available: str, payment: str) -> tuple[Column, Column]:
    short = 'IF(ISNUMBER([dscr]),IF([dscr]<1-0.000000001,[year],""),"")'
    return (
        Column("dscr", "Debt cover", "times", DECIMAL, f'IF({payment}>0,{available}/{payment},"")', bold=True),
        Column("short", "Not covered", "", '"year "0', short),
    )


def draw_cover(page: Page, table: str, available: str, payment: str) -> None:
    loan = f"COUNT({table}_dscr)>0"
    note = "Surplus after income tax, over interest and principal."
    page.result("min_dscr", f'IF({loan},MIN({table}_dscr),"no loan")', note, bold=True)
    page.result("average_dscr", f'IF({loan},SUMIF({payment},">0",{available})/SUM({payment}),"no loan")')


def draw_means_of_finance(page: Page, total: str) -> None:
    page.heading("Means of finance")
    lines = (("Own funds", "own_funds"), ("Loan", "loan_amount"), ("Grant", "grant_amount"))
    for label, name in lines:
        page.line(label, name, None, "¤", note=f'=IF({total}>0,FIXED(100*{name}/{total},0)&"% of the whole","")')
    page.line("In all", "+".join(name for _, name in lines), "finance_total", "¤", bold=True)
