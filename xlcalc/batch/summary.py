"""The comparison of a batch's scenarios, as a DataFrame, a CSV file and a workbook."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties

from xlcalc import files
from xlcalc.appraisal.core.method import Method, Output
from xlcalc.appraisal.methods import get_method
from xlcalc.batch.worker import OK, STATE_FOLDER
from xlcalc.templating import charts, style
from xlcalc.workbook.book import Area, column_letters

NAMES = ("summary.csv", "summary.xlsx")
_LAST = ("rank", "template", "currency", "workbook", "headline", "verdict", "notes", "ranked_on")
#: So that our own words alone never call for a byte-order mark.
_ASCII = str.maketrans({"°": "", "²": "2", "“": '"', "”": '"'})
_CHARTED = 20
_WIDTHS = {
    "name": 28,
    "status": 30,
    "workbook": 30,
    "headline": 90,
    "verdict": 100,
    "notes": 100,
    "example_inputs": 40,
    "layout": 22,
}


def _methods(frame: pd.DataFrame) -> list[Method]:
    return [get_method(name) for name in frame["template"].dropna().unique()]


def _currencies(frame: pd.DataFrame) -> pd.Series:
    """Return each scenario's currency, however it was typed."""
    return frame["currency"].fillna("").astype(str).str.casefold()


def compare(lines: Sequence[dict[str, Any]], method: Method | None) -> pd.DataFrame:
    """Return one row a scenario, in the order given. Only those of one template and currency are ranked together."""
    frame = pd.DataFrame(lines)
    expected = (
        [each.name for each in method.outputs if not each.name.endswith(("_roots", "risk_verdict"))] if method else []
    )
    results = [name for name in dict.fromkeys([*expected, *frame]) if name not in ("name", "status", "reused", *_LAST)]
    frame = frame.reindex(columns=["name", "status", *results, *_LAST])
    frame[results] = frame[results].apply(lambda column: column.astype(float) if column.isna().all() else column)
    for each in _methods(frame):
        _, more_is_better = each.ranking
        own = frame[frame["template"] == each.name]
        ranks = own.groupby(_currencies(own))["ranked_on"].rank(method="min", ascending=not more_is_better)
        frame.loc[own.index, "rank"] = ranks
    return frame.astype({"rank": "Int64"})


def _rows(frame: pd.DataFrame) -> Any:
    for row in frame.itertuples(index=False, name=None):
        yield [None if pd.isna(value) else value for value in row]


