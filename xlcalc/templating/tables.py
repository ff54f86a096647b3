"""A table of a template, as a layout declares it."""

from dataclasses import dataclass
from typing import Any

from xlcalc.appraisal.core.method import MONEY


@dataclass(frozen=True)
class Column:
    """One column of a table: a formula copied along it, fixed `values`, or else figures that a run writes.

    In a formula, [key] is that column's cell in the same row, [key-1] the one before, and [table.key] the cell at the
    same position in another table.
    """

    key: str
    label: str
    unit: str = ""
    number_format: str = MONEY
    formula: str | None = None
    first: str | None = None  # the first row's formula, where it differs
    values: tuple[Any, ...] | None = None
    total: str | None = None  # "sum", or a formula
    bold: bool = False

    @property
    def simulated(self) -> bool:
        return self.formula is None and self.values is None


@dataclass(frozen=True)
class Table:
    """Each column gets the defined name NAME_KEY."""

    name: str
    rows: int
    columns: tuple[Column, ...]
    #: The result's table that has the same columns.
    source: str | None = None
    #: A cell, such as "[year]", that is blank in rows that are not in use. The formulas there are then blank too.
    guard: str | None = None
    across: bool = False  # entries run across the page, and columns down it
