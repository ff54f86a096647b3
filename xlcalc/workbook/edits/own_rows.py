"""Rows that the user has added to Inputs. No result reads them, unless an input's formula does."""

from xlcalc.appraisal.core.findings import Caution
from xlcalc.inputs.text import as_quoted, is_blank
from xlcalc.workbook.book import Area, Book, Cell
from xlcalc.workbook.edits.grid import words_of
from xlcalc.workbook.edits.landmarks import Landmarks
from xlcalc.workbook.formats import Format
from xlcalc.workbook.formula_text import uses

#: How many such figures the last run met. The banner tells of any more.
OWN_FIGURES = "own_figures_on_inputs"


def _unnamed_cells(book: Book, marks: Landmarks) -> tuple[list[Cell], list[Cell]]:
    """Return the cells in the column of values that have no name of ours, and the whole column."""
    cells = [area.first for row in marks.rows if row.tag_cell and (area := book.area(row.name))]
    if not cells:
        return [], []
    places = [(cell.sheet, cell.column) for cell in cells]
    sheet, column = max(set(places), key=places.count)
    rows = [cell.row for cell in cells if (cell.sheet, cell.column) == (sheet, column)]
    whole = Area(sheet, max(min(rows) - 2, 1), column, max(rows) + 1, column)
    areas = (area for name in marks.beside_inputs if (area := book.area(name)) and area.overlaps(whole))
    named = {row for area in areas for row in range(area.top, area.bottom + 1)}
    return [cell for cell in whole.cells if cell.row not in named], whole.cells


def _label(book: Book, cell: Cell) -> str:
    left = (book.value(cell._replace(column=column)) for column in range(cell.column - 1, 0, -1))
    return next((as_quoted(value)[:40] for value in left if not is_blank(value)), "")


def note_own_rows(book: Book, form: Format, marks: Landmarks) -> list[str]:
    unnamed, column = _unnamed_cells(book, marks)
    own = [
        cell
        for cell in unnamed
        if isinstance(book.value(cell), float) or (book.value(cell) is None and book.is_formula(cell))
    ]
    record = book.area(OWN_FIGURES) if form.is_current else None
    if record and book.value(record.first) != len(own):
        book.write({record.first: len(own)})
    if not own:
        return []
    formulas = [(cell, uses(book.formula(cell) or "", cell.sheet)) for cell in column if book.is_formula(cell)]
    read = [area for _, used in formulas for area in used.areas]
    read += [area for _, used in formulas for name in used.names if (area := book.area(name))]
    results = {cell for cell, used in formulas if used.names or used.areas}  # a sum of the user's own, to look at
    ours = {words_of(row.label) for row in marks.rows}  # what is left beside one of these has its own note
    advice = "Add it to an input, or keep it on a sheet of your own."
    if any(group.title == "Your own lines" for group in form.method.schema.groups):
        advice = "An income or a cost goes in the table 'Your own lines'."
    return [
        Caution(
            f"The figure in {cell} ({_label(book, cell) or 'no label'}) is no input of xlcalc's, and is not counted. "
            + advice,
            "In doubt: a figure that was added to Inputs is not counted.",
        )
        for cell in own
        if cell not in results
        and words_of(_label(book, cell)) not in ours
        and not any(area.holds(cell) for area in read)
    ]
