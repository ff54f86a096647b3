"""Making the add-in and a macro-enabled appraisal, on any system."""

import tempfile
from collections.abc import Collection
from pathlib import Path

from pyopenvba import ExcelFile

from xlcalc import files
from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods import DEFAULT, get_method
from xlcalc.excel import macro_parts, vba_source
from xlcalc.excel.computer import ADDIN_NAME, Computer
from xlcalc.excel.examples import draw_self_test
from xlcalc.excel.xlwings_vba import ADDIN_PROJECT, adjusted, xlwings_folder
from xlcalc.templating.builder import Builder
from xlcalc.templating.template import build_template
from xlcalc.workbook.book import Cell
from xlcalc.workbook.headless import clear_examples
from xlcalc.workbook.package import MACRO_TYPE, Package

ADDIN_SETTINGS = f"{ADDIN_PROJECT}.conf"
SELF_TEST_NAME = "self-test.xlsm"
_STANDALONE = "quickstart_standalone.xlsm"
_KEPT = ("xlwings", "Dictionary", "ThisWorkbook")


def _project(quickstart: str, *, addin: bool, self_test: bool = False) -> tuple[bytes, list[str]]:
    """Return a VBA project of xlwings' modules and ours, and the names of its sheet modules."""
    with tempfile.TemporaryDirectory() as folder, ExcelFile(xlwings_folder() / quickstart) as source:
        project = source.vba_project()
        sheets = [name for name in source.module_names() if name.startswith("Sheet")]
        for name in source.module_names():
            if name not in (*_KEPT, *sheets):
                project.delete_module(name)
        source.set_module("xlwings", adjusted(source.get_module("xlwings"), addin=addin))
        for name, code in vba_source.modules(ribbon=addin, self_test=self_test).items():
            project.add_module(name, code)
        if addin:
            source.set_module("ThisWorkbook", source.get_module("ThisWorkbook") + vba_source.addin_events())
        source.save(saved := Path(folder) / quickstart)
        return files.unzip(saved.read_bytes(), quickstart)["xl/vbaProject.bin"], sheets


def _draw_settings(builder: Builder, name: str, computer: Computer | None) -> None:
    page = builder.page(name, (32, 80))
    for row in (computer or Computer.this_one()).xlwings_settings().items():  # the keys must run from A1 with no gap
        page.sheet.append(row)
    if len(builder.workbook.worksheets) > 1:
        page.hide()


def build_addin(computer: Computer | None = None) -> bytes:
    builder = Builder("xlcalc")
    _draw_settings(builder, ADDIN_SETTINGS, computer)
    package = Package(builder.to_bytes(), ADDIN_NAME)
    project, sheets = _project("quickstart_addin_ribbon.xlam", addin=True)
    macro_parts.add_project(package, project, macro_parts.ADDIN_TYPE, sheets)
    macro_parts.add_ribbon(package, vba_source.ribbon_xml())
    return package.to_bytes()


def build_workbook(
    template: str, computer: Computer | None = None, *, self_test: bool = False, blank: bool = False
) -> bytes:
    """Return a template with buttons. With `self_test` it also calls every function, so opening it starts Python."""

    def draw_more(builder: Builder) -> None:
        if self_test:
            draw_self_test(builder, functions=(computer or Computer.this_one()).system != "darwin")
        _draw_settings(builder, macro_parts.SETTINGS_SHEET, computer)

    method = get_method(template)
    package = build_template(method, draw_more)
    if blank:
        clear_examples(package)
    project, sheets = _project(_STANDALONE, addin=False, self_test=self_test)
    macro_parts.add_project(package, project, MACRO_TYPE, sheets)
    _add_buttons(package, method)
    return package.to_bytes()


def _add_buttons(package: Package, method: Method) -> None:
    buttons = [each for each in vba_source.BUTTONS if each.belongs_on(method)]
    macro_parts.add_buttons(package, "Summary", buttons)


def renew_macros(package: Package, method: Method) -> None:
    """Bring xlcalc's and xlwings' modules in an upgraded workbook up to date. The user's own modules stay."""
    (part,) = package.parts_of_kind(package.main, "vbaProject")
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "old.xlsm").write_bytes(package.to_bytes(compress=False))
        with ExcelFile(Path(folder) / "old.xlsm") as book, ExcelFile(xlwings_folder() / _STANDALONE) as source:
            if vba_source.FUNCTIONS_MODULE not in book.module_names():  # all the macros are the user's
                return
            book.set_module("xlwings", adjusted(source.get_module("xlwings"), addin=False))
            for name, code in vba_source.modules(ribbon=False).items():
                if name in book.module_names():
                    book.set_module(name, code)
                else:
                    book.vba_project().add_module(name, code)
            book.save(saved := Path(folder) / "new.xlsm")
        package.parts[part] = files.unzip(saved.read_bytes(), package.label)[part]
    if macro_parts.SETTINGS_SHEET in package.sheet_parts:
        rows = enumerate(Computer.this_one().xlwings_settings().items(), 1)
        package.write(
            {
                Cell(macro_parts.SETTINGS_SHEET, row, column): item
                for row, pair in rows
                for column, item in enumerate(pair, 1)
            }
        )
    macro_parts.tie_sheets(package, ["Sheet1", "Sheet2"])
    _add_buttons(package, method)


def write_workbook(folder: Path, template: str, open_names: Collection[str] = (), *, blank: bool = False) -> Path:
    """Write a macro-enabled appraisal, under a new name if one is there: it may have been filled in."""
    path = files.unused_name(folder / f"{get_method(template).name}.xlsm", open_names)
    files.write_atomic(path, build_workbook(template, blank=blank))
    return path


def build_files(folder: Path, template: str = "lifecycle") -> list[Path]:
    workbook = write_workbook(folder, template)
    files.write_atomic(folder / ADDIN_NAME, build_addin())
    files.write_atomic(folder / SELF_TEST_NAME, build_workbook(DEFAULT, self_test=True))
    return [folder / ADDIN_NAME, workbook, folder / SELF_TEST_NAME]
