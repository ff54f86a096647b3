"""The sheets that people type in, drawn from the declarations of the inputs."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.worksheet.datavalidation import DataValidation

from xlcalc.appraisal.core.examples import EXAMPLE, OWN
from xlcalc.appraisal.core.method import Method
from xlcalc.arrays import MONTHS
from xlcalc.climate import inputs as climate
from xlcalc.inputs.schema import Group
from xlcalc.inputs.spec import Input
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area, column_letters
from xlcalc.workbook.filling import library_lists

_MIRROR = 25  # columns from a table's input to the hidden copy of it at the last run
_EXAMPLES = 50  # and to the hidden copy of its examples
_PRINTED = 6  # columns of Inputs: the notes and the names are for whoever fills it in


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
    rule.allow_blank, rule.showErrorMessage = True, spec.name != "site" and not spec.any_name_with
    rule.errorTitle = spec.label.strip()[:32]
    rule.error = f"Allowed: {spec.allowed()}." if spec.numeric else "Pick one from the list."
    if spec.kind == "number" and spec.unit:  # the next run converts a value that carries its unit
        rule.errorStyle, rule.error = "warning", f"{rule.error} If you typed a unit, choose Yes, and run the appraisal."
    rule.add(area.address.replace("$", ""))
    page.sheet.add_data_validation(rule)


def input_cells(page: Page, spec: Input, area: Area, source: str | None = None, span: int = 1) -> None:
    """Draw an input's cells. One with many gets a hidden copy in the same rows, which grows when rows are inserted."""
    for cell in area.cells:
        align = "right" if spec.numeric or area.right > area.left else "left"
        wrap = span > 1 or (area.right > area.left and not spec.numeric)
        page.put(cell.column, None, "input", number_format(spec), row=cell.row, align=align, span=span, wrap=wrap)
    page.canvas.define(spec.name, area)
    _validate(page, spec, area, source)
    if spec.applies:
        page.highlight(area, (~spec.applies).formula, style.IGNORED)
    if spec.shape != "single":
        _hidden_copy(page, f"last_{spec.name}", area, _MIRROR)


def _hidden_copy(page: Page, name: str, area: Area, offset: int) -> Area:
    mirror = page.canvas.define(name, area._replace(left=area.left + offset, right=area.right + offset), hidden=True)
    for column in range(mirror.left, mirror.right + 1):
        page.sheet.column_dimensions[column_letters(column)].hidden = True
    return mirror


def _example_tests(page: Page, spec: Input) -> list[tuple[str, str]]:
    """Return each price's cell, and a formula that is true while it holds the example."""
    if spec.shape == "single":
        return [(spec.name, f"{spec.name}=example_{spec.name}")]
    prices, group = page.canvas[spec.name], page.canvas.method.schema.table_of(spec.name)
    examples = _hidden_copy(page, f"example_{spec.name}", prices, _EXAMPLES)
    key = group.inputs[0].name
    tests = []
    for place, (price, example) in enumerate(zip(prices.cells, examples.cells, strict=True)):
        test = f"{price.address}={example.address}"
        if group.capacity:  # a line that was sorted or moved has left its example behind, beside its old name
            name, last = (page.canvas[each].cells[place].address for each in (key, f"last_{key}"))
            moved = f"COUNTIFS(last_{key},{name},example_{spec.name},{price.address})>0"
            test = f"IF({name}={last},{test},OR({test},{moved}))"
        tests.append((price.address, test))
    return tests


def _source_cells(page: Page, spec: Input, area: Area) -> None:
    """Draw a price's Source, which says whether it still equals the example until the user types over it."""
    for cell, (price, is_example) in zip(area.cells, _example_tests(page, spec), strict=True):
        formula = f'=IF(SUM({price})=0,"",IF({is_example},"{EXAMPLE}","{OWN}"))'
        page.put(cell.column, formula, "source", row=cell.row, align="left" if area.left == area.right else "right")
    page.canvas.define(f"{spec.name}_source", area)
    if spec.applies:
        page.highlight(area, (~spec.applies).formula, style.IGNORED)
    page.highlight(area, f'{area.cells[0].address}="{EXAMPLE}"', style.STILL_EXAMPLE)


def _spot(page: Page, column: int) -> Area:
    return Area(page.name, page.row, column, page.row, column)


