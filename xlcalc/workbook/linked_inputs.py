"""Inputs that the user has made formulas."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from math import isclose

from xlcalc.appraisal.core.findings import Caution, listed
from xlcalc.appraisal.core.request import named_inputs
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Book, Cell
from xlcalc.workbook.formats import Format
from xlcalc.workbook.formula_text import uses
from xlcalc.workbook.lookups.cells import following_cells, lookup_formulas
from xlcalc.workbook.reading import held_areas, input_areas, same_cell_value

_MOST_FOLLOWED = 2000  # cells, on the way from one input's formula to what it rests on


def input_formulas(book: Book, form: Format) -> dict[Cell, object]:
    """Return the value of each input that is a formula, unless it only looks up what a drop-down brings."""
    cells = (cell for area in input_areas(book, form).values() for cell in area.cells)
    following = following_cells(book, form)
    return {cell: book.value(cell) for cell in cells if cell not in following and book.is_formula(cell)}


def input_values(book: Book, form: Format) -> dict[Cell, object]:
    return {cell: book.value(cell) for area in input_areas(book, form).values() for cell in area.cells}


def with_formula_ranges(book: Book, form: Format, changes: Mapping[str, Given]) -> dict[Cell, object]:
    """Return the new values of the inputs whose low or high is a formula, which must follow before it is checked."""
    schema, where, moved = form.method.schema, input_areas(book, form), {}
    for name, given in named_inputs(form.method, changes).items():
        ends = [where[end].first for end in (f"{name}_low", f"{name}_high") if end in where]
        if any(map(book.is_formula, ends)) and not book.is_formula(where[name].first) and not is_blank(given.value):
            with suppress(InputError):  # the run will name any fault
                moved[where[name].first] = schema.inputs[name].parse(given.value, given.decimal)
    return moved


def not_as_saved(saved: Mapping[Cell, object], now: Mapping[Cell, object]) -> Iterator[str]:
    """Warn of the first input for which formualizer has not found the value that a spreadsheet saved."""

    def shown(value: object) -> str:
        return f"{value:,.10g}" if isinstance(value, float) else f"'{value}'"

    for cell, before in saved.items():
        after = now.get(cell, before)
        is_close = isinstance(before, float) and isinstance(after, float) and isclose(before, after, rel_tol=1e-6)
        if before is not None and not is_close and not same_cell_value(before, after):
            yield Caution(
                f"{cell} was saved as {shown(before)}, but xlcalc works its formula out as {shown(after)}, and uses "
                "that. If the saved figure is the right one, type it in place of the formula.",
                "In doubt: an input's formula does not give the figure that was saved with it.",
            )
            return


def _rests_on(book: Book, start: Cell, targets: set[Cell]) -> bool:
    """Tell whether a cell's formula reads any of `targets`, itself or through other formulas."""
    waiting, seen = [start], {start}
    while waiting and len(seen) < _MOST_FOLLOWED:
        cell = waiting.pop()
        used = uses(book.formula(cell) or "", cell.sheet)
        for area in (*used.areas, *filter(None, map(book.area, used.names))):
            read = set(area.cells) - seen if area.size <= _MOST_FOLLOWED and book.is_at_hand(area) else set()
            if read & targets:
                return True
            seen |= read
            waiting += read
    return False


def held_fixed(book: Book, form: Format, changes: Mapping[str, Given]) -> Iterator[str]:
    """Name the inputs that follow other inputs or results. The engine's searches see only their values."""
    formulas = input_formulas(book, form)
    if not formulas:
        return
    inputs, specs = input_areas(book, form), form.method.schema.inputs
    results = held_areas(book, form, (output.name for output in form.method.outputs if book.area(output.name)))
    linked = []
    for name, area in inputs.items():
        first = next((cell for cell in area.cells if cell in formulas), None)
        if first is None or name in changes or book.formula(first) in lookup_formulas(specs[name]):
            continue
        others = {cell for each in (*inputs.values(), *results.values()) if each != area for cell in each.cells}
        if _rests_on(book, first, others):
            linked.append(name)
    if linked:
        yield (
            f"A formula links {listed(linked)} to other inputs or results. A search for the best size, a break-even, "
            "the sensitivity and the risk do not follow that link: they hold the present value."
        )
