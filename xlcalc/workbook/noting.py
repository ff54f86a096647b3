"""A run's own findings, as a workbook keeps them. Its formulas word the rest."""

import textwrap
from collections.abc import Iterable
from typing import Any

from xlcalc.appraisal.core.findings import LEVELS, finding_of
from xlcalc.appraisal.core.method import Result
from xlcalc.workbook.formats import Format

RUN_LINES = 18
#: What stands for the notes of a blank workbook.
NOT_RUN = "It has not been run yet."
_LINE = 290  # characters that one of Summary's lines shows
_MAX_NOTES = 4000  # characters


def _lines(result: Result) -> list[tuple[str, int, str | None]]:
    """Return each line's text, level and headline. A long note runs on, and the last line takes all that is left."""
    lines = [
        (part if place == 0 else f"… {part}", LEVELS.index(finding.level) + 1, finding.headline or None)
        for finding in result.findings
        if finding.topic is None
        for place, part in enumerate(textwrap.wrap(finding.text, _LINE, break_on_hyphens=False))
    ]
    if len(lines) > RUN_LINES:
        rest = lines[RUN_LINES - 1 :]
        lines[RUN_LINES - 1 :] = [(" ".join(line[0] for line in rest)[:_MAX_NOTES], *rest[0][1:])]
    return lines


def _for_an_older_summary(result: Result) -> list[str]:
    """It words its own verdict, which lacks what later releases have learnt to warn of."""
    answers = " ".join(finding.line for finding in result.findings if finding.question)
    return [f"Today's verdict is: {result.headline} {answers} Upgrade this workbook to have it above."]


def noted_values(form: Format, result: Result) -> dict[str, Any]:
    """Return the cells to write, by defined name. An older format holds only some of them."""
    notes = result.warnings if form.is_current else _for_an_older_summary(result) + result.warnings
    cells: dict[str, Any] = {
        "run_notes": "\n".join(notes)[:_MAX_NOTES] or "None.",
        "verdict_cautions": result.cautions or None,
    }
    lines = _lines(result)
    for place, key in enumerate(("text", "level", "headline")):
        cells[f"run_finding_{key}"] = [line[place] for line in lines]
    return {name: value for name, value in cells.items() if form.holds(name)}


def with_notes(result: Result, form: Format, notes: Iterable[str]) -> Result:
    """Return a result with the notes that arose in filling its workbook."""
    return result.with_notes(finding_of(form.method.schema, note) for note in notes)
