"""Excel's COM objects, as far as xlwings' real Windows classes use them."""

import shutil
import sys
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from types import SimpleNamespace
from unittest import mock

import xlwings

from tests.support import udf_host
from tests.support.open_excel import Error, Refused, as_returned

_ERRORS = udf_host.ERRORS | {"#VALUE!": -2146826273, "#NAME?": -2146826259, "#NUM!": -2146826252}
_CALCULATION = {"automatic": -4105, "manual": -4135, "semiautomatic": 2}


@contextmanager
def _as_com_error():
    try:
        yield
    except Refused as refusal:
        details = 0, "Microsoft Excel", str(refusal), None, 0, -2146827284
        raise sys.modules["pywintypes"].com_error(-2147352567, "Exception occurred.", details, None) from None


class Collection:
    def __init__(self, items):
        self.items, self.Count = items, len(items)

    def __iter__(self):
        return iter(self.items.values())

    def __call__(self, which):
        if isinstance(which, int):
            return list(self)[which - 1]
        with _as_com_error():
            if which.lower() not in self.items:
                raise Refused("Subscript out of range")
        return self.items[which.lower()]


class Range:
    def __init__(self, sheet, top, left, bottom, right):
        self.Worksheet, self.Row, self.Column, self.corner = sheet, top, left, (bottom, right)
        self.Rows, self.Columns = SimpleNamespace(Count=bottom - top + 1), SimpleNamespace(Count=right - left + 1)
        self.book = sheet.Parent.book

    def __call__(self, row, column=1):
        return self.Worksheet.Cells(self.Row + row - 1, self.Column + column - 1)

    def _block(self):
        self.Worksheet.Parent.Application.excel.calls += 1
        return self.book.block(self.Worksheet.Name, self.Row, self.Column, *self.corner)

    def _each(self, read):
        return as_returned(tuple(tuple(map(read, row)) for row in self._block()))

    def _exact(self, cell):
        value = self.book.value(cell)
        return _ERRORS[value] if isinstance(value, Error) else value

    def _typed(self, cell):
        value = self._exact(cell)
        return round(Decimal(value), 4) if isinstance(value, float) and "$" in cell.number_format else value

    Value2 = property(lambda self: self._each(self._exact))
    Formula = property(lambda self: self._each(self.book.formula))
    NumberFormat = property(lambda self: self._block()[0][0].number_format)

    @property
    def Value(self):
        return self._each(self._typed)

    @Value.setter
    def Value(self, rows):
        with _as_com_error():
            self.book.enter(self._block(), rows if isinstance(rows, list | tuple) else [[rows]])


class Sheet:
    def __init__(self, parent, name):
        self.Parent, self.Name = parent, name

    def Cells(self, row, column):
        return Range(self, row, column, row, column)

    def Range(self, first, last):
        return Range(self, first.Row, first.Column, *last.corner)


class Name:
    def __init__(self, entry):
        self.entry, self.Name = entry, entry.name

    @property
    def RefersTo(self):
        return f"={self.entry.attr_text}"

    @RefersTo.setter
    def RefersTo(self, reference):
        self.entry.attr_text = reference.removeprefix("=")


class Book:
    def __init__(self, application, book):
        self.Application, self.book, self.Name, self.FullName = application, book, book.name, book.full_name
        self.Worksheets = Collection({name.lower(): Sheet(self, name) for name in book.cells.sheetnames})
        self.Names = Collection({name.lower(): Name(entry) for name, entry in book.cells.defined_names.items()})

    def SaveCopyAs(self, path):
        shutil.copy(self.book.path, path)  # openpyxl would drop what Excel keeps


def _setting(name, to_com=lambda value: value, from_com=lambda value: value):
    return property(
        lambda self: to_com(getattr(self.excel, name)), lambda self, value: setattr(self.excel, name, from_com(value))
    )


class Application:
    Hwnd = 1234
    ScreenUpdating, EnableEvents = _setting("screen_updating"), _setting("enable_events")
    Calculation = _setting("calculation", _CALCULATION.get, {code: name for name, code in _CALCULATION.items()}.get)

    def __init__(self, excel):
        self.excel = excel

    def Calculate(self):
        with _as_com_error():
            self.excel.calculate()

    @property
    def Workbooks(self):
        def open_file(path, *options):
            with _as_com_error():
                return Book(self, self.excel.open(path))

        books = Collection({book.name.lower(): Book(self, book) for book in self.excel.workbooks})
        books.Open = open_file
        return books


@contextmanager
def connected(excel):
    """Let xlwings reach this Excel as it does when a button has started Python on Windows."""
    udf_host.load()
    windows = sys.modules["xlwings._xlwindows"]

    def message_box(window, prompt, title, style):
        excel.alerts.append(({64: "info", 48: "critical", 68: "question"}[style], prompt))
        return {"Yes": 6, "No": 7}[excel.answer] if style == 68 else 1

    arguments = ["-c", f"--wb={excel.workbooks[0].name}", "--from_xl=1", "--hwnd=1234"]
    with ExitStack() as stack:
        stack.enter_context(mock.patch("xlwings.main.sys", SimpleNamespace(argv=arguments, platform="win32")))
        stack.enter_context(mock.patch.object(xlwings, "_xlwindows", windows, create=True))
        stack.enter_context(
            mock.patch.multiple(
                windows,
                get_xl_app_from_hwnd=lambda window: Application(excel),
                win32api=SimpleNamespace(MessageBox=message_box),
                win32process=SimpleNamespace(GetWindowThreadProcessId=lambda window: (1, 1)),
                win32con=SimpleNamespace(
                    MB_OK=0, MB_OKCANCEL=1, MB_YESNO=4, MB_YESNOCANCEL=3, MB_ICONINFORMATION=64, MB_ICONWARNING=48
                ),
            )
        )
        yield
