"""The workbook's own tables of towns, crops and dryers: a row for each, with its name first."""

from collections.abc import Iterable, Mapping
from typing import Any

from xlcalc.appraisal.core.lookups import TOWNS, Lookup
from xlcalc.arrays import MONTHS
from xlcalc.climate.inputs import irradiation_of
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Schema, Values
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Area, Book, Cell

#: One entry's cells, by field: one value, or twelve.
Row = dict[str, list[Any]]


def widths(schema: Schema, lookup: Lookup) -> dict[str, int]:
    """Return how many columns each field takes."""
    return {key: 1 if schema.inputs[name].shape == "single" else len(MONTHS) for name, key in lookup.fields.items()}


def as_cells(value: Any, width: int) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value] * width


def row_of(schema: Schema, lookup: Lookup, entry: Values) -> Row:
    if lookup is TOWNS and entry.get("sunshine_hours") is not None:
        entry = entry | {"irradiation": irradiation_of(entry).tolist()}
    return {key: as_cells(entry.get(key), width) for key, width in widths(schema, lookup).items()}


def library_rows(schema: Schema, lookup: Lookup) -> dict[str, Row]:
    return {name: row_of(schema, lookup, entry) for name, entry in lookup.entries().items()}


def flattened(rows: Mapping[str, Row]) -> list[list[Any]]:
    return [[name, *(item for cells in row.values() for item in cells)] for name, row in rows.items()]


def named_area(book: Book, name: str) -> Area:
    area = book.area(name)
    if area is None:
        raise InputError(
            f"{book.label}: the defined name '{name}' is missing, or its cells were deleted. The drop-downs need it. "
            "Undo that, or start again from `xlcalc new`."
        )
    return area


def cell_values(book: Book, cells: Iterable[Cell]) -> list[Any]:
    return [None if is_blank(value) else value for value in map(book.value, cells)]


def workbook_rows(book: Book, schema: Schema, lookup: Lookup) -> dict[str, Row]:
    area, rows = named_area(book, lookup.table), {}
    for line in range(area.top, area.bottom + 1):
        name, *items = cell_values(book, area._replace(top=line, bottom=line).cells)
        left = iter(items)
        if name is not None:
            rows[str(name)] = {key: [next(left, None) for _ in range(n)] for key, n in widths(schema, lookup).items()}
    return rows


def name_among(rows: Iterable[str], choice: object) -> str | None:
    """Return the row that a formula's MATCH would find."""
    return next((name for name in rows if name.casefold() == str(choice).casefold()), None)


def listed(book: Book, name: str, cells: list[Any]) -> list[Any]:
    """Return what an input's formulas give, from its cells in the chosen row."""
    if cells == [None] and (otherwise := book.area(f"otherwise_{name}")):
        return cell_values(book, otherwise.cells)
    return cells
