"""Columns that every table of years has."""

from xlcalc.templating.tables import Column

DASHED = '#,##0;-#,##0;"–"'
#: Years from 0 to the term, then blank.
YEAR = Column("year", "Year", "", "0", 'IF([year-1]="","",IF([year-1]<years,[year-1]+1,""))', "0")
#: The same for a chart, which needs the last year repeated in place of the blanks.
PLOTTED_YEAR = Column("year", "Year", "", "0", "MIN([year-1]+1,years)", "0")


def payback_point(key: str, label: str, cumulative: str) -> Column:
    """Return a column that gives the moment in each year at which a cumulative column turns positive, or else 0."""
    now, before = f"[{cumulative}]", f"[{cumulative}-1]"
    formula = f"IF(AND(ROUND({before},6)<0,ROUND({now},6)>=0),[year]-{now}/({now}-{before}),0)"
    return Column(key, label, "years", "0.00;;", formula, "0")


def payback_formula(cumulative: str, points: str) -> str:
    """Return the formula for the last such moment, given the two columns' names."""
    return f'IF(ROUND(INDEX({cumulative},years+1),6)<0,"never",MAX({points}))'


def simple_payback_formula(investment: str, surplus: str) -> str:
    return f'IF({surplus}>0,{investment}/{surplus},IF(AND({investment}=0,{surplus}=0),0,"never"))'


def present_worth_formula(flows: str) -> str:
    """Excel's NPV discounts its first amount, which here is year 0's."""
    return f"NPV(discount_rate,{flows})*(1+discount_rate)"
