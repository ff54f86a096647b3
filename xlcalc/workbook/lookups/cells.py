"""Telling the cells that follow a drop-down from those that were typed."""

from typing import NamedTuple

from xlcalc.appraisal.core.lookups import TOWNS, Lookup
from xlcalc.arrays import MONTHS
from xlcalc.inputs.spec import Input
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Book, Cell, Formula
from xlcalc.workbook.formats import Format

#: The cells into which a table from NASA POWER is pasted.
PASTED = "pasted_climate"


class Slot(NamedTuple):
    """One cell of an input that a drop-down fills."""

    cell: Cell
    formula: Formula
    follows: bool


def lookups_of(form: Format) -> tuple[Lookup, ...]:
    return form.method.lookups if form.is_current else ()


def lookup_formulas(spec: Input) -> list[Formula]:
    if spec.shape == "single":
        return [Formula(f"listed_{spec.name}")]
    return [Formula(f"INDEX(listed_{spec.name},{month})") for month in range(1, len(MONTHS) + 1)]


def _follows(book: Book, cell: Cell, formula: str) -> bool:
    if book.is_formula(cell):
        return (book.formula(cell) or "").lstrip("@") == formula
    return is_blank(book.value(cell))


def slots(book: Book, spec: Input) -> list[Slot]:
    """Return an input's cells; or none if its name has been pointed at a block of another size."""
    area, formulas = book.area(spec.name), lookup_formulas(spec)
    if area is None or area.size != len(formulas):
        return []
    return [Slot(cell, each, _follows(book, cell, each)) for cell, each in zip(area.cells, formulas, strict=True)]


def is_typed(book: Book, spec: Input) -> bool:
    """Tell whether any of an input's cells is the user's own."""
    found = slots(book, spec)
    return not found or not all(slot.follows for slot in found)


def pasted_cells(book: Book) -> list[Cell]:
    area = book.area(PASTED)
    return [cell for cell in area.cells if not is_blank(book.value(cell))] if area else []


def following_cells(book: Book, form: Format, *, even_if_pasted: bool = False) -> set[Cell]:
    """Return the cells whose figures a run looks up for itself. Only the sheet's formulas read a pasted table."""
    lookups = (each for each in lookups_of(form) if each is not TOWNS or even_if_pasted or not pasted_cells(book))
    specs = (form.method.schema.inputs[name] for lookup in lookups for name in lookup.fields)
    return {slot.cell for spec in specs for slot in slots(book, spec) if slot.follows}
