"""The About sheet."""

from collections.abc import Sequence

from xlcalc.templating.builder import Builder
from xlcalc.workbook.formats import FORMAT_VERSION


def about_sheet(builder: Builder, method_notes: Sequence[str]) -> None:
    page = builder.page("About", (24, 24, 52)).top("About this workbook", builder.method.title)
    page.heading("How to use it")
    for words in (
        "Every economic figure is an ordinary formula that leads back to the input cells, so it follows when you "
        "change a price or a rate. It needs no add-in and no macros.",
        "Simulated figures are values that xlcalc wrote. When an input that they rest on changes, a red banner says "
        "so. Then press Run appraisal, or run: xlcalc appraise THIS-FILE.xlsx -o NEW-FILE.xlsx",
        "You may move cells, restyle them and add sheets. xlcalc finds each cell by its defined name, so keep the "
        "names.",
        "Workings are on hidden sheets, so that the whole workbook prints as a report. To audit them, right-click a "
        "tab and choose Unhide.",
    ):
        page.paragraph(words, "text")
    page.row += 1
    for role, sample, meaning in (
        ("input", "Input", "Yours to change."),
        ("line", "Formula", "Follows the inputs at once."),
        ("simulated", "Simulated value", "Written by the last run."),
    ):
        page.put(1, sample, role)
        page.put(2, meaning, align="left")
        page.row += 1
    for heading, paragraphs in (("Method and limits", method_notes), ("Sources", builder.method.sources)):
        page.heading(heading)
        for words in paragraphs:
            page.paragraph(words, "text")
    page.heading("File")
    for label, value, name in (
        ("Template", builder.method.name, "xlcalc_template"),
        ("Format version", FORMAT_VERSION, "xlcalc_format"),
    ):
        page.put(1, label, "line")
        page.put(2, value, "line", name=name, align="left")
        page.row += 1
