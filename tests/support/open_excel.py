"""What Excel holds while it is open, with openpyxl for the cells and formualizer to calculate them.

`com_excel` and `apple_excel` put Windows' and the Mac's interface on it.
"""

import io
import re
import shutil
from pathlib import Path

import formualizer
import openpyxl
from openpyxl.cell import Cell


class Refused(Exception):
    """Each interface turns this into its own error."""


class Error(str):
    """An error value in a cell."""


class Workbook:
    def __init__(self, path, url=None):
        self.path, self.full_name, self.protected = Path(path), url or str(path), set()
        self.cells, self.values = openpyxl.load_workbook(path), None
        self.excel, self.stale, self.answers_in_bulk = None, False, True
        self.saved = True
        self._as_opened = self._contents()

    name = property(lambda self: self.path.name)

    def _contents(self):
        names = {name: entry.attr_text for name, entry in self.cells.defined_names.items()}
        cells = [(cell.value, cell.number_format) for sheet in self.cells for cell in sheet._cells.values()]
        return names, cells, [str(sheet.merged_cells) for sheet in self.cells]

    def save_copy(self, path):
        if not self.answers_in_bulk:
            raise Refused("Your organisation does not allow copies of this workbook.")
        if self._contents() == self._as_opened:
            shutil.copy(self.path, path)  # openpyxl would drop what Excel keeps
        else:
            self.cells.save(path)

    def merged_span(self, cell):
        return next((span.coord for span in cell.parent.merged_cells.ranges if cell.coordinate in span), None)

    def calculate(self):
        self.stale = False
        self.cells.save(buffer := io.BytesIO())
        calculated = formualizer.recalculate_xlsx_bytes(buffer.getvalue())["bytes"]
        self.values = openpyxl.load_workbook(io.BytesIO(calculated), data_only=True)

    def block(self, sheet, top, left, bottom, right):
        """Looking at a cell must not make it, or the workbook would grow with each read."""
        page = self.cells[sheet]
        return [
            [page._cells.get((row, column)) or Cell(page, row, column) for column in range(left, right + 1)]
            for row in range(top, bottom + 1)
        ]

    def value(self, cell):
        if self.stale and cell.data_type == "f":
            self.calculate()
        shown = self.values[cell.parent.title][cell.coordinate] if cell.data_type == "f" else cell
        if shown.data_type == "e":
            return Error(shown.value)
        return float(shown.value) if type(shown.value) is int else shown.value

    @staticmethod
    def formula(cell):
        return "" if cell.value is None else str(cell.value)

    def enter(self, block, rows):
        """Take values as Excel does: text is read as if it were typed."""
        if block[0][0].parent.title in self.protected:
            raise Refused("The cell or chart you're trying to change is on a protected sheet.")
        self.excel.before_each_entry()
        self.stale = self.stale or self.excel.calculation != "manual"
        for cells, values in zip(block, rows, strict=True):
            for cell, value in zip(cells, values, strict=True):
                cell.parent._cells[cell.row, cell.column] = cell
                if isinstance(value, str) and value.startswith("'"):
                    cell.value, cell.data_type = value[1:], "s"
                elif isinstance(value, str) and re.fullmatch(r"[-+]?\d+\.?\d*", value):
                    cell.value = float(value)
                elif type(cell).__name__ != "MergedCell" or value != "":
                    cell.value = None if value == "" else value


class Excel:
    def __init__(self, *workbooks):
        self.workbooks, self.alerts = list(workbooks), []
        self.calls = 0  # round trips: each property that is read or set, and each command
        self.before_each_entry = lambda: None
        self.typed = []  # into each input box in turn. None presses OK, and False presses Cancel
        for book in workbooks:
            book.excel = self
        self.screen_updating = self.enable_events = self.display_alerts = True
        self.answer = "No"  # to any question
        self.calculation, self.busy = "automatic", False

    def find(self, name_or_index):
        if isinstance(name_or_index, int):
            return self.workbooks[name_or_index - 1]
        return next((book for book in self.workbooks if book.name.lower() == name_or_index.lower()), None)

    def open(self, path):
        if self.find(Path(path).name):
            raise Refused("Excel can't open two workbooks with the same name at the same time.")
        self.workbooks.append(Workbook(path))
        self.workbooks[-1].excel = self
        return self.workbooks[-1]

    def input_box(self, prompt, default):
        if max(len(prompt), len(default)) > 255:
            raise Refused("Type mismatch")
        self.alerts.append(("question", f"{prompt}\n{default}"))
        typed = self.typed.pop(0)
        return default if typed is None else typed

    def calculate(self):
        if self.busy:
            raise Refused("Excel is busy.")
        self.workbooks[0].calculate()


def shared(block, read, mixed):
    """Return a property that all of a block's cells have alike, or else `mixed`."""
    found = {read(cell) for row in block for cell in row}
    return found.pop() if len(found) == 1 else mixed


def as_returned(rows):
    """Both systems give a lone cell bare."""
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
