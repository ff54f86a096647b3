"""The formulas that see an edit which the names have not followed, so that a banner can tell of it before any run.

A run understands each of these or refuses it (`workbook/edits`), so none is left after one.
"""

import textwrap
from collections import defaultdict
from collections.abc import Sequence

from xlcalc.arrays import MONTHS
from xlcalc.inputs.schema import Group
from xlcalc.inputs.spec import Input
from xlcalc.templating.builder import Builder
from xlcalc.templating.page import FIRST_ROW, Page
from xlcalc.workbook.book import Area, Cell
from xlcalc.workbook.edits.grid import Grid, words_of
from xlcalc.workbook.edits.own_rows import OWN_FIGURES

_UNDO = "Undo that, or run the appraisal."
_WATCHED = 2  # columns of a table in which a figure just outside it is looked for
_LIST = 230  # characters of names in one formula
_MESSAGE, _FOUND, _HELPER, _LABEL, _NAME, _ASTRAY = range(1, 7)


def _shown(builder: Builder, cell: Cell) -> object:
    return builder.workbook[cell.sheet].cell(cell.row, cell.column).value


def _line(page: Page, message: str, test: str, if_error: int = 0) -> None:
    page.put(_MESSAGE, message, "line")
    page.put(_FOUND, f"=IFERROR(IF({test},1,0),{if_error})", "line", "0")
    page.row += 1


def _single_inputs(builder: Builder, page: Page, sheet: str, specs: Sequence[Input]) -> None:
    """An input is astray if its cell is still in the column of values, but beside another's label or name.

    Its place is its row in that column, or -1 if its cell has been deleted.
    """
    cells = [builder[spec.name].first for spec in specs]
    column = Area(sheet, FIRST_ROW, 1, max(cell.row for cell in cells) + 1, 1)
    key = "".join(filter(str.isalnum, sheet.lower()))
    labels, values, names = (f"{kind}_on_{key}" for kind in ("labels", "values", "names"))
    name_columns = (at for at in range(3, 12) if _shown(builder, cells[0]._replace(column=at)) == specs[0].name)
    for name, at in ((labels, 1), (values, cells[0].column), (names, name_column := next(name_columns, 0))):
        if at:
            builder.define(name, column._replace(left=at, right=at), hidden=True)
    known = Area(page.name, page.row, _LABEL, page.row + len(specs) - 1, _LABEL).address
    for spec, cell in zip(specs, cells, strict=True):
        place, label, name = (page.here(at).address for at in (_HELPER, _LABEL, _NAME))
        page.put(_HELPER, f"=IFERROR(MAX(ROW({spec.name})-ROW(INDEX({values},1))+1,0),-1)", "line", "0")
        page.put(_LABEL, _shown(builder, cell._replace(column=1)), "line")
        astray = f"IF(INDEX({labels},{place})={label},FALSE,ISNUMBER(MATCH(INDEX({labels},{place}),{known},0)))"
        if name_column:
            page.put(_NAME, spec.name, "line")
            elsewhere = f'OR(INDEX({names},{place})<>"",INDEX({values},MATCH({name},{names},0))<>"")'
            by_name = page.put(_ASTRAY, f"=IFERROR(IF(INDEX({names},{place})={name},0,IF({elsewhere},1,0)),0)", "line")
            astray = f"OR({astray},{by_name.first.address}=1)"
        is_there = f'INDEX({values},{place})&""={spec.name}&""'
        title = builder.method.schema.label_of(spec.name)
        _line(
            page,
            f"Cells of {sheet} were sorted, moved or deleted: see “{title}”. {_UNDO}",
            f"IF({place}>0,AND({astray},{is_there}),{place}<0)",
        )


