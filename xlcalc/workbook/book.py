"""What reading and filling need of a workbook, whether it is a file or is open in Excel."""

import re
from collections.abc import Collection, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple, Protocol

_CELL = r"\$?([A-Za-z]{1,3})\$?(\d+)"
_REFERENCE = re.compile(rf"=?\(?(?:'((?:[^']|'')+)'|([^'!()\[\],]+))!{_CELL}(?::{_CELL})?\)?")
_ADDRESS = re.compile(r"([A-Z]+)(\d+)")
MAX_NAMED_CELLS = 100_000


@cache
def column_letters(column: int) -> str:
    return (column_letters((column - 1) // 26) if column > 26 else "") + chr(65 + (column - 1) % 26)


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number


def sheet_prefix(sheet: str) -> str:
    return f"{sheet}!" if sheet.isalpha() else "'{}'!".format(sheet.replace("'", "''"))


class Cell(NamedTuple):
    sheet: str
    row: int
    column: int

    @classmethod
    def at(cls, sheet: str, address: str) -> "Cell":
        found = _ADDRESS.fullmatch(address)
        if found is None:
            raise ValueError(f"'{address}' is not a cell's address")
        return cls(sheet, int(found[2]), column_number(found[1]))

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    def __str__(self) -> str:
        return sheet_prefix(self.sheet) + self.address


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, reference: str) -> "Area | None":
        """Return the block of cells that a name refers to; None for #REF!, a formula or anything else."""
        return _parsed(reference)

    @classmethod
    def spanning(cls, first: Cell, last: Cell) -> "Area":
        return cls(first.sheet, first.row, first.column, last.row, last.column)

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def cells(self) -> list[Cell]:
        """Row by row."""
        columns = range(self.left, self.right + 1)
        return [Cell(self.sheet, row, column) for row in range(self.top, self.bottom + 1) for column in columns]

    def overlaps(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return self.sheet == other.sheet and rows and self.left <= other.right and other.left <= self.right

    def holds(self, cell: Cell) -> bool:
        return self.overlaps(Area.spanning(cell, cell))

    @property
    def first(self) -> Cell:
        return Cell(self.sheet, self.top, self.left)

    @property
    def address(self) -> str:
        first, last = f"${column_letters(self.left)}${self.top}", f"${column_letters(self.right)}${self.bottom}"
        return first if first == last else f"{first}:{last}"

    @property
    def reference(self) -> str:
        return sheet_prefix(self.sheet) + self.address

    def __str__(self) -> str:
        return sheet_prefix(self.sheet) + self.address.replace("$", "")


@lru_cache(maxsize=8192)  # a run asks for each name several times
def _parsed(reference: str) -> Area | None:
    found = _REFERENCE.fullmatch(reference.strip())
    if found is None:
        return None
    quoted, bare, left, top, right, bottom = found.groups()
    sheet = bare or quoted.replace("''", "'")
    area = Area(sheet, int(top), column_number(left), int(bottom or top), column_number(right or left))
    return area if 0 < area.size <= MAX_NAMED_CELLS else None


class Formula(str):
    """A formula to write, without its equals sign. Any other text is written as text."""


class Book(Protocol):
    #: The workbook's name, for messages.
    label: str

    def area(self, name: str) -> Area | None:
        """Return the cells that a defined name refers to."""

    def is_at_hand(self, area: Area) -> bool:
        """Tell whether a block that a formula refers to is in this workbook, and quick to read."""

    def value(self, cell: Cell) -> Any:
        """Return a cell's value: None if empty, and an error as its text."""

    def is_percent(self, cell: Cell) -> bool:
        """Tell whether a cell shows its number as a percentage."""

    def is_formula(self, cell: Cell) -> bool: ...

    def formula(self, cell: Cell) -> str | None:
        """Return a cell's formula without its equals sign."""

    def merged_over(self, cells: Collection[Cell]) -> dict[Cell, Cell]:
        """For each of these cells that is hidden under a merged cell, return the one that shows in its place."""

    def write(self, values: Mapping[Cell, Any]) -> None:
        """Set cells. Text stays text, whatever it starts with."""

    def redefine(self, name: str, area: Area) -> None: ...
