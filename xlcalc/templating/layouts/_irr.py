"""Finding an internal rate of return on a sheet, and knowing when there is none or more than one."""

import numpy as np

from xlcalc.finance.irr import IRR_LIMITS
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table

_TRIALS = (
    IRR_LIMITS[0], -0.97, -0.94, *np.arange(-0.9, -0.29, 0.1), *np.arange(-0.25, 0.51, 0.05),
    *np.arange(0.6, 1.01, 0.1), 1.25, 1.5, 2, 3, 5, 10, 30, 100, IRR_LIMITS[1],
)  # fmt: skip
_HALVINGS = 16


def draw_irr_search(page: Page, name: str, flows: str, prefix: str = "") -> None:
    """Draw the search for the IRR of the range `flows`, and give the answer the name NAME_found.

    The last run's NAME_roots counts too, as two rates very close together would slip between the trial rates.
    """
    scan, halving = f"{prefix}scan", f"{prefix}halving"
    page.heading(f"Search for {name}: there is one only if the present worth changes sign once")
    page.table(
        Table(
            scan,
            len(_TRIALS),
            (
                Column(
                    "rate", "Trial rate", "", "#,##0%", values=tuple(round(float(rate), 2) + 0.0 for rate in _TRIALS)
                ),
                Column("worth", "Present worth", "¤", "0.00E+00", f"NPV([rate],{flows})*(1+[rate])"),
                Column("crossing", "Sign changes", "", "0;;", "IF(([worth]>0)=([worth-1]>0),0,1)", "0"),
            ),
        )
    )
    page.heading("Closing in on it, since Excel's IRR needs a close first guess")
    page.line("Row of the sign change", f"IFERROR(MATCH(1,{scan}_crossing,0),2)", f"{scan}_place")
    above = f"([worth-1]>0)=(INDEX({scan}_worth,{scan}_place-1)>0)"
    page.table(
        Table(
            halving,
            _HALVINGS,
            (
                Column(
                    "low", "Low", "", "0.0000%", f"IF({above},[middle-1],[low-1])", f"INDEX({scan}_rate,{scan}_place-1)"
                ),
                Column(
                    "high",
                    "High",
                    "",
                    "0.0000%",
                    f"IF({above},[high-1],[middle-1])",
                    f"INDEX({scan}_rate,{scan}_place)",
                ),
                Column("middle", "Middle", "", "0.0000%", "([low]+[high])/2"),
                Column("worth", "Present worth", "¤", "0.00E+00", f"NPV([middle],{flows})*(1+[middle])"),
            ),
        )
    )
    page.line("First guess", f"INDEX({halving}_middle,{_HALVINGS})", f"{name}_guess", "", "0.0000%")
    known = f'IF(AND(input_changes=0,ISNUMBER(FIND(",",{name}_roots))),2,0)'
    page.line("Rates found", f"MAX(SUM({scan}_crossing),{known})", f"{name}_count")
    found = f'IF({name}_count>1,"several",IF({name}_count=0,"none",IFERROR(IRR({flows},{name}_guess),{name}_guess)))'
    page.line("The rate", found, f"{name}_found", "", "0.0000%", bold=True)
