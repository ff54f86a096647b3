"""A workbook under construction: its defined names and the formulas that tie its tables together."""

import datetime
import io
import re
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from xlcalc.appraisal.core.method import Method
from xlcalc.templating.style import font
from xlcalc.templating.tables import Table
from xlcalc.workbook.book import Area, Cell, column_letters

_PLACEHOLDER = re.compile(r"\[(?:(\w+)\.)?([a-z]\w*)(-1)?\]")


class Canvas:
    #: The method whose template this is. A workbook that is no template has none, and does not ask for it.
    method: Method

    def __init__(self, title: str) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        self.workbook._named_styles["Normal"].font = font(11)
        self.workbook.properties.title, self.workbook.properties.creator = title, "xlcalc"
        self.areas: dict[str, Area] = {}
        #: Rows for a table that users may lengthen, by its title, where its usual capacity is too few.
        self.table_rows: dict[str, int] = {}
        #: What each {placeholder} in a unit stands for, as part of a formula.
        self.unit_names: dict[str, str] = {}
        #: The formula for all that a bill's lines cost, if there is a bill.
        self.bill_total: str | None = None
        self._deferred: list[tuple[Cell, str, Table, int]] = []

    def define(self, name: str, area: Area, *, hidden: bool = False) -> Area:
        assert name not in self.areas, name
        self.areas[name] = area
        self.workbook.defined_names[name] = DefinedName(name, attr_text=area.reference, hidden=hidden or None)
        return area

    def __getitem__(self, name: str) -> Area:
        return self.areas[name]

    def unit(self, unit: str) -> str:
        """Return a unit as text, or as a formula if it holds the currency or another of the user's own units."""
        pieces = [piece for piece in re.split(r"(¤|\{\w+\})", unit) if piece]
        names = {"¤": "currency"} | {f"{{{name}}}": formula for name, formula in self.unit_names.items()}
        if not any(piece in names for piece in pieces):
            return unit
        return "=" + "&".join(names.get(piece, f'"{piece}"') for piece in pieces) + ('&""' if len(pieces) == 1 else "")

    def defer(self, cell: Cell, formula: str, table: Table, index: int) -> None:
        """Write a table's formula once every table has its place."""
        self._deferred.append((cell, formula, table, index))

    def _resolved(self, cell: Cell, formula: str, table: Table, index: int) -> str:
        def address(found: re.Match[str]) -> str:
            area = self.areas[f"{found[1] or table.name}_{found[2]}"]
            step = index - bool(found[3])
            if area.top == area.bottom:
                place = f"{column_letters(area.left + step)}${area.top}"
            else:
                place = f"${column_letters(area.left)}{area.top + step}"
            return place if area.sheet == cell.sheet else str(area).rpartition("!")[0] + "!" + place

        return "=" + _PLACEHOLDER.sub(address, formula)

    def to_bytes(self, order: Sequence[str] = ()) -> bytes:
        """Return the workbook, with the named sheets first."""
        workbook: Any = self.workbook
        for cell, *rest in self._deferred:
            workbook[cell.sheet].cell(cell.row, cell.column).value = self._resolved(cell, *rest)  # type: ignore[arg-type]
        workbook._sheets.sort(key=lambda sheet: order.index(sheet.title) if sheet.title in order else len(order))
        for sheet in workbook:
            sheet.sheet_view.tabSelected = sheet is workbook.worksheets[0]
        workbook.properties.created = datetime.datetime.now(datetime.UTC).replace(tzinfo=None)
        buffer = io.BytesIO()
        workbook.save(buffer)
        return buffer.getvalue()
