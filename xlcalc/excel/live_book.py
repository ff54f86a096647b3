"""A workbook that is open in Excel, read a sheet at a time and written in blocks."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from typing import Any

from xlcalc.errors import InputError
from xlcalc.excel.links import Rows, link_to
from xlcalc.inputs.text import ERROR_VALUES
from xlcalc.workbook.book import Area, Cell, Formula
from xlcalc.workbook.formula_text import LAST_COLUMN, LAST_ROW

_MORE_ROWS, _MORE_COLUMNS = 60, 15  # that are read beyond a sheet's named cells
_LARGEST_TABLE = 10_000  # cells


def blocks(cells: Iterable[Cell]) -> list[Area]:
    """Cover exactly these cells with few rectangles: runs down each column, joined where neighbours match."""
    runs: list[Area] = []
    for sheet, column, row in sorted((cell.sheet, cell.column, cell.row) for cell in cells):
        if runs and (runs[-1].sheet, runs[-1].left, runs[-1].bottom) == (sheet, column, row - 1):
            runs[-1] = runs[-1]._replace(bottom=row)
        else:
            runs.append(Area(sheet, row, column, row, column))
    joined: list[Area] = []
    for run in sorted(runs, key=lambda run: (run.sheet, run.top, run.bottom, run.left)):
        if joined and joined[-1]._replace(left=run.left, right=joined[-1].right + 1) == run:
            joined[-1] = joined[-1]._replace(right=run.right)
        else:
            joined.append(run)
    return joined


def _as_typed(value: Any) -> Any:
    if isinstance(value, Formula):
        return f"={value}"
    if isinstance(value, str) and value:
        return f"'{value}"  # or Excel would take "+1" for a number, and "=A1" for a formula
    if isinstance(value, float | int) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else value


class _Sheets:
    """One thing about every cell, fetched a sheet at a time and kept."""

    def __init__(self, fetch: Callable[[Area], Rows], extent: Callable[[Cell], Area]) -> None:
        self._fetch, self._extent = fetch, extent
        self._rows: dict[str, Rows] = {}

    def _row(self, cell: Cell) -> list[Any]:
        rows = self._rows.get(cell.sheet)
        if rows is None or cell.row > len(rows) or cell.column > len(rows[0]):
            rows = self._rows[cell.sheet] = self._fetch(self._extent(cell))
        return rows[cell.row - 1]

    def __getitem__(self, cell: Cell) -> Any:
        return self._row(cell)[cell.column - 1]

    def __setitem__(self, cell: Cell, item: Any) -> None:
        self._row(cell)[cell.column - 1] = item

    def forget(self) -> None:
        self._rows.clear()


class LiveBook:
    """An xlwings Book. It meets `Book`. As in a file, a formula keeps its value until `recalculate`."""

    def __init__(self, book: Any) -> None:
        self.label, self._app, self._link = book.name, book.app, link_to(book)
        self._values = _Sheets(self._link.values, self._extent)
        self._formulas = _Sheets(self._link.formulas, self._extent)
        self._extents: dict[str, Area] = {}
        self._percent: dict[Cell, bool] = {}
        self._undo: list[Callable[[], None]] = []

    @cached_property
    def _references(self) -> dict[str, str]:
        references = {name.lower(): reference for name, reference in self._link.references().items()}
        local = {name.rpartition("!")[2]: reference for name, reference in references.items() if "!" in name}
        return {name: f"={reference.removeprefix('=')}" for name, reference in (local | references).items()}

    @cached_property
    def _areas(self) -> dict[str, Area]:
        return {name: area for name, reference in self._references.items() if (area := Area.parse(reference))}

    def _extent(self, cell: Cell) -> Area:
        """Return what to read of a cell's sheet: all that is named and a margin, doubled where the cell lies beyond."""
        if cell.sheet not in self._extents:
            own = [area for area in self._areas.values() if area.sheet == cell.sheet]
            bottom, right = max((area.bottom for area in own), default=0), max((area.right for area in own), default=0)
            self._extents[cell.sheet] = Area(cell.sheet, 1, 1, bottom + _MORE_ROWS, right + _MORE_COLUMNS)
        extent = self._extents[cell.sheet]
        bottom = extent.bottom if cell.row <= extent.bottom else 2 * cell.row
        right = extent.right if cell.column <= extent.right else 2 * cell.column
        self._extents[cell.sheet] = extent._replace(bottom=min(bottom, LAST_ROW), right=min(right, LAST_COLUMN))
        return self._extents[cell.sheet]

    def area(self, name: str) -> Area | None:
        return self._areas.get(name.lower())

    def is_at_hand(self, area: Area) -> bool:
        """A sheet is read from its corner, and a bracket names another workbook."""
        return "[" not in area.sheet and area.bottom * area.right <= _LARGEST_TABLE

    def value(self, cell: Cell) -> Any:
        return self._values[cell] if min(cell.row, cell.column) > 0 else None

    def is_formula(self, cell: Cell) -> bool:
        formula = self._formulas[cell]
        return isinstance(formula, str) and formula.startswith("=") and formula != self.value(cell)

    def formula(self, cell: Cell) -> str | None:
        return str(self._formulas[cell])[1:] if self.is_formula(cell) else None

    def is_percent(self, cell: Cell) -> bool:
        if cell not in self._percent:
            # The rest of its column of a table is likely to be asked about next, and to have the same format.
            lists = (area for area in self._areas.values() if area.holds(cell) and area.left == area.right)
            cells = next(lists, Area.spanning(cell, cell)).cells
            percent = self._link.percent_cells(cells)
            self._percent |= {each: each in percent for each in cells}
        return self._percent[cell]

    def merged_over(self, cells: Collection[Cell]) -> dict[Cell, Cell]:
        hidden: dict[Cell, Cell] = {}
        for sheet in {cell.sheet for cell in cells}:
            hidden |= self._link.merged_over([cell for cell in cells if cell.sheet == sheet])
        return hidden

    def _put(self, area: Area, contents: Mapping[Cell, Any]) -> None:
        rows = defaultdict(list)
        for cell in area.cells:
            rows[cell.row].append(contents[cell])
        self._link.put(area, list(rows.values()))

    def _is_plain(self, cell: Cell) -> bool:
        """Tell whether a cell stays as it is when its own value is entered again."""
        value = self.value(cell)
        return not self.is_formula(cell) and isinstance(value, float | str | None) and value not in ERROR_VALUES

    def _whole_tables(self, values: Mapping[Cell, Any]) -> dict[Cell, Any]:
        """Add the unchanged cells of each named table that changes, so that it takes one call however many do."""
        unplaced = set(values)
        rest: dict[Cell, Any] = {}
        for area in sorted(set(self._areas.values()), key=lambda area: area.size):
            if area.size <= _LARGEST_TABLE and not unplaced.isdisjoint(cells := area.cells):
                unplaced.difference_update(cells)
                if all(cell in values or self._is_plain(cell) for cell in cells):
                    rest |= {cell: self.value(cell) for cell in cells if cell not in values}
        return rest | dict(values)

    def write(self, values: Mapping[Cell, Any]) -> None:
        values = self._whole_tables(values)
        before = {
            cell: self._formulas[cell] if self.is_formula(cell) else _as_typed(self.value(cell)) for cell in values
        }
        typed = {cell: _as_typed(value) for cell, value in values.items()}
        # In the order given. A run's record comes last, so one that is killed leaves a workbook that says it is stale.
        position = {cell: number for number, cell in enumerate(values)}
        for area in sorted(blocks(values), key=lambda area: max(map(position.__getitem__, area.cells))):
            self._undo.append(partial(self._put, area, before))
            try:
                self._put(area, typed)
            except Exception as error:  # COM and AppleScript each have their own
                raise InputError(
                    f"{area}: Excel refused a change. Is the sheet {area.sheet} protected? ({error})"
                ) from None
        for cell, value in values.items():
            if isinstance(value, Formula):
                self._formulas[cell], self._values[cell] = typed[cell], None
            else:
                self._formulas[cell] = ""
                self._values[cell] = (value or None) if value is None or isinstance(value, str) else typed[cell]

    def redefine(self, name: str, area: Area) -> None:
        self._undo.append(partial(self._link.redefine, name, self._references[name.lower()]))
        self._link.redefine(name, f"={area.reference}")
        self._areas[name.lower()] = area

    def recalculate(self) -> list[str]:
        self._app.calculate()
        self._values.forget()
        return []

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Put every cell and name back if the work fails."""
        self.recalculate()  # the user may have calculation on manual
        try:
            yield
        except BaseException:
            for undo in reversed(self._undo):
                with suppress(Exception):  # the block that failed may fail again; the others must still go back
                    undo()
            raise
