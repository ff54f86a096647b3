"""The sheets that people type in, drawn from the declarations of the inputs."""

import math
from collections.abc import Sequence

from openpyxl.worksheet.datavalidation import DataValidation

from xlcalc.arrays import MONTHS
from xlcalc.climate import inputs as climate
from xlcalc.drawing.builder import Builder
from xlcalc.drawing.page import Page
from xlcalc.inputs.schema import Group
from xlcalc.inputs.spec import Input
from xlcalc.workbook.book import Area, column_letters
from xlcalc.workbook.filling import library_lists

_MIRROR = 25  # columns from a table's input to the hidden copy of it at the last run
_ROWS_PER_WIDTH = 0.228  # rows on a printed page, for each character of the width that it is shrunk to fit


def number_format(spec: Input) -> str:
    if spec.number_format or not spec.numeric:
        return spec.number_format or "@"
    if spec.kind != "number":
        return "0.00%" if spec.kind == "fraction" else "#,##0"
    sample = max(each or 0 for each in spec.default) if isinstance(spec.default, tuple | list) else spec.default or 0
    if spec.shape != "single":
        return "#,##0"
    return "#,##0.000" if round(sample, 2) != sample or spec.unit.startswith("kg/s") else "#,##0.00"


def _validate(page: Page, spec: Input, area: Area, source: str | None = None) -> None:
    if spec.numeric:
        low, high = spec.limits()
        rule = DataValidation("whole" if spec.kind == "whole" else "decimal", f"{low:.15g}", f"{high:.15g}")
        rule.operator = "between"
    elif source or spec.kind != "text":
        rule = DataValidation("list", source or ('"yes,no"' if spec.kind == "flag" else f"list_{spec.name}"))
    else:
        return
    rule.allow_blank, rule.showErrorMessage = True, spec.name != "site"  # one's own site may have any name
    rule.errorTitle = spec.label.strip()[:32]
    rule.error = f"Allowed: {spec.allowed()}." if spec.numeric else "Pick one from the list."
    rule.add(area.address.replace("$", ""))
    page.sheet.add_data_validation(rule)


def _cells(page: Page, spec: Input, area: Area, source: str | None = None, span: int = 1) -> None:
    """Draw an input's cells. One with many gets a hidden copy in the same rows, which grows when rows are inserted."""
    for cell in area.cells:
        align = "right" if spec.numeric or area.right > area.left else "left"
        wrap = span > 1 or (area.right > area.left and not spec.numeric)
        page.put(cell.column, None, "input", number_format(spec), row=cell.row, align=align, span=span, wrap=wrap)
    page.canvas.define(spec.name, area)
    _validate(page, spec, area, source)
    if spec.shape != "single":
        mirror = area._replace(left=area.left + _MIRROR, right=area.right + _MIRROR)
        page.canvas.define(f"last_{spec.name}", mirror, hidden=True)
        for column in range(mirror.left, mirror.right + 1):
            page.sheet.column_dimensions[column_letters(column)].hidden = True


def _spot(page: Page, column: int) -> Area:
    return Area(page.name, page.row, column, page.row, column)


def input_table(page: Page, group: Group, sources: dict[str, str] | None = None) -> None:
    """Draw months or a table's rows down the page, one input to a column."""
    monthly = not group.capacity
    helps = any(spec.help for spec in group.inputs)
    rows, first = (
        len(MONTHS) if monthly else page.canvas.table_rows.get(group.title, group.capacity),
        page.row + 2 + helps,
    )
    labels = ["Month"] * monthly + [spec.label for spec in group.inputs]
    page.headings(labels, [True] * monthly + [not spec.numeric for spec in group.inputs])
    for row, words in enumerate((*[None] * (1 + helps), *MONTHS) if monthly else (), page.row + 1):
        page.put(1, words, "line" if words else "unit", row=row, align="left")
    for column, spec in enumerate(group.inputs, 1 + monthly):
        align = "right" if spec.numeric else "left"
        page.put(column, page.canvas.unit(spec.unit), "unit", row=page.row + 1, align=align)
        if helps:
            page.put(column, spec.help, "unit", row=first - 1, align=align, wrap=True)
            page.height(2.6 if monthly else 1.8, first - 1)
        _cells(page, spec, Area(page.name, first, column, first + rows - 1, column), (sources or {}).get(spec.name))
    page.row = first + rows


def input_table_across(page: Page, group: Group) -> None:
    """Draw a table with one entry to a column."""
    for position, spec in enumerate(group.inputs):
        page.put(
            1, " ".join(filter(None, [spec.label, spec.help and f"({spec.help[0].lower()}{spec.help[1:-1]})"])), "line"
        )
        page.put(2, page.canvas.unit(spec.unit), "line note")
        _cells(page, spec, Area(page.name, page.row, 3, page.row, 2 + group.capacity))
        if position == 0:
            page.height(2)
            page.sheet.freeze_panes = page.sheet.cell(page.row + 1, 3)
        page.row += 1


