"""The tables behind a method's drop-downs, and the formulas that look figures up in them.

For each input that a drop-down fills, `listed_NAME` is the table's figure, and the input's own cell reads that until
it is typed over. The workings read `NAME_in_use`, which is the cell, or the table's figure if the cell is emptied.
"""

from collections.abc import Callable, Mapping

from xlcalc.appraisal.core.lookups import Lookup
from xlcalc.arrays import MONTHS
from xlcalc.inputs.spec import Input
from xlcalc.templating.builder import Builder
from xlcalc.templating.input_sheets import number_format
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area
from xlcalc.workbook.lookups.cells import lookup_formulas
from xlcalc.workbook.lookups.tables import flattened, library_rows, widths

#: Turns the formula for a table's figure into the one to use, given the month's number, or 1.
Adjustment = Callable[[str, int], str]
_FIRST = 2  # the column of a figure, or of January's


def draw_table(builder: Builder, lookup: Lookup, title: str) -> None:
    """Draw a table on a sheet of its own, so that a run can lengthen it."""
    schema = builder.method.schema
    headings = [schema.label_of(lookup.choice)]
    for key, width in widths(schema, lookup).items():
        label = schema.label_of(lookup.prefix + key)
        headings += [label] if width == 1 else [f"{label}, {month}" for month in MONTHS]
    page = builder.page(title, (20, *[14] * (len(headings) - 1)), landscape=True, one_page=False)
    page.top(title, "The drop-down reads this. A run renews it from your library, so type your own figures elsewhere.")
    page.headings(headings, [False] * len(headings))
    page.freeze(page.row + 1, 2)
    lines = flattened(library_rows(schema, lookup))
    area = builder.define(lookup.table, Area(page.name, page.row + 1, 1, page.row + len(lines), len(headings)))
    builder.define(f"{lookup.table}_names", area._replace(right=1))
    for cell, item in zip(area.cells, (item for line in lines for item in line), strict=True):
        if item is not None:
            page.sheet.cell(cell.row, cell.column, item)
    page.hide()


def figures_across(page: Page, label: str, name: str, formulas: list[str], shown_as: str = "General") -> None:
    """Draw one figure, or twelve."""
    page.put(1, label, "line")
    for column, formula in enumerate(formulas, _FIRST):
        page.put(column, f"={formula}", "line", shown_as, align="right")
    page.canvas.define(name, Area(page.name, page.row, _FIRST, page.row, _FIRST + len(formulas) - 1))
    page.row += 1


def _follow(builder: Builder, spec: Input) -> None:
    """Put the formula in the input's own cells. One formatted as text would show a formula that is edited."""
    for cell, formula in zip(builder[spec.name].cells, lookup_formulas(spec), strict=True):
        target = builder.workbook[cell.sheet].cell(cell.row, cell.column)
        target.value = f"={formula}"
        if not spec.numeric:
            target.number_format = "General"


def draw_in_use(page: Page, spec: Input) -> None:
    name, label = spec.name, f"{page.canvas.method.schema.label_of(spec.name)}: in use"
    if spec.shape == "single":
        formulas = [f'IF({name}="",listed_{name},{name})']
    else:
        months = range(1, len(MONTHS) + 1)
        formulas = [f'IF(INDEX({name},{at})="",INDEX(listed_{name},{at}),INDEX({name},{at}))' for at in months]
    figures_across(page, label, f"{name}_in_use", formulas, number_format(spec))


def draw_lookup(
    builder: Builder, page: Page, lookup: Lookup, adjustments: Mapping[str, Adjustment] | None = None
) -> None:
    """Draw what a drop-down lists. With no `adjustments`, an input's default stands in where the table has nothing."""
    schema, row, column = builder.method.schema, f"row_of_{lookup.choice}", 1
    page.heading(schema.label_of(lookup.choice))
    page.line("Its row in the table", f"IFERROR(MATCH({lookup.choice},{lookup.table}_names,0),0)", row)
    for name, key in lookup.fields.items():
        spec, label, otherwise, formulas = schema.inputs[name], schema.label_of(name), '""', []
        shown_as = number_format(spec) if spec.numeric else "General"
        if adjustments is None and spec.default is not None:
            page.put(1, f"{label}: if the table has none", "line")
            page.put(_FIRST, spec.default, "line", shown_as, name=f"otherwise_{name}", align="right")
            page.row += 1
            otherwise = f'IF(otherwise_{name}="","",otherwise_{name})'
        for month in range(1, widths(schema, lookup)[key] + 1):
            column += 1
            found = f"INDEX({lookup.table},{row},{column})"
            formula = f'IF({row}=0,{otherwise},IF({found}="",{otherwise},{found}))'
            formulas.append(adjustments[name](formula, month) if adjustments and name in adjustments else formula)
        figures_across(page, f"{label}: listed", f"listed_{name}", formulas, shown_as)
        _follow(builder, spec)
