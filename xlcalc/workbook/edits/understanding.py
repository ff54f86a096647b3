"""All the checks of an edited workbook, in order."""

from xlcalc.errors import InputError
from xlcalc.workbook.book import Book
from xlcalc.workbook.edits.labels import follow_labels
from xlcalc.workbook.edits.landmarks import landmarks
from xlcalc.workbook.edits.months import follow_months
from xlcalc.workbook.edits.tables import follow_lines
from xlcalc.workbook.formats import Format
from xlcalc.workbook.reading import input_areas


def _refuse_merged_inputs(book: Book, form: Format) -> None:
    """A merged cell shows one value over many cells, but the formulas see it in the first alone."""
    names = {cell: name for name, area in input_areas(book, form).items() for cell in area.cells}
    covered = sorted(book.merged_over(names).items(), reverse=True)
    hidden = {names[cell]: cell for cell, shown in covered if book.value(shown) is not None}
    if hidden:
        advice = "it is merged with another cell. Unmerge them, and fill in each."
        raise InputError(*(f"{cell} ({name}): {advice}" for name, cell in hidden.items()))


def understand_edits(book: Book, form: Format, *, to_fill: bool = True) -> list[str]:
    """Bring a workbook's names into line with what it shows, and return a note of each edit that was met.

    With `to_fill` false only its inputs are wanted, so it does not matter if its formulas have no room for them.
    """
    marks, faults = landmarks(form), list[str]()
    notes = follow_labels(book, marks.rows)
    for table in marks.tables:
        try:
            if table.key.shape == "monthly":
                notes += follow_months(book, table)
            elif table.group.capacity:
                notes += follow_lines(book, form, table, to_fill=to_fill)
        except InputError as error:
            faults += error.problems
    if faults:
        raise InputError(*faults)
    _refuse_merged_inputs(book, form)
    return notes