def _own_rows(builder: Builder, page: Page, values: Area) -> None:
    """Look for more figures in the column of values than there are inputs, and than the last run has told of."""
    named = (name for name, area in builder.areas.items() if area != values and area.overlaps(values))
    lists = textwrap.wrap(" ".join(name for name in named if not name.startswith("around_")), _LIST)
    counts = Area(page.name, page.row, _HELPER, page.row + len(lists), _HELPER).address
    for names in lists:
        page.put(_HELPER, f"=COUNT({names.replace(' ', ',')})", "line", "0")
        page.row += 1
    page.put(_HELPER, 0, "simulated", "0", name=OWN_FIGURES)
    _line(
        page,
        "A figure in a row added to Inputs is not counted. Add it to an input or a table, or run the appraisal.",
        f"COUNT(values_on_inputs)>SUM({counts})",
    )


def _typed_costs(page: Page, total: str) -> None:
    """A row that was inserted has no formula yet, so then the costs that are shown may come to less."""
    gap = page.put(_HELPER, f"=IFERROR(SUM(item_cost_shown)-({total}),0)", "line").first.address
    allowed = "0.5+check_tolerance*SUM(item_cost_shown)"
    _line(
        page,
        "A figure typed in the bill's Cost column is not counted. Undo that, and change the quantity or the price.",
        f"IF(COUNT(item_cost_shown)<COUNT(item_quantity),{gap},ABS({gap}))>{allowed}",
    )


def _headings(builder: Builder, page: Page, grid: Grid, group: Group, specs: Sequence[Input]) -> None:
    first = builder[specs[0].name]
    above = range(grid.lines(first).start - 1, 0, -1)
    label = words_of(specs[0].label)
    found = (at for at in above if words_of(_shown(builder, grid.cell(at, grid.field(first)))) == label)
    line = 1 if grid.across else next(found, None)
    if line is None or len(specs) == 1:
        return
    known = Area(page.name, page.row, _LABEL, page.row + len(specs) - 1, _LABEL).address
    for spec in specs:
        heading = grid.cell(line, grid.field(builder[spec.name]))
        now = Area.spanning(heading, heading).reference
        own = page.put(_LABEL, _shown(builder, heading), "line").first.address
        _line(
            page,
            f"The headings of “{group.title}” were sorted or typed over: see “{spec.label.strip()}”. Undo that.",
            f"IF({now}={own},FALSE,ISNUMBER(MATCH({now},{known},0)))",
        )


def _out_of_line(page: Page, grid: Grid, group: Group, specs: Sequence[Input]) -> None:
    """Look for cells that were inserted or deleted in only one of a table's columns."""
    count, start = ("COLUMNS", "COLUMN") if grid.across else ("ROWS", "ROW")
    key = specs[0].name
    for spec in specs[1:]:
        offset = f"=IFERROR(ABS({start}(INDEX({spec.name},1))-{start}(INDEX({key},1))),0)"
        apart, size = page.put(_HELPER, offset, "line", "0").first.address, f"{count}({key})"
        _line(
            page,
            f"In “{group.title}”, the cells of “{spec.label.strip()}” are out of line with the rest. {_UNDO}",
            f"IF({apart}>0,{apart}<{size},AND({count}({spec.name})>1,{count}({spec.name})<>{size}))",
        )


def _watched(group: Group) -> Sequence[Input]:
    """Return the columns in which something typed just outside a table is a line, and not a remark."""
    numeric = [spec for spec in group.inputs if spec.numeric]
    if needed := [spec for spec in numeric if not spec.may_be_blank]:
        return needed[:_WATCHED]
    return numeric[:_WATCHED] if group.inputs[0].may_be_blank else group.inputs[:1]


