"""The hidden sheet on which a method's verdict is worded by formulas, and its findings are ranked."""

from collections.abc import Sequence

from xlcalc.appraisal.core.findings import GRAVE, LEVELS, PASS, with_labels
from xlcalc.appraisal.core.phrases import phrase_formula
from xlcalc.appraisal.core.verdict import ON_EXAMPLES, PAYS, Topic, Verdict
from xlcalc.templating.builder import Builder
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area
from xlcalc.workbook.formats import released_names
from xlcalc.workbook.noting import RUN_LINES

_LABEL, _TEXT, _LEVEL, _HEADLINE, _RANK, _LISTED = range(1, 7)
_APART = 1000  # a rank is the level times this, and the place
#: Today's cell for the released names that held more than a fragment of the verdict.
_SUCCESSORS = {
    **dict.fromkeys(("verdict_opening", "verdict_plain", "verdict_qualified"), "headline"),
    **dict.fromkeys(("verdict_whole", "verdict_first_half"), "verdict"),
}


def level_number(level: str) -> int:
    return LEVELS.index(level) + 1


def _column(page: Page, column: int, first: int) -> Area:
    return Area(page.name, first, column, page.row - 1, column)


def _header(page: Page, title: str, *labels: str) -> None:
    page.heading(title)
    page.headings(("", "Sentence", "Level, 1 the worst", "As a headline", *labels), [True] * (4 + len(labels)))
    page.row += 1


def _cases(page: Page, topic: Topic) -> int:
    """Draw a topic's cases, of which those that hold have a level. Return the first one's row."""
    schema, first = page.canvas.method.schema, page.row
    for case in topic.cases:
        level = page.here(_LEVEL).address
        page.put(_LABEL, topic.key.replace("_", " ").capitalize(), "line")
        page.put(_LEVEL, f"=IF({case.when.formula},{level_number(case.level)},0)", "line")
        for column, phrase in ((_TEXT, case.text), (_HEADLINE, case.headline)):
            if phrase:
                page.put(column, f'=IF({level}=0,"",{phrase_formula(with_labels(schema, phrase))})', "line")
        page.row += 1
    return first


def _said(page: Page, topic: Topic, first: int) -> None:
    """Draw the first of a topic's cases that holds."""
    for column, letter, name in ((_TEXT, "B", "verdict"), (_LEVEL, "C", "verdict_level"), (_HEADLINE, "D", None)):
        formula = "0" if column == _LEVEL else '""'
        for row, case in reversed(list(enumerate(topic.cases, first))):
            said = '""' if column == _HEADLINE and not case.headline else f"{letter}{row}"
            formula = f"IF(C{row}>0,{said},{formula})"
        page.put(column, f"={formula}", "line", name=name and f"{name}_{topic.key}")
    page.put(_LABEL, topic.question or topic.key.replace("_", " ").capitalize(), "line")


def _rank(page: Page, first: int, *, for_headline: bool, listed: bool, lapses: bool = False) -> None:
    """One that `lapses` goes once an input changes, unless it is grave, since there may be no other run."""
    level = page.here(_LEVEL).address
    rank = f"{level}*{_APART}+{page.row - first + 1}"
    if lapses:
        rank = f'IF(AND(input_changes>0,{level}>{level_number(GRAVE[-1])}),"",{rank})'
    if for_headline:
        page.put(_RANK, f'=IF({page.here(_HEADLINE).address}="","",{rank})', "line")
    if listed:
        page.put(_LISTED, f'=IF(N({level})=0,"",{rank})', "line")
    page.row += 1


def _findings(page: Page, verdict: Verdict) -> None:
    _header(page, "What may be said")
    starts = [_cases(page, topic) for topic in verdict.in_order]
    _header(page, "What is said, and the notes of the last run", "Rank", "Rank in the list")
    first = page.row
    for topic, start in zip(verdict.in_order, starts, strict=True):
        _said(page, topic, start)
        _rank(page, first, for_headline=topic is not verdict.examples, listed=not topic.question)
    first_of_run = page.row
    for _ in range(RUN_LINES):
        page.put(_LABEL, "At the last run", "line")
        _rank(page, first, for_headline=True, listed=True, lapses=bool(page.canvas.method.lookups))
    for key, column in (("text", _TEXT), ("level", _LEVEL), ("headline", _HEADLINE)):
        page.canvas.define(f"finding_{key}", _column(page, column, first))
        page.canvas.define(f"run_finding_{key}", _column(page, column, first_of_run))
    page.canvas.define("finding_rank", _column(page, _RANK, first))
    page.canvas.define("finding_listed", _column(page, _LISTED, first))