def input_table(page: Page, group: Group, sources: dict[str, str] | None = None) -> None:
    """Draw months or a table's rows down the page, one input to a column, and after them each price's Source."""
    monthly = not group.capacity
    helps, priced = any(spec.help for spec in group.inputs), [spec for spec in group.inputs if spec.priced]
    rows = len(MONTHS) if monthly else page.canvas.table_rows.get(group.title, group.capacity)
    first, columns = page.row + 2 + helps, range(1 + monthly, 40)
    entries = [(spec.label, page.canvas.unit(spec.unit), spec.help, not spec.numeric) for spec in group.inputs]
    entries += [("Source", f"of: {spec.label.lower()}" * (len(priced) > 1), "", True) for spec in priced]
    drawn = [("Month", "", "", True)] * monthly + entries
    page.headings([each[0] for each in drawn], [each[3] for each in drawn])
    for column, (_, unit, help, on_left) in enumerate(drawn, 1):
        page.put(column, unit, "unit", row=page.row + 1, align="left" if on_left else "right")
        if helps:
            # A spreadsheet completes what is typed from the text above it, and would turn 0 into "0 if none".
            words = f" {help}" if help[:1].isdigit() else help
            page.put(column, words, "unit", row=first - 1, align="left" if on_left else "right", wrap=True)
    if helps:
        page.height(0.9 * max(math.ceil(len(each[2]) / page.widths[at]) for at, each in enumerate(drawn)), first - 1)
    for row, month in enumerate(MONTHS if monthly else (), first):
        page.put(1, month, "line", row=row, align="left")
    places = (Area(page.name, first, column, first + rows - 1, column) for column in columns)
    for spec in group.inputs:
        input_cells(page, spec, next(places), (sources or {}).get(spec.name))
    for spec in priced:
        _source_cells(page, spec, next(places))
    page.row = first + rows


def input_table_across(page: Page, group: Group) -> None:
    """Draw a table with one entry to a column."""
    for position, spec in enumerate(group.inputs):
        help = spec.help and f"({spec.help[0].lower()}{spec.help[1:-1]})"
        page.put(1, f"{spec.label} {help}".rstrip(), "line")
        page.put(2, page.canvas.unit(spec.unit), "line note")
        input_cells(page, spec, Area(page.name, page.row, 3, page.row, 2 + group.capacity))
        if position == 0:
            page.height(2)
            page.freeze(page.row + 1, 3)
        page.row += 1
        if spec.priced:
            page.put(1, "    source", "line note", span=2)
            _source_cells(page, spec, Area(page.name, page.row, 3, page.row, 2 + group.capacity))
            page.row += 1


def _input_line(page: Page, spec: Input, drop_down: str | None) -> None:
    page.put(1, spec.label, "line")
    input_cells(page, spec, _spot(page, 2), drop_down)
    page.put(3, page.canvas.unit(spec.unit), "line note", align="left", span=4)
    if spec.priced:
        _source_cells(page, spec, _spot(page, 4))
    for column, end in ((5, "low"), (6, "high")) if spec.uncertain else ():
        input_cells(page, page.canvas.method.schema.inputs[f"{spec.name}_{end}"], _spot(page, column))
    page.put(7, spec.help, "line note", align="left", wrap=True)
    page.put(8, spec.name, "line note", align="left")
    if spec.applies:
        page.highlight(_spot(page, 1), (~spec.applies).formula, style.IGNORED_LABEL)
    page.height(max(math.ceil(len(spec.help) / 68), 1) * 0.92)
    page.row += 1


def _sections(method: Method) -> tuple[list[Group], list[Group]]:
    """Return the inputs that decide the answer, and then the rest in their groups."""
    groups = [
        each
        for each in method.schema.groups
        if not each.capacity and each.title not in (climate.PLACE.title, climate.MONTHLY.title)
    ]
    key = [method.schema.inputs[name] for name in method.key_inputs]
    first = [Group("Start here", tuple(spec for spec in key if spec.shape == "single"))]
    first += [group for group in groups if any(spec in key and spec.shape == "monthly" for spec in group.inputs)]
    rest = [
        Group(
            f"Detail: {group.title[0].lower()}{group.title[1:]}",
            tuple(spec for spec in group.inputs if spec not in key),
        )
        for group in groups
        if group not in first
    ]
    return first, [group for group in rest if group.inputs]


def _section(page: Page, group: Group, sources: dict[str, str]) -> None:
    page.heading(group.title)
    if group.inputs[0].shape == "monthly":
        input_table(page, group)
        return
    for spec in group.inputs:
        _input_line(page, spec, sources.get(spec.name))


