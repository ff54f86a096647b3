"""Single inputs, checked against the labels beside them. Sorting moves values and labels, and leaves names behind."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import TypeVar

from xlcalc.errors import InputError
from xlcalc.inputs.text import as_quoted, is_blank
from xlcalc.workbook.book import Area, Book, Cell, column_letters
from xlcalc.workbook.edits.grid import is_empty, words_of
from xlcalc.workbook.edits.landmarks import BESIDE, BEYOND, InputRow

_T = TypeVar("_T")
_LISTED = 6  # inputs in a note
_MOST_FAULTS = 10


def _commonest(items: Iterable[_T]) -> _T | None:
    return next((item for item, _ in Counter(items).most_common(1)), None)


def _stands_as_released(book: Book, row: InputRow) -> bool:
    """Tell whether a row is whole, wherever it now is."""
    area, was = book.area(row.name), row.cells[row.name]
    if area is None or area.left != was.column:
        return False

    def now(cell: Cell) -> Cell:
        return Cell(area.sheet, area.top, cell.column)

    return (
        book.value(now(row.label_cell)) == row.label
        and (row.tag_cell is None or book.value(now(row.tag_cell)) == row.name)
        and all((found := book.area(name)) and found.first == now(cell) for name, cell in row.cells.items())
    )


class _Sheet:
    """The single inputs of one sheet: where their names point, and where their labels stand."""

    def __init__(self, book: Book, rows: Sequence[InputRow]) -> None:
        self.book, self.rows = book, {row.name: row for row in rows}
        self.input_of = {name: row.name for row in rows for name in row.cells}
        self.was = {name: cell for row in rows for name, cell in row.cells.items()}
        self.named = {name: area.first for name in self.was if (area := book.area(name))}
        self.sheet = _commonest(cell.sheet for cell in self.named.values()) or ""
        self.here = {name: cell for name, cell in self.named.items() if cell.sheet == self.sheet}
        #: Where each of the template's columns now is.
        self.columns = {
            column: _commonest(cell.column for name, cell in self.here.items() if self.was[name].column == column)
            for column in {cell.column for cell in self.was.values()}
        }
        self.faults: list[str] = []
        self.notes: list[str] = []
        self.shown = self._inputs_shown() if self.here else {}

    def _column_of(self, known: Collection[str], columns: range) -> dict[int, str]:
        """Return the known words in the column that has most of them, by row."""
        rows = range(1, max(cell.row for cell in self.here.values()) + BEYOND)
        found = (
            {row: words for row in rows if (words := words_of(self.book.value(Cell(self.sheet, row, column)))) in known}
            for column in columns
            if column not in self.columns.values()
        )
        return max(found, key=len, default={})

    def _inputs_shown(self) -> dict[int, str]:
        """Return the input that each row shows. One that has been reworded is known by its Name column."""
        by_label = defaultdict(list)
        for row in self.rows.values():
            by_label[words_of(row.label)].append(row.name)
        columns = [column for column in self.columns.values() if column]
        labels = self._column_of(by_label, range(1, min(columns)))
        tagged = {name for name, row in self.rows.items() if row.tag_cell}
        shown = self._column_of(tagged, range(min(columns) + 1, max(columns) + BESIDE))
        untagged = self.rows.keys() - shown.values()
        at_row = {cell.row: name for name, cell in self.here.items() if name in self.rows}
        for number, label in labels.items():
            meant = by_label[label]
            if number in shown:
                if shown[number] not in meant:
                    self._label_is_anothers(number, meant[0], shown[number])
            elif at_row.get(number) in meant:
                shown[number] = at_row[number]
            elif len(meant) == 1 and meant[0] in untagged:
                shown[number] = meant[0]
            elif number in at_row:
                self._label_is_anothers(number, meant[0], at_row[number])
        return shown

    def _label_is_anothers(self, number: int, other: str, name: str) -> None:
        self.faults.append(
            f"{self.sheet}, row {number} ({name}): it is labelled '{self.rows[other].label}', but is the row of "
            f"'{self.rows[name].label}'. Were only some columns sorted or moved? Undo that, or type this row's own "
            "label and value again."
        )

    def _homes(self) -> dict[str, Cell]:
        """Return, for each name, the cell in which a reader would look for it."""
        rows_of = defaultdict(list)
        for number, name in self.shown.items():
            rows_of[name].append(number)
        homes = {}
        for name, numbers in rows_of.items():
            now = self.here.get(name)
            number = now.row if now and now.row in numbers else numbers[0]
            for each, cell in self.rows[name].cells.items():
                if column := self.columns[cell.column]:
                    homes[each] = Cell(self.sheet, number, column)
            for twin in (homes[name]._replace(row=other) for other in numbers if other != number and name in homes):
                self._unused(name, twin, now or homes[name])
        return homes

    def _unused(self, name: str, idle: Cell, used: Cell) -> None:
        value = self.book.value(idle)
        if not is_blank(value) and value != self.book.value(used) and name in self.rows:
            self.notes.append(f"{idle} holds {as_quoted(value)} for `{name}`, but is not used. That input is {used}.")

    def _astray(self, name: str, home: Cell | None) -> None:
        label, cell = self.rows[self.input_of[name]].label, self.named[name]
        beside = self.shown.get(cell.row) if cell.sheet == self.sheet else None
        where = f"beside '{self.rows[beside].label}'" if beside else "away from its label"
        remedy = f"cut it and paste it back at {home.address}" if home else "type that label and its value again"
        self.faults.append(
            f"{cell} ({name}): the cell of '{label}' now stands {where}. Were cells inserted, deleted, sorted or "
            f"pasted over here? Undo that, or {remedy}."
        )

    def _would_be_lost(self, name: str, cell: Cell) -> bool:
        """Tell whether a cell that is no input's holds something of the user's. Beside a value, a formula is ours."""
        return not is_empty(self.book, cell) and (name in self.rows or not self.book.is_formula(cell))

    def _were_shifted(self, moves: dict[str, Cell], homes: dict[str, Cell]) -> list[str]:
        """Cells that were pushed along a column keep their order. No one means each to go to its neighbour."""
        for column in set(self.columns.values()):
            names = [name for name, cell in self.here.items() if cell.column == column and name in homes]
            pushed = [
                name for name in names if name in moves and (name in self.rows or self.input_of[name] not in moves)
            ]
            rows = [self.here[name].row for name in sorted(names, key=homes.__getitem__)]
            if len(pushed) > 1 and rows == sorted(set(rows)):
                return pushed
        return []

    def moves(self) -> dict[str, Cell]:
        """Return the names that must be pointed at the cells beside their labels."""
        homes = self._homes()
        taken = set(homes.values())
        pointed_at, moves = set(self.named.values()), {}
        for name in self.was:
            cell, home = self.named.get(name), homes.get(name)
            if cell is None:
                if home and home in pointed_at:  # Excel drops the name of a cell that is pasted over
                    moves[name] = home
            elif cell != home:
                in_its_column = cell.sheet == self.sheet and cell.column == self.columns[self.was[name].column]
                in_anothers_row = self.shown.get(cell.row, self.input_of[name]) != self.input_of[name]
                if cell in taken or (in_its_column and in_anothers_row):
                    wanted = True
                elif home is None:
                    continue
                else:
                    wanted = home in pointed_at or (in_its_column and not is_empty(self.book, home))
                if home and not wanted:  # moved on purpose
                    self._unused(name, home, cell)
                elif home and (cell in taken or not self._would_be_lost(name, cell)):
                    moves[name] = home
                else:
                    self._astray(name, home)
        for name in self._were_shifted(moves, homes)[:1]:
            self._astray(name, homes[name])
        return moves

    def note_own_columns(self) -> None:
        """Name figures in a column that was inserted among the template's."""
        known = [column for column in self.columns.values() if column]
        for column in sorted(set(range(max(min(known) - 1, 1), max(known) + 1)) - set(known)):
            cells = (Cell(self.sheet, row, column) for row in self.shown)
            if any(isinstance(self.book.value(cell), float) and not self.book.is_formula(cell) for cell in cells):
                self.notes.append(
                    f"Column {column_letters(column)} of {self.sheet} is yours: its figures are not used."
                )


