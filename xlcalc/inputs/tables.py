"""Tables as people save them: CSV in any common encoding and dialect, or a worksheet."""

import codecs
import csv
import io
import locale
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from xlcalc import files
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.inputs.sheets import sheets_of
from xlcalc.inputs.text import Decimal, Percent, decimal_mark, is_blank

MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
#: Rows of cells, each with the delimiter that gave it ("" for a worksheet).
Grids = list[tuple[list[list[Any]], str]]

_UNIT = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|(%)|\[(%)\])\s*", re.DOTALL)


@dataclass(frozen=True)
class Table:
    """A header and the rows beneath it, each with its row number in the file. Blank rows are left out."""

    label: str
    header: list[str]
    rows: list[tuple[int, list[Any]]]
    preamble: list[list[Any]]
    decimal: Decimal = None

    def given(self, number: int, cells: list[Any], column: int) -> Given:
        """Return one cell with its place. Under a header that says (%), a bare number is a percentage."""
        from openpyxl.utils import get_column_letter

        value = cells[column] if column < len(cells) else None
        if split_unit(self.header[column])[1] == "%" and not is_blank(value) and not isinstance(value, Percent):
            value = value if "%" in str(value) else f"{value}%"
        return Given(value, f"{self.label} row {number}, column {get_column_letter(column + 1)}", self.decimal)


def split_unit(heading: str) -> tuple[str, str]:
    """Split "Discount rate (%)" into its name and its unit."""
    found = _UNIT.fullmatch(heading)
    return (found[1], (found[2] or found[3] or found[4] or "").strip()) if found else (heading, "")


def _code_page(data: bytes, label: str) -> str:
    """Return the code page of text that is not Unicode: on Windows the computer's own, as Excel would have used."""
    if sys.platform == "win32" and locale.getencoding() not in ("cp1252", "cp65001"):
        return locale.getencoding()
    # Western text has its accents singly. Runs of them are another alphabet, or UTF-8 with a stray byte.
    if odd := re.search(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]", data):
        line = data.count(b"\n", 0, odd.start()) + 1
        raise InputError(f"{label} line {line}: its encoding cannot be told. Save it as UTF-8 (in Excel, CSV UTF-8).")
    return "cp1252"


def decode(data: bytes, label: str) -> str:
    """Return a text file's content, with plain line ends."""
    not_text = InputError(f"{label}: this is neither a text file nor an Excel workbook.")
    encoding = "utf-8-sig"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError:
        if b"\0" in data:
            raise not_text from None
        content = data.decode(_code_page(data, label), errors="replace")
    if re.search("[\x00-\x08]", content[:2000]):
        raise not_text
    return content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _limited(rows: Any, label: str) -> list[list[Any]]:
    kept: list[list[Any]] = []
    for row in rows:
        while row and is_blank(row[-1]):
            row.pop()
        if len(row) > MAX_COLUMNS or (row and len(kept) >= MAX_ROWS):
            raise InputError(f"{label}: the table is over the limit of {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns.")
        kept.append(row)
    return kept


def text_grids(content: str, label: str) -> Grids:
    """Return the text as split by each delimiter that it may use."""
    stated = re.match(r'"?sep=(.)"?\n', content)
    delimiters = [stated[1]] if stated else [mark for mark in "\t;,|" if mark in content] or [","]
    grids, fault = [], ""
    for delimiter in delimiters:
        reader = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True)
        try:
            grids.append((_limited(([cell.strip() for cell in row] for row in reader), label), delimiter))
        except csv.Error:
            fault = f"{label} row {reader.line_num}: it cannot be read as a table. Is a quote left open?"
    if not grids:
        raise InputError(fault)
    return grids


def _decimal(rows: list[tuple[int, list[Any]]], delimiter: str) -> Decimal:
    """Return the decimal mark that the table's own numbers prove, or failing that what its delimiter suggests."""
    texts = {cell for _, row in rows for cell in row if isinstance(cell, str) and ("," in cell or "." in cell)}
    marks = {decimal_mark(cell) for cell in texts} - {None}
    if marks:
        return marks.pop() if len(marks) == 1 else "?"
    return {",": ".", ";": "?", "\t": "?", "|": "?"}.get(delimiter)


def read_grids(data: bytes, label: str) -> Grids:
    """Return each way of reading a file as cells: one a worksheet, or one for each delimiter that it may use."""
    if files.is_workbook(data):
        return [(_limited(rows, label), "") for rows in sheets_of(data, label)]
    return text_grids(decode(data, label), label)


def find_table(grids: Grids, label: str, knows: Callable[[str], bool], expected: str, depth: int = 40) -> Table:
    """Return the table whose header is the early row in which `knows` accepts the most headings."""
    candidates = [
        (sum(map(knows, {cell for cell in row if isinstance(cell, str)})), -which, -number)
        for which, (grid, _) in enumerate(grids)
        for number, row in enumerate(grid[:depth])
    ]
    score, which, number = max(candidates, default=(0, 0, 0))
    if not score:
        raise InputError(f"{label}: no header row was found. Expected {expected}.")
    return table_at(*grids[-which], -number, label)


def table_at(grid: list[list[Any]], delimiter: str, top: int, label: str) -> Table:
    """Return the table whose header is the row `top`, counted from 0."""
    header = ["" if cell is None else str(cell).strip() for cell in grid[top]]
    rows = [(at, row) for at, row in enumerate(grid, 1) if at > top + 1 and row and row != grid[top]]
    return Table(label, header, rows, grid[:top], _decimal(rows, delimiter))
