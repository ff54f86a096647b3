"""Talking to Excel: by COM on Windows, and by Apple events on a Mac.

Every property that is read or set is a round trip, of up to 50 ms on a Mac. xlwings spends several on each range and
each name, so these use the objects beneath it, and ask for many things at once.
"""

import datetime
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from xlcalc import files
from xlcalc.inputs.sheets import shows_percent
from xlcalc.inputs.text import ERROR_VALUES
from xlcalc.workbook.book import Area, Cell
from xlcalc.workbook.formula_text import area_of
from xlcalc.workbook.package import Package

Rows = list[list[Any]]

_TEXT = 2  # the kind of answer that an input box takes
_COM_ERRORS = {
    -2146826288: "#NULL!",
    -2146826281: "#DIV/0!",
    -2146826265: "#REF!",
    -2146826259: "#NAME?",
    -2146826252: "#NUM!",
    -2146826246: "#N/A",
    -2146826243: "#SPILL!",
    -2146826238: "#CALC!",
}


def is_on_mac(book: Any) -> bool:
    return bool(type(book.impl).__module__ == "xlwings._xlmac")


def saved_copy(book: Any) -> Package:
    """Return a workbook as it stands in Excel on Windows, without saving it."""
    name = book.name
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / f"copy{Path(name).suffix or '.xlsx'}"
        book.api.SaveCopyAs(str(copy))
        return Package(files.read_bytes(copy), name)


def has_unsaved_changes(book: Any) -> bool:
    return not (book.api.saved.get() if is_on_mac(book) else book.api.Saved)


def ask_for_text(book: Any, prompt: str, default: str) -> str:
    """Return what the user types in Excel's input box, or nothing for Cancel. Each text may have 255 characters."""
    if is_on_mac(book):
        typed = book.app.api.input_box(prompt=prompt, title="xlcalc", default=default, type=_TEXT, timeout=-1)
    else:
        typed = book.app.api.InputBox(Prompt=prompt, Title="xlcalc", Default=default, Type=_TEXT)
    return typed.strip() if isinstance(typed, str) else ""


def _around(cells: Collection[Cell]) -> Area:
    sheets, rows, columns = zip(*cells, strict=True)
    return Area(sheets[0], min(rows), min(columns), max(rows), max(columns))


def _halves(cells: Iterable[Cell]) -> tuple[list[Cell], list[Cell]]:
    """Part cells where most rows lie between them, which is between two tables, or else in the middle."""
    ordered = sorted(cells)

    def merit(cut: int) -> tuple[int, float]:
        return ordered[cut].row - ordered[cut - 1].row, -abs(cut - len(ordered) / 2)

    cut = max(range(1, len(ordered)), key=merit)
    return ordered[:cut], ordered[cut:]


class Link(ABC):
    """What is done alike on both systems. A block that is read has at least two rows and two columns."""

    def __init__(self, book: Any) -> None:
        self.book = book

    @abstractmethod
    def values(self, area: Area) -> Rows:
        """Return a block's values: numbers as floats, an empty cell as None, and an error as its text."""

    @abstractmethod
    def formulas(self, area: Area) -> Rows: ...

    @abstractmethod
    def put(self, area: Area, rows: Rows) -> None:
        """Enter values as if they were typed. Empty text clears a cell."""

    @abstractmethod
    def _number_format(self, area: Area) -> Any:
        """Return a block's number format, or something other than text if its cells differ."""

    @abstractmethod
    def _merge_state(self, area: Area) -> Any:
        """Return False if no cell of a block is merged."""

    @abstractmethod
    def _merge_address(self, cell: Cell) -> str: ...

    def references(self) -> dict[str, str]:
        """Return what each defined name stands for. A sheet's own name may come as Sheet!name."""
        return {name.name: name.refers_to for name in self.book.names}

    def redefine(self, name: str, reference: str) -> None:
        self.book.names[name].refers_to = reference

    def percent_cells(self, cells: Collection[Cell]) -> set[Cell]:
        """Return those of one sheet's cells that show a percentage."""
        shown = self._number_format(_around(cells))
        if isinstance(shown, str):
            return set(cells) if shows_percent(shown) else set()
        return set().union(*map(self.percent_cells, _halves(cells))) if len(cells) > 1 else set()

    def merged_over(self, cells: Collection[Cell]) -> dict[Cell, Cell]:
        """As `Book.merged_over`, for one sheet. The block around the cells is halved wherever it holds a merged one."""
        hidden: dict[Cell, Cell] = {}
        settled: set[Cell] = set()
        pending = [list(cells)]
        while pending:
            part = [cell for cell in pending.pop() if cell not in settled]
            if not part or self._merge_state(_around(part)) is False:
                continue
            if len(part) > 1:
                pending += reversed(_halves(part))
                continue
            span = area_of(part[0].sheet, self._merge_address(part[0]))
            settled.update(filter(span.holds, cells))
            hidden |= {cell: span.first for cell in cells if span.holds(cell) and cell != span.first}
        return hidden