def _rows(group: Group) -> int:
    return len(MONTHS) + 6 if group.inputs[0].shape == "monthly" else len(group.inputs)


def inputs_sheet(builder: Builder, sources: dict[str, str] | None = None) -> Page:
    """Draw every single input and the monthly load. `sources` names the drop-down list of any text input."""
    schema = builder.method.schema
    sources = {"site": "list_site"} | (sources or {})
    ranges = any(spec.uncertain for spec in schema.declared.values())
    page = builder.page("Inputs", (35, 27, 18, *((13, 13) if ranges else ()), 56, 23), landscape=True, one_page=False)
    page.top(
        "Inputs",
        "Type in the yellow cells." + ranges * " A low and a high value put an input into the risk analysis.",
        "run_banner",
    )
    headings = ("Input", "Value", "Unit", *(("Low", "High") if ranges else ()), "Note", "Name")
    for column, words in enumerate(headings, 1):
        align = "right" if words in ("Value", "Low", "High") else "left" if column > 1 else None
        page.put(column, words, "header", align=align)
    page.sheet.freeze_panes, page.sheet.print_title_rows = page.sheet.cell(page.row + 1, 1), f"{page.row}:{page.row}"
    page.row += 1
    for group in schema.groups:
        if group.capacity or group.title in (climate.PLACE.title, climate.MONTHLY.title):
            continue
        if page.row - max([0, *(each.id for each in page.sheet.row_breaks.brk)]) + _rows(group) > _ROWS_PER_WIDTH * sum(
            page.widths
        ):
            page.new_printed_page()
        page.heading(group.title)
        if group.inputs[0].shape == "monthly":
            input_table(page, group)
            continue
        for spec in group.inputs:
            page.put(1, spec.label, "line")
            _cells(page, spec, _spot(page, 2), sources.get(spec.name))
            page.put(3, builder.unit(spec.unit), "line note", align="left", span=3 if ranges else 1)
            for column, end in ((4, "low"), (5, "high")) if spec.uncertain else ():
                _cells(page, schema.inputs[f"{spec.name}_{end}"], _spot(page, column))
            page.put(len(headings) - 1, spec.help, "line note", align="left", wrap=True)
            page.put(len(headings), spec.name, "line note", align="left")
            page.height(max(math.ceil(len(spec.help) / 68), 1) * 0.92)
            page.row += 1
    return page


def climate_sheet(builder: Builder) -> None:
    inputs = builder.method.schema.inputs
    page = builder.page("Climate", (16, *[16] * len(climate.MONTHLY.inputs)))
    page.top(
        '="Climate: "&site', "To use your own site, type over the yellow cells, and name it on Inputs.", "run_banner"
    )
    for spec in (inputs[each.name] for each in climate.PLACE.inputs):
        page.put(1, spec.label, "line")
        wide = spec.name == "climate_source"
        _cells(page, spec, _spot(page, 2), span=6 if wide else 1)
        if wide:
            page.height(3)
        else:
            page.put(3, f"{spec.unit}  {spec.help}".strip(), "note", align="left")
        page.row += 1
    page.row += 1
    input_table(page, climate.MONTHLY)
    page.row += 1
    page.paragraph(
        "The built-in towns' irradiation is an estimate from sunshine hours, (0.25 + 0.50 n/N) H0, and their figures "
        "are interpolated from a grid, not read at a station. Against NASA POWER it is off by -4% to +8% over a year, "
        "and by up to 28% in a month. Use a local record or a weather file before committing money."
    )


def lists_sheet(builder: Builder, tables: Sequence[tuple[str, str, Sequence[float]]] = ()) -> None:
    """Draw the drop-downs' lists. `tables` adds (name, label, figures) that stand beside the last list."""
    lists = library_lists(builder.method) | {
        f"list_{name}": list(spec.options())
        for name, spec in builder.method.schema.declared.items()
        if spec.kind == "choice"
    }
    page = builder.page("Lists", [27] * (len(lists) + len(tables)), landscape=True)
    page.top("Lists", "The drop-downs read these. A run adds your own sites and materials.")
    labelled = [(name, builder.method.schema.inputs[name[5:]].label, items) for name, items in lists.items()]
    for column, (name, label, items) in enumerate([*labelled, *tables], 1):
        page.put(column, label, "header")
        for row, item in enumerate(items, page.row + 1):
            page.put(column, item, row=row, align="left")
        builder.define(name, Area(page.name, page.row + 1, column, page.row + len(items), column))
    page.hide()
