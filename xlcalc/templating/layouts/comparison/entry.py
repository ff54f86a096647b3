"""The comparison's sheets that people type in."""

import math
from dataclasses import replace

from openpyxl.worksheet.datavalidation import DataValidation

from xlcalc.appraisal.methods.comparison.inputs import BY_YEAR, OPTIONS, OWN_COSTS, RECORD, UNITS
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.input_sheets import input_cells, input_table, input_table_across, inputs_sheet
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area


def _programme_tables(page: Page) -> None:
    """Draw the units, and beside them the programme's own costs."""
    builder = page.canvas
    page.heading("A programme: one row for each option and year, and its own costs. Leave it empty if there is none")
    top = page.row
    input_table(page, UNITS, {"units_option": "option_name"})
    (cost,), first = OWN_COSTS.inputs, builder["units"].top
    for column, label, unit in ((5, "Programme year", "from 0"), (6, cost.label, builder.unit(cost.unit))):
        page.put(column, label, "header", row=top, align="right", wrap=True)
        page.put(column, unit, "unit", row=top + 1, align="right")
    page.put(7, cost.help, "note", row=first, align="left")
    page.height(2, top)
    for row in range(first, first + OWN_COSTS.capacity):
        page.put(5, f"=ROWS($F${first}:F{row})-1", "line", "0", row=row)
    input_cells(page, cost, Area(page.name, first, 6, first + OWN_COSTS.capacity - 1, 6))


def _options_sheet(builder: Builder) -> None:
    page = builder.page("Options", (46, 13, *[15] * OPTIONS.capacity), landscape=True)
    page.top("Options", "One column for each. Costs are positive, and prices are constant.", "run_banner")
    page.freeze(1, 2)  # not the names, which would stand over the table beneath
    typed = tuple(spec for spec in OPTIONS.inputs if spec not in RECORD)
    input_table_across(page, replace(OPTIONS, inputs=typed))
    for spec in typed:
        label = page.sheet.cell(builder[spec.name].top, 1)
        style.dress(label, "line", wrap=True)
        if spec.name != "option_name":
            page.height(math.ceil(len(label.value) / 52), label.row)
    names = DataValidation("list", "option_name", allow_blank=True, showErrorMessage=False)  # none is allowed too
    names.add(builder["without"].address.replace("$", ""))
    page.sheet.add_data_validation(names)
    page.paragraph("Years that differ from these figures are listed beneath. The Lines sheet shows every year.")
    page.print_to_here()
    page.heading("Years that differ: a figure here takes the place of that year's above. Leave the rest empty")
    input_table(page, BY_YEAR, {"yearly_option": "option_name"})


def _origins_sheet(builder: Builder) -> None:
    page = builder.page("Origins", (16, 28, 11, 9, 38, 52, 52), landscape=True)
    about = (
        "Written when an appraisal is brought in. Clear a warning only once you have answered it."
    )
    page.top("Where each option came from", about, "run_banner")
    page.headings(["Option", *(spec.label for spec in RECORD)], [True] * len(page.widths))
    first = page.row + 1
    for column, spec in enumerate(RECORD, 2):
        area = Area(page.name, first, column, first + OPTIONS.capacity - 1, column)
        input_cells(page, spec, area)
        for cell in area.cells:
            style.dress(page.sheet.cell(cell.row, column), "source", "0" if spec.numeric else "@", "left", wrap=True)
    for place, row in enumerate(range(first, first + OPTIONS.capacity), 1):
        page.put(1, f"=INDEX(slot_name,{place})", "strong line", row=row, wrap=True)
        page.height(7.5, row)
        page.highlight(Area(page.name, row, 1, row, len(page.widths)), f'$A{row}=""', style.UNUSED)


def draw_entry(builder: Builder) -> None:
    _programme_tables(inputs_sheet(builder))
    _options_sheet(builder)
    _origins_sheet(builder)
