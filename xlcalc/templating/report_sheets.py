"""The Summary and About sheets."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from xlcalc.appraisal.core.examples import BUT_EXAMPLES, NO_VERDICT_YET
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import colour_overall_state
from xlcalc.templating.page import Page
from xlcalc.workbook.formats import FORMAT_VERSION


def money_words(amount: str, digits: int = 0) -> str:
    """Return a formula for an amount in words. FIXED, unlike TEXT, works whatever the language of Excel."""
    return f'TRIM(currency&" "&FIXED({amount},{digits}))'


def percent_words(share: str) -> str:
    return f'FIXED(100*{share},0)&"%"'


def simple_payback_verdict(digits: int = 1) -> str:
    known = f'"The simple payback is "&FIXED(simple_payback_years,{digits})&" years."'
    return f'IF(ISNUMBER(simple_payback_years),{known},"There is no simple payback.")'


def _joined(names: Sequence[str]) -> str:
    return "TRIM({})".format('&" "&'.join(names))


def _whole_verdict(builder: Builder, verdict: Mapping[str, str]) -> str:
    """Draw the verdict's parts, and return the name that joins them. The opening names any examples."""
    plain = builder.sentence("verdict_plain", "The opening, on your own figures", verdict["opening"])
    would = f'"{NO_VERDICT_YET} "&example_inputs&". On those, it would pay"&MID({plain},8,200)'
    but = f'{plain}&" {BUT_EXAMPLES} "&example_inputs&"."'
    qualified = builder.sentence("verdict_qualified", "On examples", f'IF(LEFT({plain},7)="It pays",{would},{but})')
    parts = {**verdict, "opening": f'IF(example_inputs="none",{plain},{qualified})'}
    if "risk_verdict" in builder.method.output:
        parts["risk"] = 'IF(risk_draws=0,"",IF(input_changes>0,"Run the appraisal again for the risk.",risk_verdict))'
    builder.sentence("verdict_cautions", "Cautions at the last run", None)
    parts["warnings"] = 'IF(input_changes>0,"",verdict_cautions&"")'
    names = [
        builder.sentence(f"verdict_{key}", key.replace("_", " ").capitalize(), each) for key, each in parts.items()
    ]
    middle = len(names) // 2
    halves = [
        builder.sentence(f"verdict_{key}_half", f"The {key} half", _joined(half))
        for key, half in (("first", names[:middle]), ("second", names[middle:]))
    ]
    return builder.sentence("verdict_whole", "All together", _joined(halves))


def summary_sheet(
    builder: Builder,
    subtitle: str,
    verdict: Mapping[str, str],
    figures: Sequence[Sequence[str]],
    charts: Sequence[Any],
    *,
    verdict_lines: float = 6.5,
    chart_rows: int = 16,
    draw_more: Callable[[Page], None] = lambda page: None,
) -> None:
    """Draw the verdict from its parts, two columns of results and the charts in pairs."""
    method = builder.method
    page = builder.page("Summary", (37, 14, 13, 33, 17, 17))
    page.top(f'=IF(project="","{method.title}",project)', f"={subtitle}", "run_banner")
    whole = _whole_verdict(builder, verdict)
    withheld = f'=IF(run_banner<>"","No verdict: see the line above.",IFERROR({whole},"No verdict: see Checks."))'
    page.paragraph(withheld, "verdict", lines=verdict_lines, name="verdict")
    colour_overall_state(page, page.paragraph("=check_state", "strong", lines=1.2))
    page.heading("Key figures")
    first = page.row
    for column, listed in zip((1, 4), figures, strict=True):
        page.row = first
        for output in (method.output[name] for name in listed):
            formula = f'IF(input_changes>0,"run again",{output.name})' if output.of_study else output.name
            formula = f'IF(inputs_not_allowed>0,"",{formula})'
            bold = output.name == method.ranking[0]
            page.line(output.label, formula, None, output.unit, output.number_format, column=column, bold=bold)
    page.row = first + max(map(len, figures))
    draw_more(page)
    page.row += 1
    for position, chart in enumerate(charts):
        alone = position == len(charts) - 1 and position % 2 == 0
        left = 1 + 3 * (position % 2)
        page.chart(chart, left, 6 if alone else left + 2, chart_rows, advance=alone or position % 2 == 1)
    page.heading("Notes from the last run")
    page.paragraph(None, "note", lines=10, name="run_notes")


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
