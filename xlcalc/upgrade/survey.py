"""Telling, in a workbook that has been in use, what is the template's and what the user has added."""

import re
from collections import Counter
from functools import cached_property

from xlcalc.workbook.book import Area, Cell
from xlcalc.workbook.formats import Format
from xlcalc.workbook.formula_text import formula_print
from xlcalc.workbook.package import MAIN, Package
from xlcalc.workbook.recalculate import SELF_TEST
from xlcalc.workbook.sheets import parts_under

_LIKENESS = 1 / 3  # of a released sheet's labels and formulas, that a sheet must hold to be that sheet


def _fingerprint(package: Package, cell: Cell) -> object:
    """Return a cell's content as it stays when rows are inserted, or when another program saves it."""
    if not package.is_formula(cell):
        value = package.value(cell)
        if isinstance(value, float):
            return float(f"{value:.12g}")
        return " ".join(value.split()) if isinstance(value, str) else value
    return formula_print(package.formula(cell) or "")


class Survey:
    def __init__(self, package: Package, form: Format) -> None:
        self.package, self.released = package, form.template
        self._mended = {formula_print(formula) for formula in form.mends.values()}

    @cached_property
    def names(self) -> dict[str, Area]:
        """Where the template's names now are."""
        listed = (name for name in self.released.name_formulas() if not name.startswith("_xlnm"))
        return {name: area for name in listed if (area := self.package.area(name))}

    @cached_property
    def _released_prints(self) -> dict[str, set[object]]:
        released = self.released
        named = {cell for name in self.names if (area := released.area(name)) for cell in area.cells}
        return {
            sheet: {
                _fingerprint(released, cell)
                for cell in released.filled_cells(sheet)
                if released.is_formula(cell) or cell not in named
            }
            for sheet in released.sheet_parts
        }

    def _is_like(self, sheet: str, released: str) -> bool:
        if sheet not in self.package.sheet_parts or self.package.is_large(sheet):
            return False
        own = {_fingerprint(self.package, cell) for cell in self.package.filled_cells(sheet)}
        return len(own & self._released_prints[released]) >= _LIKENESS * len(self._released_prints[released])

    @cached_property
    def template_sheets(self) -> dict[str, str]:
        """Each of the template's sheets by its present name, with the name that it was released under."""
        found = {}
        for released in self.released.sheet_parts:
            hosts = Counter(
                area.sheet
                for name, area in self.names.items()
                if (was := self.released.area(name)) and was.sheet == released
            )
            candidates = [*(sheet for sheet, _ in hosts.most_common(1)), released]
            if sheet := next((each for each in candidates if self._is_like(each, released)), None):
                found[sheet] = released
        has_self_test = self.package.area("self_test_state") and SELF_TEST in self.package.sheet_parts
        return found | ({SELF_TEST: SELF_TEST} if has_self_test else {})

    def additions(self, inputs: set[Cell]) -> list[str]:
        """List what the user has put on the template's own sheets, other than inputs."""
        package, listed = self.package, []
        written = {cell for area in self.names.values() for cell in area.cells}
        for sheet, released in self.template_sheets.items():
            if released == SELF_TEST:
                continue
            expected = self._released_prints[released] | self._mended | {"=", "", None}
            for cell in package.filled_cells(sheet):
                by_a_run = cell in written and not package.is_formula(cell) and not self._was_formula(cell)
                if cell not in inputs and not by_a_run and _fingerprint(package, cell) not in expected:
                    formula = package.formula(cell)
                    if formula and "#REF!" in formula:  # ours or theirs, it no longer works
                        continue
                    listed.append(f"{cell}: {f'={formula}' if formula else package.value(cell)}")
            listed += [f"{sheet}: {what}" for what in self._added_objects(sheet, released)]
        return listed

    @cached_property
    def _formula_cells(self) -> set[Cell]:
        pairs = ((area, self.released.area(name)) for name, area in self.names.items())
        return {
            now
            for area, was in pairs
            if was and was.size == area.size
            for now, then in zip(area.cells, was.cells, strict=True)
            if self.released.is_formula(then)
        }

    def _was_formula(self, cell: Cell) -> bool:
        return cell in self._formula_cells

    def _added_objects(self, sheet: str, released: str) -> list[str]:
        def count(package: Package, name: str) -> Counter[str]:
            part = package.sheet_parts[name]
            trees = [package.tree(each) for each in parts_under(package, part) if re.search(r"/drawing\d*\.xml$", each)]
            notes = [package.tree(each) for each in package.parts_of_kind(part, "comments")]
            return Counter(
                {
                    "chart(s)": sum(len(tree.findall(".//{*}graphicFrame")) for tree in trees),
                    "picture(s)": sum(len(tree.findall(".//{*}pic")) for tree in trees),
                    "shape(s)": sum(not shape.get("macro") for tree in trees for shape in tree.iter("{*}sp")),
                    "note(s)": sum(len(tree.findall(f".//{MAIN}comment")) for tree in notes),
                    "table(s)": len(package.parts_of_kind(part, "table") + package.parts_of_kind(part, "pivotTable")),
                }
            )

        return [
            f"{number} {what}" for what, number in (count(self.package, sheet) - count(self.released, released)).items()
        ]
