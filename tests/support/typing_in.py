"""Typing into a business plan's cells. That workbook is large, and openpyxl would take seconds over each."""

from functools import cache

from tests.support.workbooks import through_libreoffice
from xlcalc.workbook import headless, sheet_formulas
from xlcalc.workbook.package import Package
from xlcalc.workbook.recalculate import recalculate


@cache
def blank_plan():
    """The blank workbook, as `tools.refresh` makes it."""
    return headless.fresh_copy("business", blank=True)


def copy_of(book):
    return Package(book.to_bytes(), "plan.xlsx")


def typed_in(book, **values):
    """Return a copy with values in named cells. A list fills the first cells, and `...` leaves one as it is."""
    book = copy_of(book)
    for name, value in values.items():
        items = value if isinstance(value, list) else [value]
        book.write({cell: item for cell, item in zip(book.area(name).cells, items, strict=False) if item is not ...})
    return book


def figure(book, name):
    values = [None if value == "" else value for value in map(book.value, book.area(name).cells)]
    return values[0] if len(values) == 1 else values


def recalculated(book):
    """Work the formulas out with formualizer, and no run."""
    assert recalculate(book, (), headless.known_formulas(blank_plan())) == []
    return book


def opened_in_libreoffice(soffice, books, folder):
    """Return each as LibreOffice calculates and saves it. No stored value is left for it to rely on."""
    paths = [folder / f"{index}.xlsx" for index in range(len(books))]
    for book, path in zip(map(copy_of, books), paths, strict=True):
        parts = book.saved_parts()
        book.replace_sheets(
            {sheet: sheet_formulas.all_without_values(parts[part]) for sheet, part in book.sheet_parts.items()}
        )
        headless.save(book, path)
    return [headless.open_workbook(path) for path in through_libreoffice(soffice, paths, folder)]


def error_cells(book):
    cells = (cell for sheet in book.sheet_parts for cell in book.filled_cells(sheet))
    return [str(cell) for cell in cells if str(book.value(cell)).startswith(("#", "Err:"))]


def power_table():
    """Return the lines of a climatology laid out as NASA POWER's, with invented figures."""
    rows = {
        "ALLSKY_SFC_SW_DWN": [2.0, 2.9, 4.1, 5.5, 6.4, 7.1, 7.6, 6.9, 5.4, 3.9, 2.6, 1.7, 4.7],
        "RH2M": [82.5, 77, 68, 60, 58, 50, 40, 39, 43, 56, 68, 80, 60],
        "T2M": [-0.5, 1.25, 5, 10, 15, 19, 23, 23, 19, 12, 6, 2, 11],
        "WS10M": [3.4] * 13,
    }
    return [
        "-BEGIN HEADER-",
        "NASA/POWER Source Native Resolution Climatology in LST",
        "Location: Latitude  39.9   Longitude 32.86 ",
        "Parameter(s): ",
        "ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (kW-hr/m^2/day) ",
        "RH2M                  MERRA-2 Relative Humidity at 2 Meters (%) ",
        "T2M                   MERRA-2 Temperature at 2 Meters (C) ",
        "WS10M                 MERRA-2 Wind Speed at 10 Meters (m/s) ",
        "-END HEADER-",
        "PARAMETER,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN",
        *(",".join(map(str, (name, *figures))) for name, figures in rows.items()),
    ]
