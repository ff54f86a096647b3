"""One run of a workbook, the same for a file and for Excel: read it, appraise it, fill it and check it."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from xlcalc.appraisal.core.method import EXAMPLE_INPUTS, Result
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.workbook.book import Book, Cell
from xlcalc.workbook.filling import plan_fill
from xlcalc.workbook.formats import Format
from xlcalc.workbook.reading import held_areas, input_areas, read_values, same_cell_value

_ROUNDS = 4  # of filling, while inputs that are formulas keep changing


def input_formulas(book: Book, form: Format) -> dict[Cell, object]:
    """Return the value of each input that is a formula."""
    cells = (cell for area in input_areas(book, form).values() for cell in area.cells)
    return {cell: book.value(cell) for cell in cells if book.is_formula(cell)}


def _disagreements(book: Book, form: Format, result: Result) -> list[str]:
    """Return a warning if any result's formula, once recalculated, does not give what the engine does."""
    live = {output.name: output for output in form.method.outputs if output.live and output is not EXAMPLE_INPUTS}
    differing = []
    for name, area in held_areas(book, form, live).items():
        sheet, engine = book.value(area.cells[0]), live[name].shown(result)
        numbers = isinstance(sheet, float) and not isinstance(engine, str)
        if sheet is not None and (abs(sheet - engine) > 1e-6 * max(abs(engine), 1) if numbers else sheet != engine):
            differing.append(f"{area} ({name}) shows {sheet}, not {engine}")
    if not differing:
        return []
    more = f", and {len(differing) - 1} more results differ" if len(differing) > 1 else ""
    return [f"The workbook's formulas disagree with xlcalc: {differing[0]}{more}. Was a formula changed? See Checks."]


def run_and_fill(
    book: Book, form: Format, changes: Mapping[str, Given], recalculate: Callable[[], list[str]]
) -> Result:
    """Appraise a workbook with `changes` to its inputs, and fill it. `recalculate` returns any warnings of its own."""
    notes: list[str] = []
    for _ in range(_ROUNDS):
        result = form.method.run(read_values(book, form, changes, notes), notes)
        plan = plan_fill(book, form, result)
        plan.apply()
        before = input_formulas(book, form)
        warnings = [*result.warnings, *plan.notes, *recalculate()]
        # An input may be a formula on another that has just been changed. If so, go round again.
        moving = [
            cell
            for cell, value in before.items()
            if book.value(cell) is not None and not same_cell_value(value, book.value(cell))
        ]
        if not moving:
            return replace(result, warnings=list(dict.fromkeys(warnings + _disagreements(book, form, result))))
        changes, notes = {}, list(dict.fromkeys(notes + plan.notes))
    raise InputError(f"{moving[0]}: this input's formula changes with every run. Does it use a result, or RAND?")