def _if_changed(label: str, spec: Input) -> str:
    """Return a formula that names an input and its value, if it counts and is not the default."""
    name = spec.name
    if spec.shape == "monthly":
        is_changed, shown = f"COUNT({name})>0" if spec.default is None else "FALSE", '"by month"'
    else:
        default = spec.default if spec.numeric else f'"{spec.default}"'
        is_changed = f'{name}<>""' if spec.default is None else f'AND({name}<>"",{name}<>{default})'
        shown = f'ROUND(100*{name},4)&"%"' if spec.kind == "fraction" else f"ROUND({name},4)" if spec.numeric else name
    named = f'"; {label}: "&{shown}'
    counted = f'IF({spec.applies.formula},{named},"")' if spec.applies else named
    return f'IFERROR(IF({is_changed},{counted},""),"")'


def _changed_details(builder: Builder, page: Page, details: Sequence[Group]) -> None:
    """The details are not printed, so say which of them the user has set."""
    listing, so_far = builder.verdict_page, '""'
    for spec in (spec for group in details for spec in group.inputs if not spec.caption):
        label = builder.method.schema.label_of(spec.name)
        listing.put(1, f"Details that were set, up to: {label}", "line")
        so_far = listing.put(2, f"={so_far}&{_if_changed(label, spec)}", "line").reference
        listing.row += 1
    page.heading("Details that differ from xlcalc's defaults. They are set below, and those rows do not print")
    words = f'=IF({so_far}="","None.",MID({so_far},3,3000)&".")'
    page.put(1, words, "text", name="changed_details", wrap=True, span=_PRINTED)
    page.height(7)
    page.row += 1


def inputs_sheet(builder: Builder, sources: dict[str, str] | None = None) -> Page:
    """Draw every single input and the monthly ones. `sources` names the drop-down list of any text input."""
    sources = {"site": "list_site"} | (sources or {})
    page = builder.page("Inputs", (36, 24, 17, 17, 13, 13, 56, 22))
    subtitle = (
        "Type in the yellow cells; grey ones are not used by your choices. Replace each figure marked "
        "example, or type its source."
    )
    page.top("Inputs", subtitle, "run_banner")
    has_ranges = any(spec.uncertain for spec in builder.method.schema.declared.values())
    ranges = ("Low, for risk", "High") if has_ranges else ("", "")
    for column, words in enumerate(("Input", "Value", "Unit", "Source", *ranges, "Note", "Name"), 1):
        page.put(column, words, "header", align="right" if column in (2, 5, 6) else "left" if column > 1 else None)
    page.freeze(page.row + 1, 1)
    page.sheet.print_title_rows = f"{page.row}:{page.row}"
    page.row += 1
    first, details = _sections(builder.method)
    for group in first:
        _section(page, group, sources)
    if details:
        _changed_details(builder, page, details)
    page.print_to_here(_PRINTED)
    for group in details:
        _section(page, group, sources)
    return page


def climate_sheet(builder: Builder) -> Page:
    inputs = builder.method.schema.inputs
    page = builder.page("Climate", (16, *[16] * len(climate.MONTHLY.inputs)))
    page.top(
        '="Climate: "&site', "To use your own site, type over the yellow cells, and name it on Inputs.", "run_banner"
    )
    for spec in (inputs[each.name] for each in climate.PLACE.inputs):
        page.put(1, spec.label, "line")
        wide = spec.name == "climate_source"
        input_cells(page, spec, _spot(page, 2), span=6 if wide else 1)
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
    return page


def lists_sheet(builder: Builder, tables: Sequence[tuple[str, str, Sequence[Any]]] = ()) -> None:
    """Draw the drop-downs' lists. `tables` adds (name, label, figures) that stand beside the last list."""
    lists = library_lists(builder.method) | {
        f"list_{name}": list(spec.options())
        for name, spec in builder.method.schema.declared.items()
        if spec.kind == "choice"
    }
    page = builder.page("Lists", [27] * (len(lists) + len(tables)), landscape=True)
    page.top("Lists", "The drop-downs read these. A run adds your own sites, crops and materials.")
    labelled = [(name, builder.method.schema.inputs[name[5:]].label, items) for name, items in lists.items()]
    for column, (name, label, items) in enumerate([*labelled, *tables], 1):
        page.put(column, label, "header")
        for row, item in enumerate(items, page.row + 1):
            page.put(column, item, row=row, align="left")
        builder.define(name, Area(page.name, page.row + 1, column, page.row + len(items), column))
    page.hide()