class WindowsLink(Link):
    """COM cannot ask for one property of many objects. So names, merged cells and formats come from a saved copy."""

    def __init__(self, book: Any) -> None:
        super().__init__(book)
        self._sheets: dict[str, Any] = {}

    @cached_property
    def _copy(self) -> Package | None:
        try:
            return saved_copy(self.book)
        except Exception:  # an .xlsb, a password, or a policy against copies: Excel is then asked for each thing
            return None

    def _range(self, area: Area) -> Any:
        if area.sheet not in self._sheets:
            self._sheets[area.sheet] = self.book.api.Worksheets(area.sheet)
        return self._sheets[area.sheet].Range(area.address)

    @staticmethod
    def _plain(value: Any) -> Any:
        if type(value) is int:  # numbers come as floats
            return _COM_ERRORS.get(value, "#VALUE!")
        if isinstance(value, datetime.datetime):
            return datetime.datetime(*value.timetuple()[:6])
        return None if value == "" else value

    def values(self, area: Area) -> Rows:
        block = self._range(area)
        rows = block.Value
        if any(isinstance(value, Decimal) for row in rows for value in row):  # a currency format rounds to four places
            rows = [
                [exact if isinstance(value, Decimal) else value for value, exact in zip(*pair, strict=True)]
                for pair in zip(rows, block.Value2, strict=True)
            ]
        return [list(map(self._plain, row)) for row in rows]

    def formulas(self, area: Area) -> Rows:
        return list(map(list, self._range(area).Formula))

    def put(self, area: Area, rows: Rows) -> None:
        self._range(area).Value = rows[0][0] if area.size == 1 else rows

    def _number_format(self, area: Area) -> Any:
        return self._range(area).NumberFormat

    def _merge_state(self, area: Area) -> Any:
        return self._range(area).MergeCells

    def _merge_address(self, cell: Cell) -> str:
        return str(self._range(Area.spanning(cell, cell)).MergeArea.Address)

    def references(self) -> dict[str, str]:
        return super().references() if self._copy is None else self._copy.name_formulas()

    def percent_cells(self, cells: Collection[Cell]) -> set[Cell]:
        return super().percent_cells(cells) if self._copy is None else set(filter(self._copy.is_percent, cells))

    def merged_over(self, cells: Collection[Cell]) -> dict[Cell, Cell]:
        return super().merged_over(cells) if self._copy is None else self._copy.merged_over(cells)


class MacLink(Link):
    def __init__(self, book: Any) -> None:
        super().__init__(book)
        self._on_sheets: set[str] | None = None  # the names that some sheet has as its own

    def _range(self, area: Area) -> Any:
        return self.book.api.worksheets[area.sheet].cells[area.address]

    @staticmethod
    def _plain(value: Any, text: Any) -> Any:
        if isinstance(value, bool | float | datetime.datetime):
            return value
        if isinstance(value, int):
            return float(value)
        if isinstance(value, str) and value:
            return value
        if not str(text).startswith("#"):
            return None
        return text if text in ERROR_VALUES else "#VALUE!"  # Excel may speak another language, or show only ###

    def values(self, area: Area) -> Rows:
        """An error cell reads as empty here, and only its text gives it away."""
        block = self._range(area)
        pairs = zip(block.value.get(), block.string_value.get(), strict=True)
        return [list(map(self._plain, values, texts)) for values, texts in pairs]

    def formulas(self, area: Area) -> Rows:
        return list(self._range(area).formula.get())

    def put(self, area: Area, rows: Rows) -> None:
        self._range(area).value.set(rows[0][0] if area.size == 1 else rows)

    def _number_format(self, area: Area) -> Any:
        return self._range(area).number_format.get()

    def _merge_state(self, area: Area) -> Any:
        return self._range(area).merge_cells.get()

    def _merge_address(self, cell: Cell) -> str:
        return str(self._range(Area.spanning(cell, cell)).merge_area.get_address())

    def references(self) -> dict[str, str]:
        every = self.book.api.named_items
        with suppress(Exception):  # then each is asked for in turn, as xlwings does
            found = dict(zip(names := every.name.get(), every.references.get(), strict=True))
            # In such a list, Excel can repeat a sheet's own name in place of the workbook's that it hides.
            if len(found) == len(names) and all(isinstance(each, str) for each in found.values()):
                self._on_sheets = {name.rpartition("!")[2].lower() for name in names if "!" in name}
                return found
        return super().references()

    def redefine(self, name: str, reference: str) -> None:
        if self._on_sheets is None or name.lower() in self._on_sheets:
            super().redefine(name, reference)  # xlwings takes care that the right one of the two changes
        else:
            self.book.api.named_items[name].references.set(reference)


def link_to(book: Any) -> Link:
    return MacLink(book) if is_on_mac(book) else WindowsLink(book)
