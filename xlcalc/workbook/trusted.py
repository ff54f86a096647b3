"""The functions whose values xlcalc stores: those on which the tests find formualizer and LibreOffice to agree.

They differ on IPMT and PPMT paid in advance, DB's last year, DDB at a part period, FLOOR and CEILING of a decimal
multiple, RANK of a number that is absent, VDB and FVSCHEDULE. Any function not compared is left out too.
"""

import re
from collections.abc import Set

_AGREED = """
ABS ACOS AND ASIN ATAN AVEDEV AVERAGE AVERAGEIF AVERAGEIFS CHOOSE COLUMN COLUMNS CONCAT CONCATENATE CONFIDENCE.NORM
CORREL COS COUNT COUNTA COUNTBLANK COUNTIF COUNTIFS COVARIANCE.S CUMIPMT CUMPRINC DATE DATEDIF DATEVALUE DAY DAYS
DAYS360 DEGREES EDATE EFFECT EOMONTH EXACT EXP FALSE FIND FIXED FORECAST FV GEOMEAN GROWTH HARMEAN HLOOKUP HOUR IF
IFERROR IFNA IFS INDEX INDIRECT INT INTERCEPT IRR ISBLANK ISERROR ISNA ISNUMBER ISPMT ISTEXT KURT LARGE LEFT LEN
LINEST LN LOG LOG10 LOOKUP LOWER MATCH MAX MAXIFS MEDIAN MID MIN MINIFS MINUTE MIRR MOD MODE MONTH MROUND N NA
NETWORKDAYS NOMINAL NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NORMDIST NORMINV NORMSINV NOT NPER NPV OFFSET OR
PDURATION PERCENTILE PERCENTILE.EXC PERCENTILE.INC PERCENTRANK PI PMT POWER PRODUCT PROPER PV QUARTILE QUARTILE.INC
QUOTIENT RADIANS RATE REPT RIGHT ROUND ROUNDDOWN ROUNDUP ROW ROWS RRI RSQ SEARCH SIGN SIN SKEW SLN SLOPE SMALL SQRT
STDEV STDEV.P STDEV.S STDEVP SUBSTITUTE SUBTOTAL SUM SUMIF SUMIFS SUMPRODUCT SUMSQ SWITCH SYD T.INV.2T TAN TEXT
TEXTJOIN TIME TREND TRIM TRUE TRUNC UPPER VALUE VAR VAR.P VAR.S VLOOKUP WEEKDAY WEEKNUM WORKDAY XIRR XNPV XOR YEAR
YEARFRAC
"""
TRUSTED = frozenset(_AGREED.split())
# formualizer takes these for one cell, where Excel would take them for each cell of a range.
_NOT_OVER_RANGES = frozenset(
    {"ISNUMBER", "ISBLANK", "ISTEXT", "ISERROR", "ISNA", "COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS"}
)


def untrusted_among(functions: Set[str], *, as_array: bool = False) -> set[str]:
    """Return the functions of one formula that keep its value from being stored."""
    over_ranges = as_array or "SUMPRODUCT" in functions
    return {name.lstrip("!") for name in functions if name not in TRUSTED or (over_ranges and name in _NOT_OVER_RANGES)}


def needs_a_closer_look(formulas: str) -> bool:
    """Tell quickly, of many formulas, whether any might not be trusted."""
    called = {re.sub(r"(?i)^_xlfn\.", "", name).upper() for name in set(re.findall(r"!?[\w.]+(?=\()", formulas))}
    return "SUMPRODUCT" in called or bool(untrusted_among(called, as_array=True))