def _list(page: Page, lines: int) -> None:
    _header(page, "The list on Summary, worst first", "Place")
    first = page.row
    for place in range(1, lines + 1):
        at = page.here(_RANK).address
        page.put(_RANK, f"=IF({place}>findings_listed,0,MOD(SMALL(finding_listed,{place}),{_APART}))", "line")
        page.put(_TEXT, f'=IF({at}=0,"",INDEX(finding_text,{at}))', "line")
        page.put(_LEVEL, f"=IF({at}=0,0,INDEX(finding_level,{at}))", "line")
        page.row += 1
    page.canvas.define("listed_text", _column(page, _TEXT, first))
    page.canvas.define("listed_level", _column(page, _LEVEL, first))


def _line(topic: Topic) -> str:
    asked = f'"{topic.question} "&' if topic.question else ""
    return f'IF(verdict_{topic.key}="","",line_break&{asked}verdict_{topic.key})'


def _headline(builder: Builder, verdict: Verdict) -> None:
    say, grave = builder.sentence, level_number(GRAVE[-1])
    say("verdict_on_examples", "Examples bear on it", f"verdict_level_{verdict.examples.key}<={grave}")
    least = f"IF(COUNT(finding_rank)=0,{level_number(PASS)},INT(MIN(finding_rank)/{_APART}))"
    say("verdict_worst_level", "The worst level that has a headline", least)
    found = f"INDEX(finding_headline,MOD(MIN(finding_rank),{_APART}))"
    say("verdict_worst", "That headline", f'IF(COUNT(finding_rank)=0,"",{found})')
    worst = f'verdict_worst&IF(verdict_on_examples," {ON_EXAMPLES}","")'
    sound = f'IF(verdict_worst="",{phrase_formula(verdict.sound)},"{PAYS} "&verdict_worst)'
    otherwise = f"IF(verdict_on_examples,{phrase_formula(verdict.on_examples)},{sound})"
    say("verdict_headline", "The headline", f"IF(verdict_worst_level<={grave},{worst},{otherwise})")
    withheld = 'IF(checks_failed>0,"a check on the sums fails.",IF(ISERROR(verdict_headline),"see Checks.",""))'
    say("verdict_withheld", "Why there is no verdict", f'IF(run_banner<>"",state_in_brief,{withheld})')
    level = f"IF(verdict_on_examples,MIN(verdict_worst_level,{grave}),verdict_worst_level)"
    say("headline_level", "The headline's level", f'IF(verdict_withheld<>"",{grave},{level})')
    say("findings_listed", "Findings in the list", 'IF(verdict_withheld<>"",0,COUNT(finding_listed))')
    say("verdict_cautions", "Warnings at the last run", None)
    say("run_notes", "All the notes of the last run", None)
    say("line_break", "A new line", "CHAR(10)")
    lines = [*map(_line, verdict.in_order), 'IF(verdict_cautions="","",line_break&verdict_cautions)']
    say("verdict", "The whole verdict", f'headline&IF(verdict_withheld<>"","",{"&".join(lines)})')


def keep_released_names(builder: Builder) -> None:
    """Earlier formats built the verdict from fragments. A formula that reads one of them must still work."""
    empty = builder[builder.sentence("verdict_nothing", "For names of earlier formats", '""')]
    for name in sorted(released_names(builder.method.name)):
        if name.startswith("verdict_") and name not in builder.areas:
            builder.define(name, builder[_SUCCESSORS[name]] if name in _SUCCESSORS else empty, hidden=True)


def listed_lines(topics: Sequence[Topic]) -> int:
    return RUN_LINES + sum(not topic.question for topic in topics)


def draw_verdict(builder: Builder, verdict: Verdict) -> None:
    _headline(builder, verdict)
    page = builder.verdict_page
    _findings(page, verdict)
    _list(page, listed_lines(verdict.topics))
