"""Pointing the user's formulas at the new template's cells, which have moved."""

import re
from collections.abc import Mapping
from functools import cached_property

from xlcalc.upgrade.survey import Survey
from xlcalc.workbook.book import MAX_NAMED_CELLS, Area, Cell, column_letters, sheet_prefix
from xlcalc.workbook.formula_text import TOKEN, area_of, sheet_name, uses
from xlcalc.workbook.package import Package


class NoCounterpart(Exception):
    """A formula reads a cell of the old template that the new one has no place for."""


class Translator:
    def __init__(self, survey: Survey, new: Package, sheets: Mapping[str, str], names: Mapping[str, str]) -> None:
        """`sheets` and `names` are those of the user's that are renamed, because the new template has the same."""
        self.survey, self.new, self.sheets, self.names = survey, new, sheets, names

    @cached_property
    def _moved(self) -> dict[Cell, Cell]:
        moved: dict[Cell, Cell] = {}
        for name, old in self.survey.names.items():
            if (now := self.new.area(name)) and not name.startswith("last_run"):
                moved |= dict(zip(old.cells, now.cells, strict=False))
        return moved

    def _block(self, area: Area, written: str) -> str:
        """Return a block's new address, with its dollar signs as they were."""
        cells = [self._moved.get(cell) for cell in area.cells] if area.size <= MAX_NAMED_CELLS else [None]
        first, last = cells[0], cells[-1]
        if first is None or last is None or Area.spanning(first, last).cells != cells:
            raise NoCounterpart(str(area))
        corners = iter((first, last))

        def corner(found: re.Match[str]) -> str:
            cell = next(corners)
            return f"{found[1]}{column_letters(cell.column)}{found[2]}{cell.row}"

        return sheet_prefix(first.sheet) + re.sub(r"(\$?)[A-Z]+(\$?)\d+", corner, written)

    def _stand_in(self, area: Area) -> str | None:
        """Return what a cell with no name showed, if that was a label or a formula on names alone."""
        if area.size > 1:
            return None
        package = self.survey.package
        formula, value = package.formula(area.cells[0]), package.value(area.cells[0])
        if formula:
            used = uses(formula, area.sheet)
            return f"({formula})" if not used.areas and all(map(self.new.area, used.names)) else None
        return '"{}"'.format(value.replace('"', '""')) if isinstance(value, str) and len(value) < 255 else None

    def translate(self, formula: str, sheet: str, *, references_only: bool = False) -> str:
        """Return a formula of the old workbook's `sheet` as the new workbook needs it."""

        def token(found: re.Match[str]) -> str:
            if found["text"] or not (found["cells"] or found["name"]):
                return found[0]
            on = sheet_name(found["sheet"] or "") or sheet
            ours = on in self.survey.template_sheets
            if found["cells"] and ours:
                try:
                    return self._block(area_of(on, found["cells"]), found["cells"])
                except NoCounterpart:
                    if not references_only and (stand_in := self._stand_in(area_of(on, found["cells"]))):
                        return stand_in
                    raise
            if ":" in on and self.survey.template_sheets.keys() & set(on.split(":")):
                raise NoCounterpart(on)
            prefix = (
                ""
                if ours or not found["sheet"]
                else sheet_prefix(self.sheets[on])
                if on in self.sheets
                else f"{found['sheet']}!"
            )
            if found["cells"] or found["bracket"]:
                return prefix + (found["cells"] or found["name"] + found["bracket"])
            return prefix + self.names.get(found["name"].lower(), found["name"])

        return TOKEN.sub(token, formula)
