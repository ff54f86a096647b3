"""Editing and reading workbooks as other programs do: through openpyxl and LibreOffice, not xlcalc's own reader."""

import math
import subprocess
from pathlib import Path

import openpyxl

from xlcalc.workbook.book import Cell, Formula
from xlcalc.workbook.headless import open_workbook, save

ROOT = Path(__file__).resolve().parents[2]
QUICK = {"sensitivity": "no", "risk_draws": 0}


def template(name):
    return ROOT / "templates" / f"{name}.xlsx"


def cells(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    found = book[sheet.replace("''", "'")][address.replace("$", "")]
    return [cell for row in found for cell in row] if isinstance(found, tuple) else [found]


def named(book, name):
    values = [cell.value for cell in cells(book, name)]
    return values[0] if len(values) == 1 else values


def put(book, **values):
    for name, value in values.items():
        items = value if isinstance(value, list) else [value]
        targets = cells(book, name)
        for cell, item in zip(targets, items + [None] * (len(targets) - len(items)), strict=True):
            cell.value = item
    return book


def edited(source, target, **values):
    """Save a copy with new values in named cells. It has no stored values, so whoever opens it must calculate."""
    put(openpyxl.load_workbook(source), **values).save(target)
    return target


def stored(path):
    return openpyxl.load_workbook(path, data_only=True)


def all_values(book):
    rows = (row for sheet in book for row in sheet.iter_rows())
    return {
        (cell.parent.title, cell.coordinate): cell.value for row in rows for cell in row if cell.value not in (None, "")
    }


def through_libreoffice(soffice, paths, folder):
    """Open and save each workbook in LibreOffice, and return the new files."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "saved", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / "saved" / f"{Path(path).stem}.xlsx" for path in paths]


def assert_same_cells(first, second, rel=1e-9):
    """Compare two dictionaries of cell values: text exactly, and numbers closely."""

    def differ(one, other):
        numbers = all(isinstance(each, int | float) for each in (one, other))
        return not math.isclose(one, other, rel_tol=rel, abs_tol=1e-6) if numbers else one != other

    differences = {key: pair for key in {*first, *second} if differ(*(pair := (first.get(key), second.get(key))))}
    assert not differences, differences


def with_own(path, formulas, name="annualised", **inputs):
    book = put(openpyxl.load_workbook(template(name)), **QUICK | inputs)
    sheet = book.create_sheet("Mine")
    for address, content in formulas.items():
        sheet[address] = content
    book.save(path)
    return path


def with_stored(path, formulas):
    """Store values beside formulas, as Excel would have."""
    package = open_workbook(path)
    for place, (formula, value) in formulas.items():
        cell = package.area(place).cells[0] if place.islower() else Cell.at("Mine", place)
        package.write({cell: value})
        package.write_keeping_values({cell: Formula(formula)})
    save(package, path)
    return path