def _moved_note(sheet: _Sheet, moves: Iterable[str]) -> str:
    names = list(dict.fromkeys(sheet.input_of[name] for name in moves))
    listed = ", ".join(f"`{name}`" for name in names[:_LISTED])
    if len(names) > _LISTED:
        listed += f" and {len(names) - _LISTED} more"
    return (
        f"Cells of {sheet.sheet} were sorted or moved, so each value is taken by the label beside it: {listed}. If a "
        "cell now refuses a sound value, Upgrade lays the sheet out afresh."
    )


def follow_labels(book: Book, rows: Sequence[InputRow]) -> list[str]:
    """Point each single input's names at the cells beside its label, and return what the user should be told."""
    by_sheet = defaultdict(list)
    for row in rows:
        by_sheet[row.label_cell.sheet].append(row)
    notes = []
    for together in by_sheet.values():
        if all(_stands_as_released(book, row) for row in together):
            continue
        sheet = _Sheet(book, together)
        if not sheet.here:
            continue
        moves = sheet.moves()
        if sheet.faults:
            raise InputError(*sheet.faults[:_MOST_FAULTS])
        sheet.note_own_columns()
        for name, cell in moves.items():
            book.redefine(name, Area.spanning(cell, cell))
        if moves:
            notes.append(_moved_note(sheet, moves))
        notes += sheet.notes
    return notes
