"""A table's cells by line and field, whether its lines run down the page or across it."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

from xlcalc.errors import InputError
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Area, Book, Cell, Formula, column_letters
from xlcalc.workbook.formula_text import TOKEN, area_of, sheet_name


class Grid(NamedTuple):
    """Down the page, a line is a row and a field is a column."""

    sheet: str
    across: bool = False

    @property
    def line_word(self) -> str:
        return "column" if self.across else "row"

    def cell(self, line: int, field: int) -> Cell:
        return Cell(self.sheet, field, line) if self.across else Cell(self.sheet, line, field)

    def line_of(self, cell: Cell) -> int:
        return cell.column if self.across else cell.row

    def field_of(self, cell: Cell) -> int:
        return cell.row if self.across else cell.column

    def lines(self, area: Area) -> range:
        return range(area.left, area.right + 1) if self.across else range(area.top, area.bottom + 1)

    def field(self, area: Area) -> int:
        return self.field_of(area.first)

    def is_strip(self, area: Area) -> bool:
        """Tell whether a block is on this sheet and one field wide."""
        return area.sheet == self.sheet and area.size == len(self.lines(area))

    def with_lines(self, area: Area, lines: range) -> Area:
        if self.across:
            return area._replace(left=lines[0], right=lines[-1])
        return area._replace(top=lines[0], bottom=lines[-1])

    def place(self, line: int) -> str:
        """Return a line as people name it, such as "row 7 of Inputs"."""
        return f"{self.line_word} {column_letters(line) if self.across else line} of {self.sheet}"


def overlap(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop


def spanned(spans: Iterable[range]) -> range:
    listed = list(spans)
    return range(min(each.start for each in listed), max(each.stop for each in listed))


def words_of(value: Any) -> str:
    """Return a label without its case, indent or line breaks, and anything else as no words."""
    return " ".join(value.split()).casefold() if isinstance(value, str) else ""


def is_empty(book: Book, cell: Cell) -> bool:
    return is_blank(book.value(cell)) and not book.is_formula(cell)


def with_cells_moved(formula: str, sheet: str, moved: Callable[[Cell], Cell]) -> str:
    """Return a formula in which each reference to one cell of `sheet` points to where that cell has gone."""

    def token(found: re.Match[str]) -> str:
        if not found["cells"] or ":" in found["cells"] or sheet_name(found["sheet"] or sheet) != sheet:
            return found[0]
        cell = moved(area_of(sheet, found["cells"]).first)
        written = rf"\g<1>{column_letters(cell.column)}\g<2>{cell.row}"
        return found[0].removesuffix(found["cells"]) + re.sub(r"(\$?)[A-Z]+(\$?)\d+", written, found["cells"])

    return TOKEN.sub(token, formula)


def region(book: Book, grid: Grid, lines: range, fields: Collection[int]) -> range:
    """Return the fields that a spreadsheet would sort together with these: all up to an empty one on each side."""

    def is_used(field: int) -> bool:
        return not all(is_empty(book, grid.cell(line, field)) for line in lines)

    first, last = min(fields), max(fields)
    while first > 1 and is_used(first - 1):
        first -= 1
    while is_used(last + 1):
        last += 1
    return range(first, last + 1)


def rearrange(book: Book, grid: Grid, order: Sequence[int], fields: Collection[int]) -> None:
    """Put a run of lines into this order, with whatever the user has put beside them."""
    lines = range(min(order), max(order) + 1)
    fields = region(book, grid, lines, fields)
    goes_to = {
        grid.cell(old, field): grid.cell(new, field)
        for old, new in zip(order, lines, strict=True)
        for field in fields
        if old != new
    }
    written: dict[Cell, Any] = {}
    for old, new in goes_to.items():
        if not book.is_formula(old):
            written[new] = book.value(old)
            continue
        formula = book.formula(old)
        if formula is None or _reads_part_of(formula, grid, lines, fields):
            raise InputError(
                f"{old}: the {grid.line_word}s here have to be put in order, and this formula cannot move with its "
                f"{grid.line_word}. Type its value in its place."
            )
        written[new] = Formula(with_cells_moved(formula, grid.sheet, lambda cell: goes_to.get(cell, cell)))
    book.write(written)


def _reads_part_of(formula: str, grid: Grid, lines: range, fields: range) -> bool:
    block = Area.spanning(grid.cell(lines[0], fields[0]), grid.cell(lines[-1], fields[-1]))
    spans = (
        area_of(sheet_name(token["sheet"] or grid.sheet), token["cells"])
        for token in TOKEN.finditer(formula)
        if ":" in (token["cells"] or "")
    )
    return any(span.overlaps(block) and spanned([grid.lines(span), lines]) != grid.lines(span) for span in spans)
