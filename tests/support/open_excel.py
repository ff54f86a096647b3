"""What Excel holds while it is open, with openpyxl for the cells and formualizer to calculate them.

`com_excel` and `apple_excel` put Windows' and the Mac's interface on it.
"""

import io
import re
from pathlib import Path

import formualizer
import openpyxl


class Refused(Exception):
    """Each interface turns this into its own error."""


class Error(str):
    """An error value in a cell."""


class Workbook:
    def __init__(self, path, url=None):
        self.path, self.full_name, self.protected = Path(path), url or str(path), set()
        self.cells, self.values = openpyxl.load_workbook(path), None

    name = property(lambda self: self.path.name)

    def calculate(self):
        self.cells.save(buffer := io.BytesIO())
        calculated = formualizer.recalculate_xlsx_bytes(buffer.getvalue())["bytes"]
        self.values = openpyxl.load_workbook(io.BytesIO(calculated), data_only=True)

    def block(self, sheet, top, left, bottom, right):
        return list(self.cells[sheet].iter_rows(top, bottom, left, right))

    def value(self, cell):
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
        for cells, values in zip(block, rows, strict=True):
            for cell, value in zip(cells, values, strict=True):
                if isinstance(value, str) and value.startswith("'"):
                    cell.value, cell.data_type = value[1:], "s"
                elif isinstance(value, str) and re.fullmatch(r"[-+]?\d+\.?\d*", value):
                    cell.value = float(value)
                elif type(cell).__name__ != "MergedCell" or value != "":
                    cell.value = None if value == "" else value


class Excel:
    def __init__(self, *workbooks):
        self.workbooks, self.alerts, self.calls = list(workbooks), [], 0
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
        return self.workbooks[-1]

    def calculate(self):
        if self.busy:
            raise Refused("Excel is busy.")
        self.workbooks[0].calculate()


def as_returned(rows):
    """Both systems give a lone cell bare."""
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
