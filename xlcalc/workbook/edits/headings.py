"""A table's columns, checked against their headings."""

from collections.abc import Mapping

from xlcalc.errors import InputError
from xlcalc.workbook.book import Area, Book
from xlcalc.workbook.edits.grid import Grid, region, words_of
from xlcalc.workbook.edits.landmarks import TableMarks


def heading_line(book: Book, table: TableMarks, grid: Grid, first: int, fields: Mapping[str, int]) -> int | None:
    """Return the line of a table's headings, or None if all have been reworded."""
    known = set(map(words_of, table.headings.values())) - {""}
    for line in table.lines_above(book, grid, first):
        if any(words_of(book.value(grid.cell(line, field))) in known for field in fields.values()):
            return line
    return None


def check_headings(book: Book, table: TableMarks, grid: Grid, first: int, fields: Mapping[str, int]) -> int | None:
    """Refuse a column that stands under another's heading. Return the line of the headings, if it can be told."""
    line = heading_line(book, table, grid, first, fields)
    if line is None:
        return None
    known, faults = set(map(words_of, table.headings.values())) - {""}, []
    for name, field in fields.items():
        cell = grid.cell(line, field)
        shown = words_of(book.value(cell))
        if shown in known and shown != words_of(table.headings[name]):
            now, own = (" ".join(each.split()) for each in (book.value(cell), table.headings[name]))
            faults.append(
                f"{cell} ({name}): it is headed '{now}', but its cells are read as '{own}'. Was the table sorted or "
                "its heading typed over? Undo that, or put the heading and its figures back."
            )
    if faults:
        raise InputError(*faults)
    return line


def note_own_fields(book: Book, table: TableMarks, grid: Grid, lines: range, fields: Mapping[str, int]) -> list[str]:
    """Name any figures that were typed in a column of the user's own, within a table or against its edge."""
    ours = {grid.field(area) for name in table.areas if (area := book.area(name)) and area.sheet == grid.sheet}
    notes = []
    for field in region(book, grid, lines, list(fields.values())):
        if field in ours or field < min(fields.values()):
            continue
        cells = [grid.cell(line, field) for line in lines]
        if any(isinstance(book.value(cell), float) and not book.is_formula(cell) for cell in cells):
            place = Area.spanning(cells[0], cells[-1])
            notes.append(f"The figures in {place} are beside the table '{table.group.title}', and are not used.")
    return notes
