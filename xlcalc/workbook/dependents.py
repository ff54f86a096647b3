"""Following formulas downstream: which cells rest on those whose value is not known."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Collection, Mapping

from xlcalc.workbook.book import Area, Cell
from xlcalc.workbook.formula_text import Uses, uses
from xlcalc.workbook.sheet_formulas import StoredFormula


class Unknown:
    """A growing set of cells, and of whole sheets."""

    def __init__(self, sheets: Collection[str] = ()) -> None:
        self.sheets, self.cells = {sheet.casefold() for sheet in sheets}, set[Cell]()
        self._rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))

    def add(self, area: Area) -> None:
        for cell in area.cells:
            self.cells.add(cell)
            insort(self._rows[area.sheet.casefold()][cell.column], cell.row)

    def meets(self, area: Area) -> bool:
        sheet = area.sheet.casefold()
        return sheet in self.sheets or any(
            area.left <= column <= area.right and bisect_left(rows, area.top) < bisect_left(rows, area.bottom + 1)
            for column, rows in self._rows[sheet].items()
        )


def with_names_resolved(text: str, sheet: str, defined: Mapping[str, Uses]) -> Uses:
    """Return what a formula uses, itself and through defined names."""
    functions, names, areas, unplaced = uses(text, sheet)
    waiting = list(names)
    while waiting:
        if inner := defined.get(waiting.pop()):
            functions, areas, unplaced = functions | inner.functions, areas + inner.areas, unplaced or inner.unplaced
            waiting += inner.names - names
            names |= inner.names
    return Uses(functions, names, areas, unplaced)


def _read_by(formula: StoredFormula, used: Uses) -> list[Area]:
    """A shared formula's references move with each cell that shares it."""
    own = formula.area
    down, across = (own.bottom - own.top, own.right - own.left) if formula.kind == "shared" else (0, 0)
    return [area._replace(bottom=area.bottom + down, right=area.right + across) for area in used.areas]


def spread(unknown: Unknown, formulas: Mapping[StoredFormula, Uses], stops: Collection[Cell]) -> set[Cell]:
    """Add every formula that rests on an unknown cell. Return the `stops` reached, past which it does not go."""
    waiting, reached = dict(formulas), set[Cell]()
    while True:
        before = len(waiting)
        for formula, used in list(waiting.items()):
            if used.unplaced or any(map(unknown.meets, _read_by(formula, used))):
                del waiting[formula]
                if any(cell in stops for cell in formula.area.cells):
                    reached.update(formula.area.cells)
                else:
                    unknown.add(formula.area)
        if len(waiting) == before:
            return reached
