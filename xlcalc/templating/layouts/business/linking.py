"""Tables whose formulas reach between the months and the years, and statements that run across the page.

Besides a table's usual placeholders, a formula here may hold:

    {year:NAME}    in a month's row, that year's cell of a yearly column
    {month:NAME}   in a month's row, its cell of a twelve-month column
    {months:NAME}  in a year's column, that year's twelve cells of the timeline
    {end:NAME}     the last of those twelve

For a table of twelve rows to each row of another, with no year 0:

    {group:NAME}    in one of the twelve, their row's cell of the shorter table
    {members:NAME}  in that row, its twelve cells of the longer
    {fellows:NAME}  in one of the twelve, all of them
    {last:NAME}     the last of those

Two names with a colon between them give the cells from one column to the other. Each becomes a plain address. A
look-up over the whole column would be circular, since a year's tax both follows its months and is paid in the last.
"""

import re
from dataclasses import replace

from xlcalc.arrays import MONTHS
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Table
from xlcalc.workbook.book import Area, column_letters

_LINK = re.compile(r"\{(year|month|months|end|group|members|fellows|last):(\w+)(?::(\w+))?\}")


def without_formulas(table: Table) -> Table:
    """Return a table to be given its place now, and its formulas by `link` once every other has a place too."""
    blank = (None,) * table.rows
    columns = (replace(each, formula=None, first=None, values=each.values or blank) for each in table.columns)
    return replace(table, columns=tuple(columns))


def _span(kind: str, index: int) -> tuple[int, int]:
    """Return the first and the last position that a link means, from the position of the cell that holds it."""
    year, month = divmod(index, len(MONTHS))
    end, last = index * len(MONTHS) - 1, index - month + len(MONTHS) - 1
    return {
        "year": (year + 1, year + 1),
        "month": (month, month),
        "months": (end + 1 - len(MONTHS), end),
        "end": (end, end),
        "group": (year, year),
        "members": (end + 1, end + len(MONTHS)),
        "fellows": (index - month, last),
        "last": (last, last),
    }[kind]


def link(builder: Builder, table: Table) -> None:
    """Write a table's formulas. A column that has values too gets a formula only where its value is None."""
    cells = {name: area.cells for name, area in builder.areas.items() if area.size > 1}

    sheet = builder[f"{table.name}_{table.columns[0].key}"].sheet

    def address(found: re.Match[str], index: int) -> str:
        first, last = _span(found[1], index)
        area = Area.spanning(cells[found[2]][first], cells[found[3] or found[2]][last])
        return area.address if area.sheet == sheet else area.reference

    for column in table.columns:
        for index, cell in enumerate(cells[f"{table.name}_{column.key}"]):
            formula = column.first if index == 0 and column.first else column.formula
            if formula is None or (column.values and column.values[index] is not None):
                continue
            guarded = table.guard not in (None, f"[{column.key}]") and not (index == 0 and column.first)
            formula = _LINK.sub(lambda found, at=index: address(found, at), formula)  # type: ignore[misc]
            if guarded and not formula.startswith(f'IF({table.guard}="",'):
                formula = f'IF({table.guard}="","",{formula})'
            builder.defer(cell, formula, table, index)


def draw_statement(page: Page, title: str, table: Table) -> None:
    """Give a statement its place, with the years across. Its first column is the year, and bold ones are subtotals."""
    header = page.row
    for each in table.columns:
        if page.row == header:
            role, label = "header", f"{title}, by year"
        else:
            role, label = "total" if each.bold else "line", each.label
            label += "" if each.unit in ("", "¤") else f" ({each.unit})"
        page.put(1, label, role, align="left" if role == "line" else None)
        area = page.canvas.define(f"{table.name}_{each.key}", Area(page.name, page.row, 2, page.row, 1 + table.rows))
        for cell in area.cells:
            page.put(cell.column, None, role, each.number_format, align="right")
        page.row += 1
    whole = Area(page.name, header, 2, page.row - 1, 1 + table.rows)
    page.highlight(whole, f'{column_letters(whole.left)}${header}=""', style.UNUSED)
    page.freeze(header + 1, 2)
