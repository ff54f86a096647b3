"""The functions whose values xlcalc stores: those on which the tests find formualizer and LibreOffice to agree.

They differ on IPMT and PPMT paid in advance, DB's last year, DDB at a part period, FLOOR and CEILING of a decimal
multiple, RANK of a number that is absent, VDB and FVSCHEDULE. Any function not compared is left out too.
"""

import re
from collections.abc import Set

from xlcalc.workbook.formula_text import TOKEN, functions_within, lists_given, names_a_sheets_name, texts_within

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
_AS_ARRAY = " over a whole range or list"
_LOOK_IN_A_LIST = frozenset({"LOOKUP", "MATCH"})
#: These take a criterion, in which formualizer reads a number only if it is plainly written.
WITH_CRITERIA = frozenset("AVERAGEIF AVERAGEIFS COUNTIF COUNTIFS MAXIFS MINIFS SUMIF SUMIFS".split())  # noqa: SIM905
_PLAIN_NUMBER = re.compile(r"[<>=]*[-+]?\d*\.?\d*(?:[eE][-+]?\d+)?")
_WRITTEN_NUMBER = re.compile(r"[<>=]*[-+\d\s.,/:()$€£¥₹₦]*[\d%]\)?\s*|[<>=]+.*\d.*")
ODD_CRITERION = "a criterion written as a percentage, a date or a formatted number"


def is_odd_criterion(text: object) -> bool:
    """Tell whether a spreadsheet may read a number in this criterion, where formualizer would not.

    >>> [is_odd_criterion(text) for text in (">5%", ">=20,000", "<1/1/2027", "%", ">=0.05", ">", "Kano", "Plot 2")]
    [True, True, True, True, False, False, False, False]
    """
    return isinstance(text, str) and bool(_WRITTEN_NUMBER.fullmatch(text)) and not _PLAIN_NUMBER.fullmatch(text)


def _outline(formula: str) -> str:
    """Return a formula with r for each reference or name, f( for each function, and t for each text or number."""

    def letter(token: re.Match[str]) -> str:
        if token["bracket"]:
            return f"f{token['bracket']}"
        return "r" if token["cells"] or token["name"] else "t"

    return TOKEN.sub(letter, formula)


def is_intersection(formula: str) -> bool:
    """Tell whether a formula has two ranges with only a space between, for which formualizer refuses a workbook."""
    return re.search(r"r +[rf(]", _outline(formula)) is not None


def is_odd_name(formula: str) -> bool:
    """Tell whether formualizer may refuse a workbook that uses a name with this meaning.

    >>> [is_odd_name(each) for each in ("{0,1}", "A!$B$1:INDEX(x,6)", "A!$B$1,A!$B$3", "A!$B$1:$B$3", "MAX(a,b)")]
    [True, True, True, False, False]
    """
    return is_intersection(formula) or re.search(r"[{:]|^\(?r,", _outline(formula)) is not None


def _given_lists(formula: str) -> set[str]:
    """Return the functions that would have to be applied to each item of a list in braces."""
    return {
        function
        for function, comes_first in lists_given(formula)
        if function not in {*_OVER_RANGES - {"IF"}, "OR"}
        and not (function in _LOOK_IN_A_LIST and not comes_first)
        and not (function == "INDEX" and comes_first)
    }


def untrusted_among(functions: Set[str], formula: str = "", *, as_array: bool = False) -> set[str]:
    """Return what there is in one formula to keep its value from being stored, in words."""
    inside = functions_within(formula, "SUMPRODUCT") if "SUMPRODUCT" in functions else set()
    over_ranges = set(functions - _OVER_RANGES if as_array else inside - (_OVER_RANGES - {"IF"}))
    if "{" in formula:
        over_ranges |= _given_lists(formula)
    found = {name.lstrip("!") for name in functions - TRUSTED}
    found |= {name + _AS_ARRAY for name in over_ranges & TRUSTED}
    if functions & WITH_CRITERIA and any(map(is_odd_criterion, texts_within(formula, WITH_CRITERIA))):
        found.add(ODD_CRITERION)
    if "!" in formula and names_a_sheets_name(formula):
        found.add("a name with a sheet before it")
    return found


def in_words(doubts: Set[str]) -> str:
    """Return what `untrusted_among` has found, as one phrase.

    >>> in_words({"IPMT", "AND over a whole range or list", "INT over a whole range or list"})
    'IPMT; AND, INT over a whole range or list'
    """
    as_arrays = sorted(each.removesuffix(_AS_ARRAY) for each in doubts if each.endswith(_AS_ARRAY))
    phrases = sorted(each for each in doubts if not each.endswith(_AS_ARRAY))
    if as_arrays:
        phrases.append(", ".join(as_arrays) + _AS_ARRAY)
    return "; ".join(phrases)


def needs_a_closer_look(formulas: str) -> bool:
    """Tell quickly, of many formulas, whether any might not be trusted."""
    called = {re.sub(r"(?i)^_xlfn\.", "", name).upper() for name in set(re.findall(r"!?[\w.]+(?=\()", formulas))}
    if called - TRUSTED or called & {"SUMPRODUCT", *WITH_CRITERIA} or "{" in formulas:
        return True
    return re.search(r"!(?![$A-Z]*[\d:])[^\W\d]", formulas) is not None
