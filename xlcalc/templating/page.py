"""One sheet, drawn from the top down."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.formatting.rule import FormulaRule
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from xlcalc.templating import style
from xlcalc.templating.canvas import Canvas
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area, Cell, column_letters

LINE_HEIGHT = 13.5  # points
FIRST_ROW = 4
_MOST_ROWS = 700


class Page:
    def __init__(self, canvas: Canvas, name: str, widths: Sequence[float], landscape: bool, one_page: bool) -> None:
        self.canvas, self.name, self.widths, self.row = canvas, name, widths, FIRST_ROW
        self.sheet = sheet = canvas.workbook.create_sheet(name)
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[column_letters(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, int(one_page)
        margins = sheet.page_margins
        margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.5, 0.5, 0.5, 0.7, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
        sheet.oddFooter.left.size = sheet.oddFooter.right.size = 8

    def put(
        self,
        column: int,
        value: Any,
        role: str = "text",
        number_format: str = "General",
        *,
        row: int | None = None,
        name: str | None = None,
        align: str | None = None,
        wrap: bool = False,
        span: int = 1,
    ) -> Area:
        """Write one cell of the current row. Text that starts with = is a formula."""
        row = row or self.row
        for offset in range(span):
            style.dress(self.sheet.cell(row, column + offset), role, number_format, align, wrap)
        self.sheet.cell(row, column).value = None if value == "" else value
        if span > 1 and (wrap or role in ("input", "banner")):
            self.sheet.merge_cells(start_row=row, start_column=column, end_row=row, end_column=column + span - 1)
        area = Area(self.name, row, column, row, column)
        return self.canvas.define(name, area) if name else area

    def height(self, lines: float, row: int | None = None) -> None:
        self.sheet.row_dimensions[row or self.row].height = lines * LINE_HEIGHT + 3

    def highlight(self, area: Area, condition: str, look: tuple[Any, Any]) -> None:
        rule = FormulaRule([condition], font=look[0], fill=look[1])
        self.sheet.conditional_formatting.add(area.address.replace("$", ""), rule)

    def top(self, title: str, subtitle: str = "", banner: str | None = None) -> "Page":
        """Write the title, a line about the sheet, and a banner that shows only while its formula gives text."""
        self.put(1, title, "title", row=1)
        self.sheet.row_dimensions[1].height = 26
        self.put(1, subtitle, "note", row=2)
        if banner:
            area = self.put(1, f"={banner}", "banner", row=3, span=len(self.widths))
            self.highlight(area, '$A$3<>""', style.BAD)
            # While the banner says what is missing, the errors that follow from it would only alarm.
            body = Area(self.name, FIRST_ROW, 1, _MOST_ROWS, len(self.widths))
            self.highlight(body, f'AND(ISERROR(A{FIRST_ROW}),$A$3<>"")', style.UNSEEN)
        return self

    def heading(self, words: str, column: int = 1, span: int | None = None) -> None:
        self.row += self.row > FIRST_ROW
        self.put(column, words, "heading", span=span or len(self.widths))
        self.row += 1

    def paragraph(self, words: str | None, role: str = "note", lines: float = 0, name: str | None = None) -> Area:
        area = self.put(1, words, role, name=name, wrap=True, span=len(self.widths))
        self.height(lines or math.ceil(len(words or " ") / (1.12 * sum(self.widths))))
        self.row += 1
        return area

    def line(
        self,
        label: str,
        formula: str | None,
        name: str | None = None,
        unit: str = "",
        number_format: str = "#,##0",
        note: str = "",
        *,
        column: int = 1,
        bold: bool = False,
    ) -> None:
        """Write a label, a value and its unit. With no formula, a run writes the value."""
        role = "strong line" if bold else "line"
        self.put(column, label, role)
        self.put(column + 1, formula and f"={formula}", role, number_format, name=name, align="right")
        if formula is None:
            self.sheet.cell(self.row, column + 1).font = style.STYLES["simulated"][0]
        self.put(column + 2, self.canvas.unit(unit), "line note", align="left")
        if note:
            self.put(column + 3, note, "note")
        self.row += 1

    def result(self, name: str, formula: str | None = None, note: str = "", *, bold: bool = False) -> None:
        """Write one of the method's results, under its own name."""
        output = self.canvas.method.output[name]
        assert output.live == (formula is not None), name
        self.line(output.label, formula, name, output.unit, output.number_format, note, bold=bold)

    def headings(self, labels: Sequence[str], on_left: Sequence[bool]) -> None:
        """Write a table's header row, breaking each label so that it stands clear of its neighbours."""
        tallest = 1
        for column, (label, left) in enumerate(zip(labels, on_left, strict=True), 1):
            live = label.startswith("=")
            lines = textwrap.wrap(label, int(self.widths[column - 1]), break_long_words=False)
            self.put(
                column, label if live else "\n".join(lines), "header", align="left" if left else "right", wrap=True
            )
            tallest = max(tallest, 2 if live else len(lines))
        self.height(tallest)

    def table(self, table: Table, *, freeze: bool = False, totals_first: bool = False) -> None:
        """Write a table with its headings and units. A guarded table's totals go first, as its length varies."""
        if table.across:
            self._table_across(table)
            return
        totals = any(each.total for each in table.columns)
        units = any(each.unit for each in table.columns)
        first = self.row + 1 + units + (totals and totals_first)
        total_row = first - 1 if totals_first else first + table.rows
        self.headings(
            [each.label for each in table.columns], [each.number_format == "General" for each in table.columns]
        )
        for position, each in enumerate(table.columns, 1):
            align = "left" if each.number_format == "General" else "right"
            if units:
                self.put(position, self.canvas.unit(each.unit), "unit", row=self.row + 1, align=align)
            area = Area(self.name, first, position, first + table.rows - 1, position)
            self._entries(table, each, area, align)
            if totals:
                formula = f"SUM({table.name}_{each.key})" if each.total == "sum" else each.total
                value = f"={formula}" if formula else "Total" if position == 1 else None
                self.put(position, value, "total", each.number_format, row=total_row, align=align)
        if freeze:
            self.freeze(first, 2)
            self.sheet.print_title_rows = f"{self.row}:{self.row + units}"
        self.row += 1 + units + table.rows + totals

    def _table_across(self, table: Table) -> None:
        for each in table.columns:
            header = each.key == "name"
            role = "header" if header else "strong line" if each.bold else "line"
            self.put(1, each.label, role)
            self.put(2, self.canvas.unit(each.unit), "header" if header else "line note")
            area = Area(self.name, self.row, 3, self.row, 2 + table.rows)
            self._entries(table, each, area, "right", "header" if header else None)
            if header:
                self.height(2)
                self.freeze(self.row + 1, 3)
                self.highlight(area, f'C{self.row}=""', style.UNUSED)
            self.row += 1

    def _entries(self, table: Table, each: Column, area: Area, align: str, role: str | None = None) -> None:
        self.canvas.define(f"{table.name}_{each.key}", area)
        role = role or ("simulated" if each.simulated else "strong" if each.bold else "text")
        for index, cell in enumerate(area.cells):
            value = each.values[index] if each.values else None
            self.put(cell.column, value, role, each.number_format, row=cell.row, align=align, wrap=role == "header")
            if formula := (each.first if index == 0 and each.first else each.formula):
                unguarded = table.guard in (None, f"[{each.key}]") or (index == 0 and each.first)
                self.canvas.defer(cell, formula if unguarded else f'IF({table.guard}="","",{formula})', table, index)

    def chart(self, chart: Any, first: int, last: int, rows: int = 15, *, advance: bool = True) -> None:
        """Put a chart over columns `first` to `last`, from the current row down."""
        start = AnchorMarker(first - 1, 20_000, self.row - 1, 20_000)
        chart.anchor = TwoCellAnchor("oneCell", start, AnchorMarker(last, 0, self.row - 1 + rows, 0))
        self.sheet.add_chart(chart)
        self.row += rows * advance

    def new_printed_page(self) -> None:
        self.sheet.row_breaks.append(Break(id=self.row - 1))

    def print_to_here(self, columns: int | None = None) -> None:
        """Print the rows drawn so far, and leave out the workings that follow."""
        self.sheet.print_area = f"A1:{column_letters(columns or len(self.widths))}{self.row - 1}"

    def freeze(self, row: int, column: int) -> None:
        """Keep what is above and left of a cell in view. openpyxl would spoil a sheet that is frozen twice."""
        if not self.sheet.freeze_panes:
            self.sheet.freeze_panes = self.sheet.cell(row, column)

    def hide(self) -> None:
        """Keep a sheet of workings out of the way. Nothing else keeps it out of a whole workbook's print."""
        self.sheet.sheet_state = "hidden"

    def here(self, column: int) -> Cell:
        return Cell(self.name, self.row, column)
