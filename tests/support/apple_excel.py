"""appscript's references to Excel, as far as xlwings' real Mac classes use them."""

import importlib
import struct
import sys
from contextlib import ExitStack, contextmanager
from functools import cache
from types import SimpleNamespace
from unittest import mock

import xlwings
from openpyxl.utils import range_boundaries

from tests.support.open_excel import Error, Refused, as_returned, shared


class CommandError(Exception):
    pass


class Keywords:
    @staticmethod
    def __getattr__(name):
        return ("keyword", name)


kw = Keywords()


@cache
def _mac_classes():
    stubs = {name: mock.MagicMock() for name in ("aem", "appscript", "appscript.reference", "osax", "psutil")}
    stubs["appscript"].k, stubs["appscript.reference"].CommandError = kw, CommandError
    with mock.patch.dict(sys.modules, stubs), mock.patch("atexit.register"):
        sys.modules.pop("xlwings._xlmac", None)
        return importlib.import_module("xlwings._xlmac")


def _command(excel, action):
    """Each command is one Apple event. Building a reference sends none."""

    def send(*arguments, **named):
        excel.calls += 1
        try:
            return action(*arguments, **named)
        except Refused as refusal:
            raise CommandError(f"Command failed: {refusal} (-50)") from None

    return send


def _property(excel, get, set=None):
    return SimpleNamespace(get=_command(excel, get), set=_command(excel, set))


class Elements:
    def __init__(self, pick, **more):
        self.pick = pick
        vars(self).update(more)

    def __getitem__(self, which):
        return self.pick(which)


def _range(excel, book, sheet, address):
    left, top, right, bottom = range_boundaries(address.replace("$", ""))

    def block():
        return book.block(sheet, top, left, bottom, right)

    def each(read):
        rows = [[read(cell) for cell in row] for row in block()]
        return as_returned(rows) if len(rows) > 1 or len(rows[0]) == 1 else rows[0]

    def value(cell):
        found = book.value(cell)
        return kw.missing_value if isinstance(found, Error) else "" if found is None else found

    def text(cell):
        return "" if book.value(cell) is None else str(book.value(cell))

    return SimpleNamespace(
        value=_property(
            excel, lambda: each(value), lambda rows: book.enter(block(), rows if isinstance(rows, list) else [[rows]])
        ),
        string_value=_property(excel, lambda: each(text)),
        formula=_property(excel, lambda: each(book.formula)),
        number_format=_property(excel, lambda: shared(block(), lambda cell: cell.number_format, kw.missing_value)),
        merge_cells=_property(
            excel, lambda: shared(block(), lambda cell: bool(book.merged_span(cell)), kw.missing_value)
        ),
        merge_area=SimpleNamespace(get_address=_command(excel, lambda: book.merged_span(block()[0][0]))),
    )


def _sheet(excel, book, name):
    return SimpleNamespace(
        name=_property(excel, lambda: name),
        exists=_command(excel, lambda: name in book.cells),
        cells=Elements(lambda address: _range(excel, book, name, address)),
        named_items=Elements(None, name=_property(excel, lambda: kw.missing_value)),
    )


def _book(excel, book):
    if book is None:
        return SimpleNamespace(exists=_command(excel, lambda: False))
    names = book.cells.defined_names
    listed = list(names)

    def all_references():
        if not book.answers_in_bulk:
            raise Refused("Parameter error")
        return [f"={entry.attr_text}" for entry in names.values()]

    def name(which):
        entry = names[listed[which - 1] if isinstance(which, int) else which]
        return SimpleNamespace(
            name=_property(excel, lambda: entry.name),
            properties=_command(excel, lambda: {kw.references: f"={entry.attr_text}"}),
            references=_property(
                excel, None, lambda reference: setattr(entry, "attr_text", reference.removeprefix("="))
            ),
        )

    return SimpleNamespace(
        exists=_command(excel, lambda: True),
        name=_property(excel, lambda: book.name),
        saved=_property(excel, lambda: book.saved),
        full_name=_property(excel, lambda: book.full_name),
        properties=_command(
            excel, lambda: {kw.full_name: book.full_name, kw.path: str(book.path.parent), kw.file_format: None}
        ),
        worksheets=Elements(
            lambda which: _sheet(excel, book, which), name=_property(excel, lambda: book.cells.sheetnames)
        ),
        active_sheet=_sheet(excel, book, book.cells.sheetnames[0]),
        named_items=Elements(
            name,
            name=_property(excel, lambda: listed),
            references=_property(excel, all_references),
            get=_command(excel, lambda: listed),
        ),
        save=_command(
            excel, lambda timeout: None
        ),  # openpyxl would drop what Excel keeps, so the file stands as it was opened
    )


def _application(excel, mac):
    def setting(name):
        return _property(excel, lambda: getattr(excel, name), lambda value: setattr(excel, name, value))

    target = mock.MagicMock()
    target().addressdesc.coerce().data = struct.pack("i", 77)
    return SimpleNamespace(
        **{name: setting(name) for name in ("screen_updating", "enable_events", "display_alerts")},
        calculation=_property(
            excel,
            lambda: mac.calculation_s2k[excel.calculation],
            lambda keyword: setattr(excel, "calculation", mac.calculation_k2s[keyword]),
        ),
        version=_property(excel, lambda: "16.90"),
        AS_appdata=SimpleNamespace(target=target),
        input_box=_command(excel, lambda prompt, title, default, type, timeout: excel.input_box(prompt, default)),
        calculate=_command(excel, excel.calculate),
        count=_command(excel, lambda each: len(excel.workbooks)),
        workbooks=Elements(lambda which: _book(excel, excel.find(which))),
        open_workbook=_command(excel, lambda workbook_file_name, **options: excel.open(workbook_file_name)),
    )


@contextmanager
def connected(excel, instances=1):
    """Let xlwings reach this Excel as it does when a button has started Python on a Mac."""
    mac = _mac_classes()

    def display_alert(title, message, buttons, as_):
        excel.calls += 2  # with the one that brings Excel to the front
        asks = buttons == ["No", "Yes"]
        excel.alerts.append(("question" if asks else {kw.informational: "info", kw.critical: "critical"}[as_], message))
        return {kw.button_returned: excel.answer if asks else "OK"}

    def application(name=None, pid=None, terms=None):
        return mock.MagicMock() if pid is None else _application(excel, mac)

    def lsappinfo(command):
        return b'"pid"=77' if "info" in command else b" ".join([b"ASN:0x0-0x1:Microsoft_Excel"] * instances)

    arguments = ["-c", f"--wb={excel.workbooks[0].name}", "--from_xl=1"]
    with ExitStack() as stack:
        stack.enter_context(mock.patch("xlwings.main.sys", SimpleNamespace(argv=arguments, platform="darwin")))
        stack.enter_context(mock.patch.object(xlwings.engines, "active", xlwings.Engine(impl=mac.engine)))
        stack.enter_context(
            mock.patch.multiple(
                mac,
                appscript=SimpleNamespace(app=application, reference=SimpleNamespace(CommandError=CommandError)),
                subprocess=SimpleNamespace(check_output=lsappinfo),
                osax=SimpleNamespace(OSAX=lambda pid: SimpleNamespace(activate=list, display_alert=display_alert)),
            )
        )
        yield
