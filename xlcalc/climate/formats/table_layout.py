"""Finding a climate table in a sheet, and giving each column all the words that the user wrote for it."""

import re
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from xlcalc.climate.formats.headings import Heading, meaning_of
from xlcalc.climate.formats.preamble import field_of
from xlcalc.climate.formats.stamps import looks_like_date, part_of
from xlcalc.inputs.tables import Grids, Table, find_table
from xlcalc.inputs.text import is_blank, match_key, month_number

EXPECTED = (
    "a weather file (EPW, TMY2, TMY3, NSRDB, SAM, PVGIS, NASA POWER, CLIMWAT or CROPWAT), or a table with a month or a "
    "date, the irradiation (or sunshine hours) and the temperature"
)
Row = tuple[int, list[Any]]
_NOT_ON_THE_LEVEL = ("tilt", "tilted", "inclined", "slope", "sloped", "vertical")
_NOTHING = ("", "-", "–")


@dataclass(frozen=True)
class Layout:
    table: Table  # with only its rows of figures
    headings: list[Heading]
    around: list[Row]  # the lines above and beneath
    width: int  # of the header as it was written


def _is_figure(cell: Any) -> bool:
    return not is_blank(cell) and (not isinstance(cell, str) or bool(re.fullmatch(r"[-+−(']?[\d.,\s]*\d[%).]?", cell)))


def _text(row: list[Any], place: int) -> str:
    text = "" if place >= len(row) or row[place] is None else " ".join(str(row[place]).split())
    return "" if text in _NOTHING else text


def _months_down(grid: list[list[Any]]) -> list[list[Any]]:
    """Turn the table if its months run across."""
    for number, row in enumerate(grid[:40]):
        if [month_number(cell) for cell in row[1:] if month_number(cell)] == list(range(1, 13)):
            body = [each for each in grid[number + 1 :] if len(each) > 6]
            turned = [list(column) for column in zip_longest(row, *body)]
            turned[0][0] = "month"
            return grid[:number] + turned + [each for each in grid[number + 1 :] if len(each) <= 6]
    return grid


def _is_words(row: list[Any]) -> bool:
    """Tell a row of units or qualifiers from one of data."""
    first = _text(row, 0)
    dated = month_number(first) or looks_like_date(first)
    return not dated and not any(map(_is_figure, row)) and any(_text(row, place) for place in range(1, len(row)))


def _heading_rows(table: Table) -> tuple[list[list[Any]], list[Row], list[Row]]:
    """Return the rows that make up the headings, the rows that are left, and the lines above."""
    above, block, rows = list(enumerate(table.preamble, 1)), [list(table.header)], list(table.rows)
    while above and _is_words(row := above[-1][1]) and (not _text(row, 0) or part_of(_text(row, 0))):
        block.insert(0, above.pop()[1])
    while rows and _is_words(rows[0][1]) and not field_of(_text(rows[0][1], 0)):
        block.append(rows.pop(0)[1])
    last = [row for row in rows[-15:] if _is_words(row[1]) and match_key(_text(row[1], 0)) in ("", "unit", "units")]
    return block + [cells for _, cells in last], [row for row in rows if row not in last] if last else rows, above


def _joined(block: list[list[Any]], rows: list[Row]) -> list[str]:
    """Join each column's words. A heading spans the blank ones to its right that have words beneath them."""
    headings, group = [], ""
    for place in range(max(map(len, block))):
        top, *lower = (_text(row, place) for row in block)
        group = top or (group if any(lower) and not meaning_of(" ".join(lower)).quantity else "")
        named = next((each for each in (top, *lower) if part_of(each)), None) if place < 5 else None
        headings.append(named or " ".join(dict.fromkeys(filter(None, (group, *lower)))))
    sample = [cells for _, cells in rows[:50] if any(map(_is_figure, cells))]
    headings += [""] * (max(map(len, sample), default=0) - len(headings))
    for place in range(1, len(headings)):  # a unit in the next cell of the header, or beside each value
        beside = {_text(cells, place) for cells in sample} - {""}
        own = "" if match_key(headings[place]) in ("unit", "units") else headings[place]
        is_unit = len(beside) == 1 and not own and not _is_figure(*beside)
        if is_unit or (
            not beside and own and meaning_of(f"{headings[place - 1]} {own}").unit and not meaning_of(own).quantity
        ):
            headings[place - 1 : place + 1] = f"{headings[place - 1]} ({own or beside.pop()})", ""
    return headings


def _with_remarks(heading: Heading, lines: list[str]) -> Heading:
    """Take a unit, a height or a tilt that the heading lacks from a legend, such as Solargis', or from a remark."""
    for line in lines:
        code, dash, legend = line.partition(" - ")
        if dash and code == heading.text and heading.quantity:
            details = re.findall(r"\[.*?\]|\bat \d+ ?m\b", legend)
            return meaning_of(" ".join([heading.text, *details]))
    for remark in (meaning_of(part) for line in lines for part in re.split(r"[;,]|\. | and ", line)):
        if heading.quantity and remark.quantity == heading.quantity:
            if remark.another_kind in _NOT_ON_THE_LEVEL and not re.search("(?i)horiz|ghi", heading.text):
                return replace(heading, another_kind=remark.another_kind)
            heading = replace(heading, unit=heading.unit or remark.unit, height=heading.height or remark.height)
    return heading


def lay_out(grids: Grids, label: str) -> Layout:
    def knows(cell: str) -> bool:
        return len(cell) < 150 and bool(meaning_of(cell).quantity or part_of(cell))

    table = find_table([(_months_down(grid), mark) for grid, mark in grids], label, knows, EXPECTED, depth=200)
    block, rows, above = _heading_rows(table)
    header, width = _joined(block, rows), max(map(len, block))
    header[0] = header[0].lstrip("# ") if part_of(header[0]) else header[0]

    def is_remark(cells: list[Any]) -> bool:
        first = _text(cells, 0)
        is_label = field_of(first.partition(":")[0]) and not field_of(header[0])
        return bool(
            is_label or first.startswith("#") or (len(cells) == 1 and len(first.split()) > 2 and len(header) > 1)
        )

    around = above + [row for row in rows if isinstance(row[1][0], str) and is_remark(row[1])]
    remarks = {number for number, _ in around}
    lines = [" ".join(_text(cells, place) for place in range(len(cells))).strip("# ") for _, cells in around]
    headings = [_with_remarks(meaning_of(each), lines) for each in header]
    if any(re.match(r"et[o0]\b", each, re.IGNORECASE) for each in header):  # FAO's tables have the wind at 2 m
        headings = [replace(each, height=each.height or 2.0) for each in headings]
    return Layout(
        replace(table, header=header, rows=[row for row in rows if row[0] not in remarks]), headings, around, width
    )
