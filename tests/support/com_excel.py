"""Excel's COM objects, as far as xlwings' real Windows classes use them."""

import sys
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from types import SimpleNamespace
from unittest import mock

import xlwings
from openpyxl.utils import range_boundaries

from tests.support import udf_host
from tests.support.open_excel import Error, Refused, as_returned, shared

_ERRORS = udf_host.ERRORS | {"#VALUE!": -2146826273, "#NAME?": -2146826259, "#NUM!": -2146826252}
_CALCULATION = {"automatic": -4105, "manual": -4135, "semiautomatic": 2}


@contextmanager
def _as_com_error():
    try:
        yield
    except Refused as refusal:
        details = 0, "Microsoft Excel", str(refusal), None, 0, -2146827284
        raise sys.modules["pywintypes"].com_error(-2147352567, "Exception occurred.", details, None) from None


class Remote:
    """An object in Excel's process. Its members are those with capitals, and each use of one is a round trip."""

    def __getattribute__(self, name):
        if name[0].isupper():
            self.excel.calls += 1
        return super().__getattribute__(name)

    def __setattr__(self, name, value):
        if name[0].isupper():
            self.excel.calls += 1
        super().__setattr__(name, value)

    def has(self, excel, **members):
        vars(self).update(members, excel=excel)
        return self


class Collection(Remote):
    def __init__(self, excel, items, **members):
        self.has(excel, items=items, Count=len(items), **members)

    def __iter__(self):
        for item in self.items.values():
            self.excel.calls += 1
            yield item

    def __call__(self, which):
        self.excel.calls += 1
        if isinstance(which, int):
            return list(self.items.values())[which - 1]
        with _as_com_error():
            if which.lower() not in self.items:
                raise Refused("Subscript out of range")
        return self.items[which.lower()]


class Range(Remote):
    def __init__(self, excel, book, sheet, address):
        self.has(excel, book=book, sheet=sheet, Address=address, bounds=range_boundaries(address.replace("$", "")))

    def _block(self):
        left, top, right, bottom = self.bounds
        return self.book.block(self.sheet, top, left, bottom, right)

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
    NumberFormat = property(lambda self: shared(self._block(), lambda cell: cell.number_format, None))
    MergeCells = property(lambda self: shared(self._block(), lambda cell: bool(self.book.merged_span(cell)), None))
    MergeArea = property(
        lambda self: Range(self.excel, self.book, self.sheet, self.book.merged_span(self._block()[0][0]))
    )

    @property
    def Value(self):
        return self._each(self._typed)

    @Value.setter
    def Value(self, rows):
        with _as_com_error():
            self.book.enter(self._block(), rows if isinstance(rows, list | tuple) else [[rows]])


class Sheet(Remote):
    def __init__(self, excel, book, name):
        self.has(excel, Name=name, Range=lambda address: Range(excel, book, name, address))


class Name(Remote):
    def __init__(self, excel, entry):
        self.has(excel, entry=entry, Name=entry.name)

    @property
    def RefersTo(self):
        return f"={self.entry.attr_text}"

    @RefersTo.setter
    def RefersTo(self, reference):
        self.entry.attr_text = reference.removeprefix("=")


class Book(Remote):
    def __init__(self, application, book):
        excel = application.excel
        sheets = {name.lower(): Sheet(excel, book, name) for name in book.cells.sheetnames}
        names = {name.lower(): Name(excel, entry) for name, entry in book.cells.defined_names.items()}
        self.has(excel, book=book, Application=application, Name=book.name, FullName=book.full_name)
        self.has(excel, Saved=book.saved)
        self.has(excel, Worksheets=Collection(excel, sheets), Names=Collection(excel, names))

    def SaveCopyAs(self, path):
        with _as_com_error():
            self.book.save_copy(path)


def _setting(name, to_com=lambda value: value, from_com=lambda value: value):
    return property(
        lambda self: to_com(getattr(self.excel, name)), lambda self, value: setattr(self.excel, name, from_com(value))
    )


class Application(Remote):
    Hwnd = 1234
    ScreenUpdating, EnableEvents = _setting("screen_updating"), _setting("enable_events")
    Calculation = _setting("calculation", _CALCULATION.get, {code: name for name, code in _CALCULATION.items()}.get)

    def __init__(self, excel):
        self.excel = excel

    def InputBox(self, Prompt, Title, Default, Type):
        with _as_com_error():
            return self.excel.input_box(Prompt, Default)

    def Calculate(self):
        with _as_com_error():
            self.excel.calculate()

    @property
    def Workbooks(self):
        def open_file(path, *options):
            with _as_com_error():
                return Book(self, self.excel.open(path))

        books = {book.name.lower(): Book(self, book) for book in self.excel.workbooks}
        return Collection(self.excel, books, Open=open_file)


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
