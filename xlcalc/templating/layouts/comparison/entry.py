"""The comparison's sheets that people type in."""

import math

from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation

from xlcalc.appraisal.methods.comparison.inputs import BY_YEAR, OPTIONS, OWN_COSTS, RECORD, UNITS
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.input_sheets import input_cells, input_table, input_table_across, inputs_sheet
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area

_PRINTED_ROWS = 60  # of the years that differ, most of which are empty


def _programme_tables(page: Page) -> None:
    (cost,) = OWN_COSTS.inputs
    page.heading("For a programme: its own costs here, and its units beneath")
    page.headings(("Programme year", cost.label), (False, False))
    page.put(1, "from 0", "unit", row=page.row + 1, align="right")
    page.put(2, page.canvas.unit(cost.unit), "unit", row=page.row + 1, align="right")
    area = Area(page.name, page.row + 2, 2, page.row + 1 + OWN_COSTS.capacity, 2)
    input_cells(page, cost, area)
    for cell in area.cells:
        page.put(1, f"=ROWS(B${area.top - 1}:B{cell.row})-2", "line", "0", row=cell.row)
    page.row = area.bottom + 1
    page.heading("The programme's units: one row for each option and year. With none, there is no programme")
    input_table(page, UNITS, {"units_option": "option_name"})


def _options_sheet(builder: Builder) -> None:
    page = builder.page("Options", (46, 13, *[15] * OPTIONS.capacity), landscape=True)
    about = "One column for each. Costs are positive, and prices are constant. A year that differs goes on By year."
    page.top("Options", about, "run_banner")
    input_table_across(page, OPTIONS)
    for spec in OPTIONS.inputs[1:]:
        area = builder[spec.name]
        label = page.sheet.cell(area.top, 1)
        style.dress(label, "line", wrap=True)
        page.height(math.ceil(len(label.value) / 52), area.top)
    names = DataValidation("list", "option_name", allow_blank=True, showErrorMessage=False)  # none is allowed too
    names.add(builder["without"].address.replace("$", ""))
    page.sheet.add_data_validation(names)
    for cell in (cell for spec in RECORD if spec.kind == "text" for cell in builder[spec.name].cells):
        page.sheet.cell(cell.row, cell.column).alignment = Alignment("left", "top", wrap_text=True)
    page.row = builder[RECORD[0].name].top  # Origins shows the rest in full
    page.print_to_here()


def _by_year_sheet(builder: Builder) -> None:
    """It has a sheet to itself, since deleting an option's column on Options would take one of its columns too."""
    page = builder.page("By year", (24, 8, *[14] * 7))
    about = "A figure here takes the place of that year's on Options. Leave the rest empty. Lines shows every year."
    page.top("Years that differ", about, "run_banner")
    page.freeze(page.row + 2, 3)
    input_table(page, BY_YEAR, {"yearly_option": "option_name"})
    page.row = builder["yearly_option"].top + _PRINTED_ROWS
    page.print_to_here()


def draw_entry(builder: Builder) -> None:
    _programme_tables(inputs_sheet(builder))
    _options_sheet(builder)
    _by_year_sheet(builder)
