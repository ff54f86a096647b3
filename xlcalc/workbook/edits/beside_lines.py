"""What the template keeps beside each line of a table: formulas, and hidden examples. An edit leaves them behind."""

import math
from typing import Any

from xlcalc.appraisal.core.findings import Caution
from xlcalc.errors import InputError
from xlcalc.inputs.text import as_quoted
from xlcalc.workbook.book import Book, Cell, Formula
from xlcalc.workbook.edits.grid import Grid, is_empty, with_cells_moved
from xlcalc.workbook.edits.landmarks import BESIDE, TableMarks
from xlcalc.workbook.formula_text import formula_print
from xlcalc.workbook.package import Package

#: For each priced column, each line's name and example at the last run.
Examples = dict[str, list[tuple[Any, Any]]]


def _values(book: Book, name: str) -> list[Any]:
    area = book.area(name)
    return [book.value(cell) for cell in area.cells] if area else []


def examples_by_line(book: Book, table: TableMarks) -> Examples:
    names = _values(book, f"last_{table.key.name}")
    return {
        spec.name: list(zip(names, _values(book, f"example_{spec.name}"), strict=False))
        for spec in table.inputs
        if f"example_{spec.name}" in table.areas
    }


def carry_examples(book: Book, table: TableMarks, examples: Examples) -> None:
    """Keep each example with its line, or an example price that was only moved would pass for the user's own."""
    names, record, written = _values(book, table.key.name), book.area(f"last_{table.key.name}"), {}
    for priced, before in examples.items():
        area = book.area(f"example_{priced}")
        if area is None or record is None or names == [name for name, _ in before]:
            continue
        by_name = {name: example for name, example in before if name is not None}
        was_here = dict(zip(area.cells, (name for name, _ in before), strict=False))
        for cell, name, price in zip(area.cells, names, _values(book, priced), strict=False):
            if name in by_name:
                written[cell] = price if (name, price) in before else by_name[name]
            elif was_here.get(cell) in names:  # or else its line was only renamed, and keeps the example
                written[cell] = None
        written |= dict(zip(record.cells, names, strict=False))
    if changed := {cell: value for cell, value in written.items() if book.value(cell) != value}:
        book.write(changed)


def _is_ours(formula: str | None, released: str) -> bool:
    return formula is not None and ("#REF!" in formula or formula_print(formula) == formula_print(released))


def _fields_now(book: Book, template: Package, table: TableMarks, grid: Grid, lines: range) -> dict[int, int]:
    """Return where each of the template's fields now is. One with no name is known by its formulas."""
    fields = {
        table.grid.field(was): grid.field(area)
        for name, was in table.areas.items()
        if (area := book.area(name)) and area.sheet == grid.sheet
    }
    for field in (each for each in table.computed if each not in fields):
        released = template.formula(table.grid.cell(table.lines[0], field)) or ""
        start = fields[max(each for each in fields if each < field)] + 1
        for now in (each for each in range(start, start + BESIDE) if each not in fields.values()):
            if any(_is_ours(book.formula(grid.cell(line, now)), released) for line in lines):
                fields[field] = now
                break
    return fields


def _is_as_released(book: Book, template: Package, table: TableMarks) -> bool:
    cells = (table.grid.cell(line, field) for line in table.lines for field in table.computed)
    in_place = all(book.area(name) == area for name, area in table.areas.items())
    return in_place and all(book.formula(cell) == template.formula(cell) for cell in cells)


def _restates_the_line(book: Book, figure: float, place: int) -> bool:
    """Tell whether a cost that was typed is just its line's quantity times its price."""
    factors = [column[place] for name in ("item_quantity", "item_price") if (column := _values(book, name))]
    return all(isinstance(each, float) for each in factors) and math.isclose(math.prod(factors), figure, abs_tol=0.5)


def refill_formulas(book: Book, template: Package, table: TableMarks, grid: Grid, lines: range) -> list[str]:
    """Give new lines the template's formulas, and mend those that an edit has broken. Return notes of the user's own.

    A Source may be typed over. A line's cost is only shown, so a figure typed there would be seen and not counted.
    """
    if not table.computed or _is_as_released(book, template, table):
        return []
    fields = _fields_now(book, template, table, grid, lines)
    named = {
        name: (was.cells, area.cells)
        for name, was in table.areas.items()
        if (area := book.area(name)) and area.size == len(lines)
    }
    sources = {table.grid.field(area) for name, area in table.areas.items() if name.endswith("_source")}
    computed = [field for field in table.computed if field in fields]
    written, notes, faults = {}, list[str](), []
    for place, line in enumerate(lines):
        model = min(place, len(table.lines) - 1)
        cells = {table.grid.cell(table.lines[model], was): grid.cell(line, now) for was, now in fields.items()}
        cells |= {was[model]: now[place] for was, now in named.values()}
        has_example = any(book.value(now[place]) for name, (_, now) in named.items() if name.startswith("example_"))
        for field in computed:
            was = table.grid.cell(table.lines[model], field)
            now, released = cells[was], template.formula(was) or ""
            formula, value = book.formula(now), book.value(now)
            if is_empty(book, now):
                is_due = field not in sources or not has_example  # to clear a Source is to make the example one's own
            elif field in sources or _is_ours(formula, released):
                is_due = _is_ours(formula, released)
            elif book.is_formula(now):
                is_due = False
                if not (isinstance(value, float) and _restates_the_line(book, value, place)):
                    words = f"{now} holds a formula of yours, but the totals use the line's quantity and price."
                    notes.append(Caution(words, "In doubt: a cost that the bill shows is not the one counted."))
            else:
                is_due = isinstance(value, float)
                if is_due and not _restates_the_line(book, value, place):
                    faults.append(
                        f"{now}: {as_quoted(value)} was typed as this line's cost, which is worked out from its "
                        "quantity and its price. Change those, and empty this cell: a run puts its formula back."
                    )
            if is_due and (right := _moved(released, was.sheet, cells)) and right != formula:
                written[now] = Formula(right)
    if faults:
        raise InputError(*faults)
    if written:
        book.write(written)
    return notes[:1]


def _moved(formula: str, sheet: str, cells: dict[Cell, Cell]) -> str | None:
    try:
        return with_cells_moved(formula, sheet, cells.__getitem__)
    except KeyError:  # it reads a cell that can no longer be placed
        return None
