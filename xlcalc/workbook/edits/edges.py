"""What stands just above a table's first line and just under its last, where its names do not reach."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from xlcalc.appraisal.core.findings import Caution
from xlcalc.errors import InputError
from xlcalc.inputs.text import as_quoted, is_blank, parse_number
from xlcalc.workbook.book import Book, Cell
from xlcalc.workbook.edits.grid import Grid, is_empty, overlap, words_of
from xlcalc.workbook.edits.landmarks import BEYOND, TableMarks
from xlcalc.workbook.formula_text import uses

_TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|sum)( costs?| price)?:?")


def _holds_a_figure(book: Book, cell: Cell) -> bool:
    value = book.value(cell)
    if is_blank(value) or (isinstance(value, str) and book.is_formula(cell)):  # a unit is such a formula
        return False
    try:
        parse_number(value)
    except InputError:
        return False
    return True


@dataclass
class Edges:
    book: Book
    table: TableMarks
    grid: Grid
    #: The lines that the names cover, and each input's field.
    lines: range
    fields: Mapping[str, int]
    notes: list[str] = field(default_factory=list)

    @property
    def _needs_figures(self) -> bool:
        inputs = self.table.inputs
        return inputs[0].may_be_blank or any(spec.numeric and not spec.may_be_blank for spec in inputs)

    def _value(self, line: int, name: str) -> Any:
        return self.book.value(self.grid.cell(line, self.fields[name]))

    def is_free(self, line: int) -> bool:
        return all(is_empty(self.book, self.grid.cell(line, each)) for each in self.fields.values())

    def _has_figures(self, line: int) -> bool:
        cells = (self.grid.cell(line, self.fields[spec.name]) for spec in self.table.inputs if spec.numeric)
        return any(_holds_a_figure(self.book, cell) for cell in cells)

    def _is_total(self, line: int) -> bool:
        for cell in (self.grid.cell(line, each) for each in self.fields.values()):
            used = uses(self.book.formula(cell) or "", self.grid.sheet)
            spans = (self.grid.lines(area) for area in used.areas if area.sheet == cell.sheet and area.size > 1)
            if used.names & self.fields.keys() or any(overlap(span, self.lines) for span in spans):
                return True
        return bool(_TOTAL.fullmatch(words_of(self._value(line, self.table.key.name))))

    def _is_ours(self, line: int) -> bool:
        return words_of(self._value(line, self.table.key.name)) in self.table.words

    def _is_line(self, line: int) -> bool:
        needed = [spec.name for spec in self.table.inputs if not spec.may_be_blank] or [self.table.key.name]
        if any(is_blank(self._value(line, name)) for name in needed) or self._is_ours(line):
            return False
        return self._has_figures(line) or not self._needs_figures

    def _quoted(self, line: int) -> str:
        shown = next((value for name in self.fields if not is_blank(value := self._value(line, name))), "")
        return f"{self.grid.place(line)} ({as_quoted(shown)[:40]})"

    def _counted(self, lines: Sequence[int]) -> None:
        title = self.table.group.title
        if len(lines) == 1:
            self.notes.append(f"The line in {self._quoted(lines[0])} stood just outside '{title}'. It is counted.")
        elif lines:
            self.notes.append(
                f"{len(lines)} lines, from {self._quoted(min(lines))}, stood just outside '{title}'. They are counted."
            )

    def _left_out(self, line: int) -> None:
        words = f"What is in {self._quoted(line)} is outside the table '{self.table.group.title}', and is not counted."
        if self._has_figures(line):
            advice = "Type it inside the table, or move it further away."
            self.notes.append(Caution(f"{words} {advice}", "In doubt: figures beside a table are not counted."))
        else:
            self.notes.append(words)

    def _may_be_a_bare_name(self, line: int, first: int, heading: int | None) -> bool:
        """A line that needs no figures looks like a heading, so only its place can tell them apart."""
        if heading is not None:
            return line >= heading + self.table.heading_depth
        beyond = (self._value(each, self.table.key.name) for each in range(max(line - 3, 1), line))
        return line == first - 1 and len(self.table.words_above) == 1 and any(map(is_blank, beyond))

    def first_line(self, heading: int | None) -> int:
        """Return where the table really starts. `heading` is the line of its headings, if they can be told."""
        first, reachable = self.lines.start, True
        above = range(first - 1, heading, -1) if heading else self.table.lines_above(self.book, self.grid, first)
        for line in above:
            if self.is_free(line) or self._is_total(line):
                reachable = reachable and self.is_free(line)
            elif (
                reachable
                and self._is_line(line)
                and (self._has_figures(line) or self._may_be_a_bare_name(line, first, heading))
            ):
                first = line
            else:
                is_inserted = heading is not None and line >= heading + self.table.heading_depth
                is_named = not is_blank(self._value(line, self.table.key.name)) and not self._is_ours(line)
                if self._has_figures(line) or (is_inserted and is_named):
                    self._left_out(line)
                elif heading is None:
                    break
                reachable = False
        self._counted([line for line in range(first, self.lines.start) if not self.is_free(line)])
        while heading and first > heading + self.table.heading_depth and self.is_free(first - 1):
            first -= 1
        return first

    @cached_property
    def limit(self) -> int:
        """The first line beneath the table that is the template's own."""
        far, following = self.lines.stop, self.book.area(self.table.next_name or "")
        while not self.is_free(far):
            far += 1
        far += BEYOND
        if following is None or following.sheet != self.grid.sheet:
            return far
        start = self.grid.lines(following).start
        return max(start - self.table.next_lead, self.lines.stop) if start >= self.lines.stop else far

    def last_line(self) -> int:
        """Return where the table really ends."""
        last = self.lines[-1]
        for line in range(self.lines.stop, self.limit):
            if self._is_ours(line):
                break
            if not self.is_free(line) and not self._is_total(line):
                if line == last + 1 and self._is_line(line):
                    last = line
                elif line == last + 1 or self._is_line(line):
                    self._left_out(line)
        self._counted(range(self.lines.stop, last + 1))
        return last

    def free_until(self, last: int) -> int:
        """Return the last of the empty lines that follow one."""
        while last + 1 < self.limit and self.is_free(last + 1):
            last += 1
        return last
