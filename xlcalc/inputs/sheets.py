"""The cells of a spreadsheet file's visible sheets: .xlsx, its Strict kind, and .ods. A merged cell fills its span."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from xlcalc import files
from xlcalc.errors import InputError
from xlcalc.inputs.text import Percent, is_blank

Rows = list[list[Any]]
#: The first row and column, and those after the last, counted from 0.
Span = tuple[int, int, int, int]

_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
    b"drawingml/main": b"drawingml/2006/main",
}
_OPEN = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_TABLE, _OFFICE, _TEXT = (_OPEN % name for name in ("table", "office", "text"))
_MOST_REPEATS = 1024  # beyond which a run of cells or rows is a sheet's empty margin


def shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def is_strict(parts: dict[str, bytes]) -> bool:
    return _STRICT in parts.get("_rels/.rels", b"")


def is_open_document(parts: dict[str, bytes]) -> bool:
    return b"opendocument.spreadsheet" in parts.get("mimetype", b"")


def _filled(rows: Rows, spans: list[Span]) -> Rows:
    """Copy each merged cell over its span. A title, alone in its row, stays in one cell."""
    for top, left, bottom, right in spans:
        if top < len(rows) and left < len(rows[top]) and not is_blank(value := rows[top][left]):
            is_title = bottom == top + 1 and sum(not is_blank(cell) for cell in rows[top]) == 1
            for row in () if is_title else rows[top:bottom]:
                end = min(right, left + _MOST_REPEATS)
                row += [None] * (end - len(row))
                row[left:end] = [value] * (end - left)
    return rows


def _value(cell: Any, source: Any) -> Any:
    if cell.value is None and source.data_type == "f" and cell.data_type != "str":
        return f"{getattr(source.value, 'text', source.value)} (a formula never calculated: open the file and save it)"
    shown_as_percent = isinstance(cell.value, int | float) and shows_percent(cell.number_format or "")
    return Percent(cell.value) if shown_as_percent else cell.value


def _excel_sheets(data: bytes, parts: dict[str, bytes], label: str) -> Iterator[Rows]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    if is_strict(parts):
        for strict, usual in _USUAL.items():
            parts = {
                name: part.replace(_STRICT + strict, b"http://schemas.openxmlformats.org/" + usual)
                for name, part in parts.items()
            }
        data = files.zip_parts({name: part.replace(b' conformance="strict"', b"") for name, part in parts.items()})
    books = [load_workbook(io.BytesIO(data), read_only=True, data_only=cached) for cached in (True, False)]
    by_hand = b'calcMode="manual"' in parts.get("xl/workbook.xml", b"")
    for cached, written in zip(*(book.worksheets for book in books), strict=True):
        if cached.sheet_state == "visible":
            xml = parts[cached._worksheet_path]
            if by_hand and b'calcOnSave="0"' in parts["xl/workbook.xml"] and re.search(rb"<(\w+:)?f[ >]", xml):
                raise InputError(
                    f"{label}: it is set to calculate by hand, and not before saving, so its formulas' values may be "
                    "stale. In Excel choose Formulas > Calculation Options > Automatic, and save it."
                )
            cached.reset_dimensions()
            written.reset_dimensions()
            rows = [list(map(_value, *pair)) for pair in zip(cached.iter_rows(), written.iter_rows(), strict=True)]
            merged = (range_boundaries(each.decode()) for each in re.findall(rb'mergeCell ref="([A-Z\d:]+)"', xml))
            yield _filled(rows, [(top - 1, left - 1, bottom, right) for left, top, right, bottom in merged])


def _open_value(cell: Any) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "currency", "percentage"):
        number = float(cell.get(f"{_OFFICE}value"))
        return Percent(number) if kind == "percentage" else number
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.get(f"{_OFFICE}date-value"))
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    return "\n".join("".join(line.itertext()) for line in cell.iterchildren(f"{_TEXT}p")) or None


def _open_sheets(parts: dict[str, bytes]) -> Iterator[Rows]:
    from lxml import etree

    root = etree.fromstring(parts["content.xml"], etree.XMLParser(resolve_entities=False, no_network=True))
    styles = root.iterfind(f".//{_OPEN % 'style'}table-properties[@{_TABLE}display='false']")
    hidden = {each.getparent().get(f"{_OPEN % 'style'}name") for each in styles}

    def count(element: Any, what: str) -> int:
        return min(int(element.get(f"{_TABLE}number-{what}", 1)), _MOST_REPEATS)

    for table in (each for each in root.iter(f"{_TABLE}table") if each.get(f"{_TABLE}style-name") not in hidden):
        rows: Rows = []
        spans = []
        for line in table.iter(f"{_TABLE}table-row"):
            row: list[Any] = []
            for cell in line.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
                down, across = count(cell, "rows-spanned"), count(cell, "columns-spanned")
                if down * across > 1:
                    spans.append((len(rows), len(row), len(rows) + down, len(row) + across))
                row += [_open_value(cell)] * count(cell, "columns-repeated")
            while row and row[-1] is None:
                row.pop()
            rows += [list(row) for _ in range(count(line, "rows-repeated"))]
        yield _filled(rows, spans)


def sheets_of(data: bytes, label: str) -> list[Rows]:
    parts = files.unzip(data, label)
    try:
        with warnings.catch_warnings(action="ignore"):  # about features that reading values does not need
            return list(_open_sheets(parts) if is_open_document(parts) else _excel_sheets(data, parts, label))
    except InputError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged part
        raise InputError(f"{label}: the file is damaged or is not a spreadsheet. Save it again, as .xlsx.") from None
