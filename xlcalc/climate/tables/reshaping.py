"""Turning pivot tables, and tables with one value to a row, into one row for each date."""

import re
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


def _day_columns(row: list[Any]) -> dict[int, int]:
    """Return the day of each column, if this row is a header of the days of a month."""
    texts = (re.fullmatch(r"\D*?0?(\d\d?)(?:\.0)?", str(cell)) for cell in row)
    days = {place: int(found[1]) for place, found in enumerate(texts) if found}
    return days if list(days.values()) == list(range(1, 32)) else {}


def _across(row: list[Any]) -> tuple[str, dict[int, int]]:
    """Return whether months or days run across this row, and which is in each column."""
    if len(row) > 31 and (days := _day_columns(row)):
        return "day", days
    return "month", _month_columns(row) if len(row) >= _LEAST_MONTHS else {}


def _labels(row: list[Any], headings: list[str], down: str | None) -> tuple[dict[str, Any], str]:
    """Return what a row's labels say of its date and place, and their other words. `down` is a part that they hold."""
    key: dict[str, Any] = {}
    words, kinds = [], [label_of(heading) for heading in headings]
    for place, heading in enumerate(headings):
        if not (text := cell_text(row, place)):
            continue
        if field_of(heading):
            key[heading] = row[place]
        elif year_of(text):
            key["year"] = year_of(text)
        elif down == "month" and month_of(text):
            key["month"] = month_of(text)
        elif down == "day" and is_figure(text):
            key["day"] = row[place]
        elif "variable" not in kinds or kinds[place] in ("variable", "unit") or is_summary(text):
            words.append(text)
    return key, " ".join(words)


def _block_entries(header: list[Any], rows: Grid, above: Grid) -> Iterator[Entry]:
    part, columns = _across(header)
    headings = [cell_text(header, place) for place in range(min(columns))]
    has_days = len(rows) >= 28 and any(str(cell) in ("28", "28.0") for row in rows for cell in row[: len(headings)])
    down = "month" if part == "day" else "day" if has_days else None
    labels = [_labels(row, headings, down) for row in rows]
    is_dated = any(key.keys() & {"year", "day"} for key, _ in labels)
    variable = title = _title(above, " ".join(filter(None, headings)))
    # Under a title such as Temperature, labels that name no quantity are either its statistics or places.
    is_titled = meaning_of(title).quantity and not any(meaning_of(words).quantity for _, words in labels)
    last: dict[str, Any] = {}
    for row, (key, words) in zip(rows, labels, strict=True):
        if words and is_dated and is_summary(words) and not key:
            continue
        if words and is_titled and meaning_of(f"{title} {words}").unknown != meaning_of(title).unknown:
            key["Place"] = words
        elif words:
            variable = f"{title} {words}" if is_titled else words
        last |= key  # a pivot table writes an outer label only once
        for place, number in columns.items():
            if place < len(row) and (down is None or cell_text(row, place)):
                yield last | {part: number}, variable, row[place]


def dates_down(grid: Grid) -> tuple[Grid, Grid] | None:
    """If months or days run across, return the lines around the table, and the table with them down its side."""
    if any(sum(year_of(cell) is not None for cell in row[1:]) > 1 for row in grid[:_DEPTH]):
        grid = _years_down(grid)
    tops = [top for top, row in enumerate(grid[:_DEPTH]) if _across(row)[1]]
    if not tops:
        return None
    tops += [top for top in range(_DEPTH, len(grid)) if _across(grid[top])[1]]
    around, above = grid[: tops[0]], grid[: tops[0]]
    entries: list[Entry] = []
    for top, end in zip(tops, [*tops[1:], len(grid)], strict=True):
        columns = _across(grid[top])[1]
        rows, remarks = [], []
        for row in grid[top + 1 : end]:
            if sum(is_figure(row[place]) for place in columns if place < len(row)) > 1:
                rows.append(row)
            else:
                remarks.append(row)
        entries += _block_entries(grid[top], rows, above)
        around, above = around + remarks, remarks
    return (around, _widened(entries)) if entries else None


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

    entries = [entry(row) for row in rows if len(row) > value]
    return _widened(entries) if entries else None
