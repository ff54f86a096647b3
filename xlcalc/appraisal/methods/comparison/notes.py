"""Notes on what was typed or brought in."""

import re
from collections.abc import Iterator

import numpy as np

from xlcalc.appraisal.core.findings import Caution, Remark
from xlcalc.appraisal.methods.comparison.inputs import HAS_PROGRAMME, LINE_INPUTS
from xlcalc.appraisal.methods.comparison.options import Change, Option
from xlcalc.inputs.schema import Values

_LONGEST = 280  # characters, that a line of Summary shows
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z“])")


def _in_lines(opening: str, text: str) -> list[str]:
    """Part a long note between its sentences, so that no line of Summary ends within one."""
    lines: list[str] = []
    for sentence in _SENTENCE_END.split(text):
        if lines and len(lines[-1]) + len(sentence) < _LONGEST:
            lines[-1] += f" {sentence}"
        else:
            lines.append(f"{opening} {sentence}")
    return lines


def _brought(options: list[Option]) -> Iterator[str]:
    warned: dict[str, list[str]] = {}
    for option in options:
        if warnings := option.stated("option_warnings"):
            warned.setdefault(str(warnings), []).append(option.name)
    for text, names in warned.items():
        yield from _in_lines(f"Of {', '.join(names)}:", text)
    if noted := [option.name for option in options if option.stated("option_notes")]:
        yield Remark(f"Lesser notes came with {', '.join(noted)}. They are on the Origins sheet.")


def _typed(values: Values, option: Option) -> Iterator[str]:
    entries = [row for row, name in enumerate(values["yearly_option"]) if name == option.name]
    if late := [year for row in entries if (year := values["yearly_year"][row]) > values["years"]]:
        yield f"{option.name}'s figures for year {min(late)} and after are beyond `years`, and are not counted."
    if option.lines["sales"][0]:
        yield f"{option.name} has sales in year 0, when it is being built. Check that its figures are not a year early."
    for line, name in LINE_INPUTS.items():
        given = {values["yearly_year"][row] for row in entries if values[f"yearly_{line}"][row] is not None}
        if line != "investment" and option.stated(name) and given >= set(range(1, values["years"] + 1)):
            yield f"{option.name}'s level figure for `{name}` is not used, as every year has one of its own."


def _compared(change: Change) -> Iterator[str]:
    if not any(amounts.any() for amounts in change.option.lines.values()):
        yield Caution(f"{change.name} has no figures at all.", "In doubt: an option has no figures at all.")
    flows = change.net[np.flatnonzero(change.net)]
    if flows.size and flows[0] > 0 > flows[-1]:
        yield (
            f"{change.name} saves at first and costs later, like a loan. So a lower rate of return is the better, and "
            "payback means little: go by its net present value."
        )


def notes_on(values: Values, options: list[Option], changes: list[Change]) -> list[str]:
    notes = [*_brought(options), *(note for option in options for note in _typed(values, option))]
    notes += [note for change in changes for note in _compared(change)]
    notes += [
        f"{name} is itself a change, from drying by fuel alone. To see each option against that, set `without` to none."
        for name in dict.fromkeys(
            each.without.name for each in changes if each.without.stated("option_template") == "lifecycle"
        )
    ]
    if any(values["programme_cost"]) and not HAS_PROGRAMME.holds(values):
        notes.append("`programme_cost` is not counted, as there are no `units`.")
    return notes
