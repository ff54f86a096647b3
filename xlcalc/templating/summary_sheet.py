"""The Summary sheet: the headline, the answers, the key figures, the findings and the charts."""

from collections.abc import Callable, Sequence
from typing import Any

from xlcalc.appraisal.core.findings import LEVELS, NOTE
from xlcalc.appraisal.core.verdict import Verdict
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.page import Page
from xlcalc.templating.verdict_sheet import draw_verdict, keep_released_names, level_number, listed_lines
from xlcalc.workbook.book import Area
from xlcalc.workbook.noting import NOT_RUN

_WIDTHS = (37, 14, 13, 33, 17, 17)
_NEEDS_A_RUN = f'IF(run_notes="{NOT_RUN}","needs a run","run again")'
#: The level, the label and the text of the last answer's line, while there is no verdict.
_STILL_TO_FILL = (
    f'IF(still_to_fill="",0,{level_number(NOTE)})',
    'IF(still_to_fill="","","Still to fill in")',
    "still_to_fill",
)


def _colour(page: Page, area: Area, level: str) -> None:
    for each in LEVELS:
        if each in style.BY_LEVEL:
            page.highlight(area, f"{level}={level_number(each)}", style.BY_LEVEL[each])


def _this_row(page: Page) -> Area:
    return Area(page.name, page.row, 1, page.row, len(_WIDTHS))


def _byline(page: Page) -> None:
    by = 'IF(prepared_by="","","Prepared by "&prepared_by&IF(prepared_on="","",", "))&prepared_on'
    page.put(1, f"={by}", "note", align="right", wrap=True, span=len(_WIDTHS))
    page.row += 1


def _answers(page: Page, verdict: Verdict) -> None:
    _colour(page, _this_row(page), "headline_level")
    headline = '=IF(verdict_withheld<>"","No verdict: "&verdict_withheld,verdict_headline)'
    page.paragraph(headline, "headline", lines=3, name="headline")
    for topic in (each for each in verdict.in_order if each.question):
        unanswered = "0", f'"{topic.question}"', '"Not known yet."'
        level, label, instead = _STILL_TO_FILL if topic is verdict.examples else unanswered
        _colour(page, _this_row(page), f'IF(verdict_withheld<>"",{level},verdict_level_{topic.key})')
        label = f'=IF(verdict_withheld<>"",{label},"{topic.question}")'
        page.put(1, label, "question", wrap=True, align="left")
        answer = f'=IF(verdict_withheld<>"",{instead},verdict_{topic.key})'
        page.put(2, answer, "finding", wrap=True, align="left", span=len(_WIDTHS) - 1)
        page.height(3.2 if topic is verdict.examples else 2.1)
        page.row += 1


def _key_figures(page: Page, figures: Sequence[Sequence[str]]) -> None:
    method = page.canvas.method
    page.heading("Key figures")
    first = page.row
    for column, listed in zip((1, 4), figures, strict=True):
        page.row = first
        for output in (method.output[name] for name in listed):
            formula = f"IF(input_changes>0,{_NEEDS_A_RUN},{output.name})" if output.of_study else output.name
            formula = f'IF(run_banner<>"","",{formula})'
            bold = output.name == method.ranking[0]
            page.line(output.label, formula, None, output.unit, output.number_format, column=column, bold=bold)
    page.row = first + max(map(len, figures))


def _findings(page: Page, places: range) -> None:
    """A line begins with its level in a word, since a page may be printed without colour."""
    words = '"Fails: ","Warning: ","Note: ","",""'
    for place in places:
        level = f"INDEX(listed_level,{place})"
        _colour(page, _this_row(page), level)
        formula = f'=IF({level}=0,"",CHOOSE({level},{words})&INDEX(listed_text,{place}))'
        page.put(1, formula, "listed", wrap=True, align="left", span=len(_WIDTHS))
        page.height(1.75)
        page.row += 1


def _charts(page: Page, charts: Sequence[Any], rows: int) -> None:
    for position, chart in enumerate(charts):
        alone = position == len(charts) - 1 and position % 2 == 0
        left = 1 + 3 * (position % 2)
        page.chart(chart, left, 6 if alone else left + 2, rows, advance=alone or position % 2 == 1)


def summary_sheet(
    builder: Builder,
    subtitle: str,
    figures: Sequence[Sequence[str]],
    charts: Sequence[Any],
    *,
    findings_shown: int = 8,
    chart_rows: int = 14,
    draw_more: Callable[[Page], None] = lambda page: None,
) -> None:
    """Draw one printed page. Findings beyond `findings_shown`, which are the least grave, stand beneath it."""
    method, verdict = builder.method, builder.method.verdict
    draw_verdict(builder, verdict)
    page = builder.page("Summary", _WIDTHS)
    title = f'=IF(project="","{method.title}",project)'
    page.top(title, f'=IF(still_to_fill<>"","",IFERROR({subtitle},""))', "run_banner")
    _byline(page)
    _answers(page, verdict)
    _key_figures(page, figures)
    draw_more(page)
    page.heading('=IF(findings_listed=0,"","Findings, worst first")')
    _findings(page, range(1, findings_shown + 1))
    page.row += 1
    _charts(page, charts, chart_rows)
    passed = "The sums have been checked against each other. That is no approval: the verdict is at the top."
    beneath = f"findings_listed-{findings_shown}"
    more = f'IF({beneath}>0," Lesser findings, beneath this page: "&{beneath}&".","")'
    state = page.paragraph(f'=IF(checks_pass,"{passed}",check_state)&{more}', lines=1.6)
    page.sheet.cell(state.top, 1).alignment = style.AT_THE_FOOT
    page.highlight(state, "NOT(checks_pass)", style.BAD)
    page.print_to_here()
    page.row += 1
    _findings(page, range(findings_shown + 1, listed_lines(verdict.topics) + 1))
    keep_released_names(builder)
