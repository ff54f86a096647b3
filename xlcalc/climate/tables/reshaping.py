"""Turning pivot tables, and tables with one value to a row, into one row for each date."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, zip_longest
from typing import Any

from xlcalc.climate.tables.headings import meaning_of
from xlcalc.climate.tables.preamble import field_of
from xlcalc.climate.tables.vocabulary import (
    cell_text,
    is_figure,
    is_summary,
    label_of,
    month_named,
    month_of,
    part_of,
    year_of,
)

Grid = list[list[Any]]
#: What a value is of (its date and place, by heading), its variable, and the value.
Entry = tuple[dict[str, Any], str, Any]

_DEPTH = 200  # rows, within which a table starts
_LEAST_MONTHS = 6


def _widened(entries: Iterable[Entry]) -> Grid:
    """Return a header and a row for each date. A variable that is given twice for one date gets a second column."""
    keys: dict[str, None] = {}
    variables: dict[tuple[str, int], None] = {}
    rows: dict[tuple[Any, ...], dict[Any, Any]] = {}
    for key, variable, value in entries:
        keys |= dict.fromkeys(key)
        row = rows.setdefault(tuple(key.items()), dict(key))
        column = next((variable, count) for count in range(len(row) + 1) if (variable, count) not in row)
        variables[column], row[column] = None, value
    header = [*keys, *(variable for variable, _ in variables)]
    return [header, *([row.get(each) for each in (*keys, *variables)] for row in rows.values())]


def _month_columns(row: list[Any]) -> dict[int, int]:
    """Return the month of each column, if this row is a header of months."""
    named = {place: month for place, cell in enumerate(row) if (month := month_named(cell))}
    if len(set(named.values())) >= _LEAST_MONTHS:
        return named
    counted = {place: month for place, cell in enumerate(row) if place and (month := month_of(cell))}
    is_dated = all(hasattr(row[place], "month") for place in counted) and len(set(counted.values())) == 12
    is_in_turn = all(later == month % 12 + 1 for month, later in pairwise(counted.values()))
    return counted if len(counted) == 12 and (is_dated or is_in_turn) else {}


def _years_down(grid: Grid) -> Grid:
    """Turn each block that has years across and months down."""
    turned, at = [], 0
    while at < len(grid):
        years = sum(year_of(cell) is not None for cell in grid[at][1:])
        block = grid[at : at + 13]
        if years > 1 and len({month_of(row[0]) for row in block[1:] if row} - {None}) == 12:
            turned += [list(column) for column in zip_longest(*block)]
            at += len(block)
        else:
            turned.append(grid[at])
            at += 1
    return turned


def _title(rows: Grid, corner: str) -> str:
    """Return what a block with no variable in its rows is a table of."""
    texts = [text for row in rows for place in range(len(row)) if (text := cell_text(row, place))]
    if meaning_of(corner).quantity:
        return corner
    return next((text for text in reversed(texts) if meaning_of(text).quantity), " ".join(texts[-1:]) or corner)


def _block_entries(header: list[Any], months: dict[int, int], rows: Grid, above: Grid) -> Iterator[Entry]:
    labels = range(min(months))
    headings = [cell_text(header, place) for place in labels]
    has_years = any(year_of(cell) for row in rows for cell in row[: len(labels)])
    has_days = len(rows) >= 28 and any(cell_text(row, place) in ("28", "28.0") for row in rows for place in labels)
    last: dict[str, Any] = {}
    variable = _title(above, " ".join(filter(None, headings)))
    for row in rows:
        key: dict[str, Any] = {}
        words = []
        for place, heading in zip(labels, headings, strict=True):
            if not (text := cell_text(row, place)):
                continue
            if field_of(heading):
                key[heading] = row[place]
            elif year_of(text):
                key["year"] = year_of(text)
            elif has_days and is_figure(text):
                key["day"] = row[place]
            else:
                words.append(text)
        if (has_years or has_days) and words and all(map(is_summary, words)):
            continue
        variable = " ".join(words) or variable
        last |= key  # a pivot table writes an outer label only once
        for place, month in months.items():
            if place < len(row) and (cell_text(row, place) or not has_days):
                yield last | {"month": month}, variable, row[place]


def months_down(grid: Grid) -> tuple[Grid, Grid] | None:
    """If months run across, return the lines that are not of the table, and the table with its months down the side."""
    if any(sum(year_of(cell) is not None for cell in row[1:]) > 1 for row in grid[:_DEPTH]):
        grid = _years_down(grid)
    tops = [top for top, row in enumerate(grid[:_DEPTH]) if len(row) >= _LEAST_MONTHS and _month_columns(row)]
    if not tops:
        return None
    tops += [top for top in range(_DEPTH, len(grid)) if any(map(month_named, grid[top][:4]))]
    around, above = grid[: tops[0]], grid[: tops[0]]
    entries: list[Entry] = []
    for top, end in zip(tops, [*tops[1:], len(grid)], strict=True):
        months = _month_columns(grid[top])
        rows, remarks = [], []
        for row in grid[top + 1 : end]:
            if sum(is_figure(row[place]) for place in months if place < len(row)) > 1:
                rows.append(row)
            else:
                remarks.append(row)
        if months:
            entries += _block_entries(grid[top], months, rows, above)
        around, above = around + remarks, remarks
    return around, _widened(entries)


def one_row_a_date(header: list[str], rows: Grid) -> Grid | None:
    """If each row holds a variable's name and one value, return a table with a column for each variable."""
    labels = [label_of(heading) for heading in header]
    if "variable" not in labels or "value" not in labels:
        return None
    name, value = labels.index("variable"), labels.index("value")
    keys = [place for place, heading in enumerate(header) if part_of(heading) or field_of(heading)]

    def entry(row: list[Any]) -> Entry:
        unit = cell_text(row, labels.index("unit")) if "unit" in labels else ""
        variable = f"{cell_text(row, name)} ({unit})" if unit else cell_text(row, name)
        return {header[place]: row[place] for place in keys if place < len(row)}, variable, row[value]

    return _widened(entry(row) for row in rows if len(row) > value)
