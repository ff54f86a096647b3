"""A workbook that is open in Excel, read a sheet at a time and written in blocks."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

from xlcalc.errors import InputError
from xlcalc.inputs.sheets import shows_percent
from xlcalc.inputs.text import ERROR_VALUES
from xlcalc.workbook.book import Area, Cell, Formula

_NEWER_ERRORS = {-2146826243: "#SPILL!", -2146826238: "#CALC!"}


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


def _constant(value: Any) -> Any:
    if isinstance(value, Formula):
        return f"={value}"
    return f"'{value}" if isinstance(value, str) and value else value  # or Excel would read it as if it were typed


def is_on_mac(book: Any) -> bool:
    return bool(type(book.impl).__module__ == "xlwings._xlmac")


def _values_on_mac(block: Any) -> list[list[Any]]:
    """An error cell reads as empty there, and xlwings' err_to_str fails on a block. The cell's text gives it away."""

    def seen(value: Any, text: Any) -> Any:
        if value is not None or not str(text).startswith("#"):
            return value
        return text if text in ERROR_VALUES else "#VALUE!"  # Excel may speak another language, or show only ###

    pairs = zip(block.options(ndim=2).value, block.api.string_value.get(), strict=True)
    return [list(map(seen, values, texts)) for values, texts in pairs]


def _values_on_windows(block: Any) -> list[list[Any]]:
    rows = block.options(ndim=2, err_to_str=True).value
    if any(isinstance(value, Decimal) for row in rows for value in row):  # a currency format rounds to four places
        rows = [
            [exact if isinstance(value, Decimal) else value for value, exact in zip(*pair, strict=True)]
            for pair in zip(rows, block.api.Value2, strict=True)
        ]
    # Numbers come as floats. An integer is an error that xlwings has no name for.
    return [[_NEWER_ERRORS.get(value, "#VALUE!") if type(value) is int else value for value in row] for row in rows]


class LiveBook:
    """An xlwings Book. It meets `Book`."""

    def __init__(self, book: Any) -> None:
        self.book, self.label = book, book.name
        self._values: dict[str, list[list[Any]]] = {}
        self._formulas: dict[str, Any] = {}
        self._undo: list[Callable[[], None]] = []

    @cached_property
    def _areas(self) -> dict[str, Area]:
        references = {name.name.lower(): name.refers_to for name in self.book.names}
        local = {name.rpartition("!")[2]: reference for name, reference in references.items() if "!" in name}
        return {name: area for name, reference in (local | references).items() if (area := Area.parse(reference))}

    def _range(self, area: Area) -> Any:
        return self.book.sheets[area.sheet].range((area.top, area.left), (area.bottom, area.right))

    def _named_extent(self, sheet: str) -> Any:
        own = [area for area in self._areas.values() if area.sheet == sheet]
        return self._range(Area(sheet, 1, 1, max(area.bottom for area in own) + 1, max(area.right for area in own) + 1))

    @staticmethod
    def _pick(rows: Any, cell: Cell) -> Any:
        inside = cell.row <= len(rows) and cell.column <= len(rows[0])
        return rows[cell.row - 1][cell.column - 1] if inside else None

    def area(self, name: str) -> Area | None:
        return self._areas.get(name.lower())

    def value(self, cell: Cell) -> Any:
        if cell.sheet not in self._values:
            read = _values_on_mac if is_on_mac(self.book) else _values_on_windows
            self._values[cell.sheet] = read(self._named_extent(cell.sheet))
        value = self._pick(self._values[cell.sheet], cell)
        return float(value) if type(value) is int else value

    def _formula(self, cell: Cell) -> Any:
        if cell.sheet not in self._formulas:
            self._formulas[cell.sheet] = self._named_extent(cell.sheet).formula
        return self._pick(self._formulas[cell.sheet], cell)

    def is_formula(self, cell: Cell) -> bool:
        formula = self._formula(cell)
        return isinstance(formula, str) and formula.startswith("=") and formula != self.value(cell)

    def formula(self, cell: Cell) -> str | None:
        return str(self._formula(cell))[1:] if self.is_formula(cell) else None

    def is_percent(self, cell: Cell) -> bool:
        return shows_percent(self._range(Area.spanning(cell, cell)).number_format or "")

    def _set(self, area: Area, contents: Mapping[Cell, Any]) -> None:
        rows = defaultdict(list)
        for cell in area.cells:
            rows[cell.row].append(contents[cell])
        self._range(area).value = list(rows.values())

    def write(self, values: Mapping[Cell, Any]) -> None:
        before = {
            cell: self._formula(cell) if self.is_formula(cell) else _constant(self.value(cell)) for cell in values
        }
        constants = {cell: _constant(value) for cell, value in values.items()}
        for area in blocks(values):
            self._undo.append(partial(self._set, area, before))
            try:
                self._set(area, constants)
            except Exception as error:  # COM and AppleScript each have their own
                raise InputError(
                    f"{area}: Excel refused a change. Is the sheet {area.sheet} protected? ({error})"
                ) from None
        for sheet in {cell.sheet for cell in values}:
            self._values.pop(sheet, None)
            self._formulas.pop(sheet, None)

    def redefine(self, name: str, area: Area) -> None:
        entry = self.book.names[name]
        self._undo.append(partial(setattr, entry, "refers_to", entry.refers_to))
        entry.refers_to, self._areas[name.lower()] = f"={area.reference}", area

    def recalculate(self) -> list[str]:
        self.book.app.calculate()
        self._values.clear()
        return []

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Work with Excel held still. Its settings are put back afterwards, and after a failure the cells are too."""
        app = self.book.app
        quiet = {"screen_updating": False, "enable_events": False, "calculation": "manual"}
        settings = {name: getattr(app, name) for name in quiet}
        try:
            for name, value in quiet.items():
                setattr(app, name, value)
            self.recalculate()  # the user may have had calculation on manual
            yield
        except BaseException:
            for undo in reversed(self._undo):
                with suppress(Exception):  # the block that failed may fail again; the others must still go back
                    undo()
            raise
        finally:
            for name, value in reversed(settings.items()):
                setattr(app, name, value)
