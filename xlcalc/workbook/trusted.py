"""The functions whose values xlcalc stores: those on which the tests find formualizer and LibreOffice to agree.

They differ on IPMT and PPMT paid in advance, DB's last year, DDB at a part period, FLOOR and CEILING of a decimal
multiple, RANK of a number that is absent, VDB and FVSCHEDULE. Any function not compared is left out too.
"""

import re
from collections.abc import Set

from xlcalc.workbook.formula_text import functions_within

_AGREED = """
ABS ACOS AND ASIN ATAN AVEDEV AVERAGE AVERAGEIF AVERAGEIFS CHAR CHOOSE COLUMN COLUMNS CONCAT CONCATENATE
CONFIDENCE.NORM CORREL COS COUNT COUNTA COUNTBLANK COUNTIF COUNTIFS COVARIANCE.S CUMIPMT CUMPRINC DATE DATEDIF
DATEVALUE DAY DAYS DAYS360 DEGREES EDATE EFFECT EOMONTH EXACT EXP FALSE FIND FIXED FORECAST FV GEOMEAN GROWTH HARMEAN
HLOOKUP HOUR HYPERLINK IF IFERROR IFNA IFS INDEX INDIRECT INT INTERCEPT IRR ISBLANK ISERROR ISNA ISNUMBER ISPMT ISTEXT
KURT LARGE LEFT LEN LINEST LN LOG LOG10 LOOKUP LOWER MATCH MAX MAXIFS MEDIAN MID MIN MINIFS MINUTE MIRR MOD MODE MONTH
MROUND N NA NETWORKDAYS NOMINAL NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NORMDIST NORMINV NORMSINV NOT NPER NPV
OFFSET OR PDURATION PERCENTILE PERCENTILE.EXC PERCENTILE.INC PERCENTRANK PI PMT POWER PRODUCT PROPER PV QUARTILE
QUARTILE.INC QUOTIENT RADIANS RATE REPT RIGHT ROUND ROUNDDOWN ROUNDUP ROW ROWS RRI RSQ SEARCH SIGN SIN SKEW SLN SLOPE
SMALL SQRT STDEV STDEV.P STDEV.S STDEVP SUBSTITUTE SUBTOTAL SUM SUMIF SUMIFS SUMPRODUCT SUMSQ SWITCH SYD T.INV.2T TAN
TEXT TEXTJOIN TIME TREND TRIM TRUE TRUNC UPPER VALUE VAR VAR.P VAR.S VLOOKUP WEEKDAY WEEKNUM WORKDAY XIRR XNPV XOR
YEAR YEARFRAC
"""
TRUSTED = frozenset(_AGREED.split())
# Where Excel would apply any other function to each cell of a range, formualizer takes one cell or gives an error.
_OVER_RANGES = frozenset(
    {"AVERAGE", "COUNT", "GROWTH", "IF", "IRR", "LINEST", "MAX", "MIN", "NPV", "SUM", "SUMPRODUCT", "TREND"}
)


def untrusted_among(functions: Set[str], formula: str = "", *, as_array: bool = False) -> set[str]:
    """Return the functions of one formula that keep its value from being stored."""
    inside = functions_within(formula, "SUMPRODUCT") if "SUMPRODUCT" in functions else set()
    over_ranges = functions - _OVER_RANGES if as_array else inside - (_OVER_RANGES - {"IF"})
    return {name.lstrip("!") for name in {*over_ranges, *(functions - TRUSTED)}}


def needs_a_closer_look(formulas: str) -> bool:
    """Tell quickly, of many formulas, whether any might not be trusted."""
    called = {re.sub(r"(?i)^_xlfn\.", "", name).upper() for name in set(re.findall(r"!?[\w.]+(?=\()", formulas))}
    return "SUMPRODUCT" in called or bool(untrusted_among(called))