def _csv(frame: pd.DataFrame) -> bytes:
    def inert(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and re.match(r"[=+\-@\t\r]", value) else value

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(frame.columns)
    ours = {
        name: [text.translate(_ASCII) if isinstance(text, str) else None for text in frame[name]]
        for name in ("headline", "verdict", "notes")
    }
    plain = frame.assign(**ours)
    writer.writerows(map(inert, row) for row in _rows(plain))
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig")  # Excel needs the mark to read accents


class _Sheet:
    def __init__(
        self, workbook: Workbook, title: str, headings: Sequence[str], widths: Sequence[float], fit: bool = True
    ) -> None:
        self.sheet = sheet = workbook.create_sheet(title)
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[column_letters(column)].width = width
        sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.orientation = "B2", "1:1", "landscape"
        sheet.page_setup.paperSize, sheet.row_dimensions[1].height = 9, 32
        sheet.sheet_properties.pageSetUpPr, sheet.page_setup.fitToHeight = PageSetupProperties(fitToPage=fit), 0
        self._styles: dict[tuple[str, str], Any] = {}
        sheet.append([self.cell(heading, "header") for heading in headings])

    def cell(self, value: Any, role: str = "line", number_format: str = "General", link: str | None = None) -> Any:
        cell = WriteOnlyCell(self.sheet, ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type = "s"  # even if it starts with =
        if (role, number_format) not in self._styles:
            align = "center" if role == "header" else "left" if number_format == "General" else "right"
            style.dress(cell, role, number_format, align, wrap=role in ("header", "text"))
            self._styles[role, number_format] = cell._style
        cell._style = self._styles[role, number_format]
        if link:
            cell.hyperlink = Hyperlink("", target=quote(link))
        return cell

    def value(self, row: dict[str, Any], name: str, output: Output | None) -> Any:
        value = row[name]
        if name in ("name", "workbook") and row["workbook"]:
            return self.cell(value, "link", link=row["workbook"])
        if name == "status" and value != OK:
            return self.cell(value, "banner")
        if value is None and output and row["status"] == OK and name in get_method(row["template"]).output:
            value = output.missing
        return self.cell(value, number_format=output.number_format if output else "0" if name == "rank" else "General")


def _ranking_sheet(workbook: Workbook, frame: pd.DataFrame, method: Method, title: str) -> None:
    own, measure = frame[frame["template"] == method.name], method.output[method.ranking[0]]
    outputs = [method.output[name] for name in dict.fromkeys((measure.name, *method.printed))]
    if not own["ranked_on"].equals(own[measure.name]):
        measure = replace(measure, name="ranked_on", label="The gain that the verdict rests on")
        outputs.insert(0, measure)
    headings = ["Scenario", "Rank", "Currency", *(each.label for each in outputs), "Verdict"]
    page = _Sheet(workbook, title, headings, [30, 7, 10, *[18] * len(outputs), 90])
    ranked = own.loc[own.assign(currency=_currencies(own)).sort_values(["currency", "rank"], kind="stable").index]
    for values in _rows(ranked):
        row = dict(zip(frame.columns, values, strict=True))
        words = [page.value(row, name, None) for name in ("name", "rank", "currency")]
        page.sheet.append(
            [*words, *(page.value(row, each.name, each) for each in outputs), page.value(row, "headline", None)]
        )
    currencies, first = _currencies(ranked), ranked["currency"].fillna("").iloc[0]
    count = min(int((currencies == currencies.iloc[0]).sum()), _CHARTED)
    names, values = (Area(title, 2, column, count + 1, column) for column in (1, 4))
    axis = f"{measure.label} {first and f'({first})'}", measure.number_format
    chart = charts.bars(
        "The best scenarios", ("Scenario", "General"), axis, names, [(measure.label, values)], sideways=True
    )
    chart.width, chart.height = 26, 6 + 0.45 * count
    page.sheet.add_chart(
        chart, f"A{len(ranked) + 3}" if len(ranked) <= _CHARTED else f"{column_letters(len(headings) + 2)}2"
    )


def _xlsx(frame: pd.DataFrame) -> bytes:
    workbook, methods = Workbook(write_only=True), _methods(frame)
    outputs = {output.name: output for method in reversed(methods) for output in method.outputs}
    outputs["ranked_on"] = Output("ranked_on", "Ranked on")
    page = _Sheet(
        workbook,
        "Summary",
        list(frame.columns),
        [_WIDTHS.get(name, max(len(name) + 3, 13)) for name in frame],
        fit=False,
    )
    page.sheet.auto_filter.ref, page.sheet.print_title_cols = (
        f"A1:{column_letters(frame.shape[1])}{len(frame) + 1}",
        "A:A",
    )
    for values in _rows(frame):
        row = dict(zip(frame.columns, values, strict=True))
        page.sheet.append([page.value(row, name, outputs.get(name)) for name in row])
    for method in methods:
        _ranking_sheet(workbook, frame, method, "Ranking" if len(methods) == 1 else f"Ranking, {method.name}")
    failed = frame[frame["status"] != OK]
    if len(failed):
        page = _Sheet(workbook, "Failed", ["Scenario", "Why"], [28, 110])
        for name, status in zip(failed["name"], failed["status"], strict=True):
            page.sheet.append([page.cell(name, "text"), page.cell(status.removeprefix("error: "), "text")])
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def write_summary(frame: pd.DataFrame, folder: Path) -> None:
    for name, data in zip(NAMES, (_csv(frame), _xlsx(frame)), strict=True):
        files.write_atomic(folder / name, data, staging=folder / STATE_FOLDER)
