"""A template under construction, which hands out its sheets."""

from collections.abc import Sequence

from xlcalc.templating.canvas import Canvas
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Table


class Builder(Canvas):
    _chart_page: Page | None = None
    _verdict_page: Page | None = None

    def page(self, name: str, widths: Sequence[float], *, landscape: bool = False, one_page: bool = True) -> Page:
        return Page(self, name, widths, landscape, one_page)

    def chart_data(self, table: Table) -> None:
        """Put a table that only feeds a chart on a hidden sheet."""
        if self._chart_page is None:
            self._chart_page = self.page("Chart data", [16] * 16, one_page=False)
            self._chart_page.top("Points of the charts", "Where a table's length varies, its last point is repeated.")
            self._chart_page.hide()
        self._chart_page.table(table)
        self._chart_page.row += 1

    def sentence(self, name: str, label: str, formula: str | None) -> str:
        """Put one part of the verdict on a hidden sheet, and return its name. With no formula, a run writes it."""
        if self._verdict_page is None:
            self._verdict_page = self.page("Verdict", (40, 120), one_page=False)
            self._verdict_page.top("The verdict, part by part", "Summary joins these.").hide()
        self._verdict_page.put(1, label, "line")
        self._verdict_page.put(
            2, formula and f"={formula}", "line" if formula else "simulated", name=name, align="left"
        )
        self._verdict_page.row += 1
        return name
