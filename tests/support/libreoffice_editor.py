"""Runs inside LibreOffice's own Python. It edits workbooks as a person would, and saves them.

A step's place is a defined name and how far down and right of its first cell, as the name stands at that moment.
"""

import json
import os
from pathlib import Path

JOB = json.loads(Path(os.environ["XLCALC_TEST_JOB"]).read_text("utf-8")) if "XLCALC_TEST_JOB" in os.environ else {}


def _option(name, value):
    from com.sun.star.beans import PropertyValue

    return PropertyValue(name, 0, value, 0)


def _block(document, name, down=0, right=0, rows=1, columns=1):
    named = document.NamedRanges.getByName(name).ReferredCells
    top, left = named.RangeAddress.StartRow + down, named.RangeAddress.StartColumn + right
    return named.Spreadsheet.getCellRangeByPosition(left, top, left + columns - 1, top + rows - 1)


def type_in(document, place, value):
    cell = _block(document, *place).getCellByPosition(0, 0)
    if isinstance(value, str):
        setattr(cell, "Formula" if value.startswith("=") else "String", value)
    elif value is None:
        cell.clearContents(1 | 2 | 4 | 16)
    else:
        cell.Value = value


def insert(document, place, what):
    """`what` is DOWN, RIGHT, ROWS or COLUMNS."""
    import uno

    block = _block(document, *place)
    block.Spreadsheet.insertCells(block.RangeAddress, uno.Enum("com.sun.star.sheet.CellInsertMode", what))


def delete(document, place, what):
    """`what` is UP, LEFT, ROWS or COLUMNS."""
    import uno

    block = _block(document, *place)
    block.Spreadsheet.removeRange(block.RangeAddress, uno.Enum("com.sun.star.sheet.CellDeleteMode", what))


def cut_and_paste(document, place, to):
    block = _block(document, *place)
    block.Spreadsheet.moveRange(_block(document, *to).getCellByPosition(0, 0).CellAddress, block.RangeAddress)


def sort(document, place, by, ascending, across=False):
    import uno
    from com.sun.star.table import TableSortField

    field = TableSortField()
    field.Field, field.IsAscending = by, ascending
    fields = uno.Any("[]com.sun.star.table.TableSortField", (field,))
    options = {"SortFields": fields, "ContainsHeader": False, "IsSortColumns": across, "BindFormatsToContent": True}
    _block(document, *place).sort(tuple(_option(name, value) for name, value in options.items()))


def _edited(desktop, case):
    document = desktop.loadComponentFromURL(case["source"], "_blank", 0, (_option("Hidden", True),))
    try:
        document.enableAutomaticCalculation(False)
        for action, *arguments in case["steps"]:
            globals()[action](document, *arguments)
        document.enableAutomaticCalculation(True)
        document.calculateAll()
        document.storeToURL(case["target"], (_option("FilterName", "Calc MS Excel 2007 XML"),))
    finally:
        document.close(True)


def main(*_):
    desktop, failures = XSCRIPTCONTEXT.getDesktop(), {}  # noqa: F821
    try:
        for case in JOB["cases"]:
            try:
                _edited(desktop, case)
            except Exception as error:
                failures[case["target"]] = repr(error)
        Path(JOB["report"]).write_text(json.dumps(failures), "utf-8")
    finally:
        desktop.terminate()
