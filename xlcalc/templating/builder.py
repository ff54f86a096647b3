"""A template under construction, which hands out its sheets."""

from collections.abc import Sequence
from functools import cached_property

from xlcalc.templating.canvas import Canvas
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Table


class Builder(Canvas):
    _chart_page: Page | None = None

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

    @cached_property
    def verdict_page(self) -> Page:
        page = self.page("Verdict", (44, 120, 12, 70, 10, 10), one_page=False)
        page.top("The verdict, part by part", "Summary shows these.").hide()
        return page

    def sentence(self, name: str, label: str, formula: str | None) -> str:
        """Put a fact on the verdict's hidden sheet, and return its name. With no formula, a run writes it."""
        page = self.verdict_page
        page.put(1, label, "line")
        page.put(2, formula and f"={formula}", "line" if formula else "simulated", name=name, align="left")
        page.row += 1
        return name