def _table(builder: Builder, page: Page, grid: Grid, group: Group) -> None:
    title, word = f"“{group.title}”", grid.line_word
    count, start = ("COLUMNS", "COLUMN") if grid.across else ("ROWS", "ROW")
    key, room = group.inputs[0].name, group.capacity
    _line(page, f"The cells of {title} were deleted. Undo that, or run the appraisal.", f"{count}({key})=0", if_error=1)
    advice = f"Run the appraisal, or move it: into the table, or one empty {word} away."
    outside = f"A {word} just outside {title} is not counted. {advice}"
    for spec in _watched(group):
        lines, around = grid.lines(builder[spec.name]), f"around_{spec.name}"
        builder.define(around, grid.with_lines(builder[spec.name], range(lines.start - 1, lines.stop + 1)), hidden=True)
        counted = "COUNT" if spec.numeric else "COUNTA"
        _line(page, outside, f"{counted}({around})-{counted}(INDEX({around},1))>{counted}({spec.name})")
        if group.positional:
            _line(page, outside, f"{start}(INDEX({spec.name},1))>{start}(INDEX({around},1))+1")
    if not group.growable:
        _line(
            page,
            f"Only the first {room} {word}s of {title} are counted. Delete empty ones, or run the appraisal.",
            f"IF({count}({key})>{room},COUNTA({key})>COUNTA(INDEX({key},1):INDEX({key},{room})),FALSE)",
        )


def _months(builder: Builder, page: Page, grid: Grid, name: str) -> None:
    """A label in another language may begin as another English month does, so one alone out of place is let by."""
    area = builder[name]
    labels, first = f"months_of_{name}", page.row
    builder.define(labels, area._replace(left=1, right=1), hidden=True)
    for number in range(1, len(MONTHS) + 1):
        label = page.put(_LABEL, f'=IFERROR(INDEX({labels},{number}),"")', "line").first.address
        month = page.here(_HELPER).address
        by_name = f'(FIND(LOWER(LEFT({label}&"---",3))&"/","{"/".join(MONTHS).lower()}/")+3)/4'
        by_number = f'IF({label}>{len(MONTHS)},MONTH({label}),IF({label}=0,"",{label}))'
        page.put(_HELPER, f'=IFERROR(IF(ISNUMBER({label}),{by_number},{by_name}),"")', "line", "0")
        page.put(_ASTRAY, f'=IF(OR({month}="",{month}={number}),0,1)', "line", "0")
        page.row += 1
    known, astray = (Area(page.name, first, at, page.row - 1, at).address for at in (_HELPER, _ASTRAY))
    _line(
        page,
        f"The months on {grid.sheet} must be twelve rows, from Jan to Dec. {_UNDO}",
        f"OR(SUM({astray})>IF(COUNT({known})={len(MONTHS)},0,1),ROWS({labels})<>{len(MONTHS)},"
        f"MOD(COUNTA({labels}),{len(MONTHS)})>0,AND(ROWS({name})>1,ROWS({name})<>{len(MONTHS)}))",
    )


def edits_sheet(builder: Builder) -> None:
    """Draw the hidden sheet, and define `edit_found`: what to say of the first edit, or "" if there is none."""
    page = builder.page("Edits", (110, 8, 8, 36, 26, 14), one_page=False)
    page.top("Edits that the formulas have not followed", "The banners show the first that is found.").hide()
    page.headings(("What to say", "Found", "Place", "Label", "Name", "Astray"), (True, False, False, True, True, False))
    page.row += 1
    first, singles = page.row, defaultdict(list)
    for spec in builder.method.schema.declared.values():
        if spec.shape == "single":
            singles[builder[spec.name].sheet].append(spec)
    for sheet, specs in singles.items():
        _single_inputs(builder, page, sheet, specs)
    for group in builder.method.schema.groups:
        if specs := [spec for spec in group.inputs if spec.shape != "single"]:
            area = builder[specs[0].name]
            grid = Grid(area.sheet, area.top == area.bottom)
            _headings(builder, page, grid, group, specs)
            _out_of_line(page, grid, group, specs)
            if group.capacity:
                _table(builder, page, grid, group)
            else:
                _months(builder, page, grid, specs[0].name)
    _own_rows(builder, page, builder["values_on_inputs"])
    if builder.bill_total:
        _typed_costs(page, builder.bill_total)
    messages, found = (Area(page.name, first, at, page.row - 1, at).address for at in (_MESSAGE, _FOUND))
    page.put(_MESSAGE, f'=IFERROR(INDEX({messages},MATCH(1,{found},0)),"")', "total", name="edit_found")
