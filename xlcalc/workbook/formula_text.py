"""What a formula's text calls and refers to."""

import re
from collections.abc import Iterator, Set
from typing import NamedTuple

from xlcalc.workbook.book import Area, column_number

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
#: Text in quotes; or a reference with any sheet before it; or a name, which a bracket makes a function or a table.
TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")"""
    r"""|(?:(?P<sheet>'(?:[^']|'')+'|(?:\[\d+\])?[\w.]+(?::[\w.]+(?=!))?|\[\d+\])!)?"""
    r"(?:(?P<cells>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+)(?![\w.(])"
    r"|(?P<name>[^\W\d][\w.]*)(?P<bracket>[(\[])?)"
    r"|\d+\.?\d*(?:[eE][-+]?\d+)?"
)
_CORNER = re.compile(r"\$?([A-Z]*)\$?(\d*)")


class Uses(NamedTuple):
    functions: set[str]  # in capitals, without the prefix that a file gives the newer ones
    names: set[str]  # in lower case
    areas: list[Area]
    #: It reads cells that cannot be placed from its text: a table's column, a span of sheets, or by INDIRECT.
    unplaced: bool


def sheet_name(written: str) -> str:
    return written[1:-1].replace("''", "'") if written.startswith("'") else written


def area_of(sheet: str, cells: str) -> Area:
    """Return a reference such as A1, $A$1:B9, A:B or 1:3."""
    corners = [_CORNER.findall(corner)[0] for corner in cells.split(":")]
    (left, top), (right, bottom) = corners[0], corners[-1]
    return Area(
        sheet, int(top or 1), column_number(left) or 1, int(bottom or LAST_ROW), column_number(right) or LAST_COLUMN
    )


def _tokens(formula: str) -> Iterator[re.Match[str]]:
    return (token for token in TOKEN.finditer(formula) if token["cells"] or token["name"])


def _function(token: re.Match[str]) -> str:
    """Return a function's name, with a ! before it if it is another workbook's."""
    name = re.sub(r"(?i)^(_xl\w+\.)+", "", token["name"]).upper()
    return f"!{name}" if token["sheet"] else name


def _with_callers(formula: str) -> Iterator[tuple[re.Match[str], list[str]]]:
    """Yield each token and each opening brace, with the functions in whose brackets it stands, the innermost last."""
    opened: list[str] = []
    for token in re.finditer(f"{TOKEN.pattern}|[(){{]", formula):
        yield token, [name for name in opened if name]
        if token["bracket"] == "(":
            opened.append(_function(token))
        elif token[0] == "(":
            opened.append("")
        elif token[0] == ")":
            del opened[-1:]


def functions_within(formula: str, outer: str) -> set[str]:
    """Return the functions that are called inside the brackets of another.

    >>> functions_within('ROUND(SUMPRODUCT((A1:A3="(")*ABS(B1:B3)),N(C1))', "SUMPRODUCT")
    {'ABS'}
    """
    return {_function(token) for token, within in _with_callers(formula) if token["bracket"] == "(" and outer in within}


def lists_given(formula: str) -> Iterator[tuple[str, bool]]:
    """Yield the function that each list in braces is given to, and whether the list comes first in a bracket.

    >>> list(lists_given('SUM(SUMIF(A:A,{"a","b"},B:B))+MAX({1,2})'))
    [('SUMIF', False), ('MAX', True)]
    """
    for token, within in _with_callers(formula):
        if token[0] == "{" and within:
            yield within[-1], formula[: token.start()].rstrip().endswith("(")


def texts_within(formula: str, outer: Set[str]) -> list[str]:
    """Return the texts in quotes that stand inside the brackets of any of these functions."""
    return [token[0][1:-1] for token, within in _with_callers(formula) if token["text"] and outer & set(within)]


def names_a_sheets_name(formula: str) -> bool:
    """Tell whether a defined name has a sheet before it, as in Bank!rate."""
    return any(token["sheet"] and token["name"] and not token["bracket"] for token in _tokens(formula))


def uses(formula: str, sheet: str) -> Uses:
    functions, names, areas, unplaced = set(), set(), [], False
    for token in _tokens(formula):
        if token["bracket"] == "(":
            functions.add(_function(token))
        elif token["bracket"] or ":" in (token["sheet"] or ""):
            unplaced = True
        elif token["name"]:
            names.add(token["name"].lower())
        else:
            areas.append(area_of(sheet_name(token["sheet"] or "") or sheet, token["cells"]))
    return Uses(functions, names, areas, unplaced or bool(functions & {"INDIRECT", "OFFSET"}))


def formula_print(formula: str) -> str:
    """Return a formula as it stays when rows are inserted, or when another program saves it."""
    formula = TOKEN.sub(lambda token: "@" if token["cells"] else token[0], formula)
    return "=" + re.sub(r"\s|\(\)|\d*\.?\d+(E[-+]?\d+)?", "", formula.upper())
