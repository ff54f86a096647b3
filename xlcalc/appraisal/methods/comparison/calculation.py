"""The calculation of the comparison template, from its inputs to its results."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings
from xlcalc.appraisal.groups.loan import irr_figures
from xlcalc.appraisal.methods.comparison.choice import HIGHEST_RATE, Rivals
from xlcalc.appraisal.methods.comparison.facts import facts_of
from xlcalc.appraisal.methods.comparison.inputs import HAS_PROGRAMME, LINE_INPUTS
from xlcalc.appraisal.methods.comparison.notes import notes_on
from xlcalc.appraisal.methods.comparison.options import Change, Option, changes_of, options_of
from xlcalc.appraisal.methods.comparison.outputs import PROGRAMME_OUTPUTS
from xlcalc.appraisal.methods.comparison.programme import NO_FACTS, TEST_COLUMNS, YEARLY_COLUMNS, Programme, units_of
from xlcalc.finance.payback import lasting_payback
from xlcalc.finance.time_value import present_worth
from xlcalc.inputs.schema import Values


def _columns(rows: Sequence[Values]) -> dict[str, list[Any]]:
    return {key: [row[key] for row in rows] for key in rows[0]}


def _option_row(change: Change, rivals: Rivals) -> Values:
    return {
        "name": change.name,
        "without": change.without.name,
        "outlay": change.line("investment")[0],
        "npv": change.npv,
        **irr_figures("irr", change.net),
        "payback_years": lasting_payback(-change.net[0], change.net[1:]),
        "economic_npv": change.economic_npv,
        **irr_figures("economic_irr", change.economic_net),
        "co2_avoided": -change.line("co2").sum(),
        "units": units_of(change.option.values, change.name),
        "grant_needed": rivals.grant_for(change.name),
        "best": rivals.best,
        "economic_best": rivals.economic_best,
        "own_npv": present_worth(change.option.values["discount_rate"], change.option.net),
    }


def _lines_table(options: list[Option], years: int) -> dict[str, Any]:
    return {
        "name": [option.name for option in options for _ in range(years + 1)],
        "year": np.tile(np.arange(years + 1), len(options)),
        **{line: np.concatenate([option.lines[line] for option in options]) for line in LINE_INPUTS},
    }


def _choice(values: Values, rivals: Rivals, rows: dict[str, Values]) -> Values:
    leader, economic, rate = rivals.leader.name, rivals.economic_leader.name, values["discount_rate"]
    above = rivals.next_choice(rate, HIGHEST_RATE) if rate < HIGHEST_RATE else (None, None)
    below = rivals.next_choice(rate, 0.0) if rate > 0 else (None, None)
    return {
        "best_option": rivals.best,
        "leading_option": leader,
        **{key: rows[leader][key] for key in ("npv", "irr", "irr_roots", "payback_years")},
        **dict(zip(("switching_rate_above", "choice_above"), above, strict=True)),
        **dict(zip(("switching_rate_below", "choice_below"), below, strict=True)),
        "economic_best_option": rivals.economic_best,
        "economic_leading_option": economic,
        **{key: rows[economic][key] for key in ("economic_npv", "economic_irr", "economic_irr_roots")},
        "grant_needed": rivals.grant_for(rivals.economic_best),
    }


def _add_programme(found: Workings, values: Values, changes: list[Change]) -> None:
    if not HAS_PROGRAMME.holds(values):
        found.figures |= {output.name: None for output in PROGRAMME_OUTPUTS} | {"programme_irr_roots": []}
        found.tables |= {"programme": {key: [] for key in YEARLY_COLUMNS}, "tests": {key: [] for key in TEST_COLUMNS}}
        found.facts |= NO_FACTS
        return
    programme = Programme(values, changes)
    yearly = programme.yearly()
    tests = programme.tests(yearly)
    found.figures |= programme.figures(yearly)
    found.tables |= {"programme": yearly, "tests": _columns(tests)}
    found.facts |= programme.facts(yearly, tests)


def calculate(values: Values) -> Workings:
    options = options_of(values)
    changes = changes_of(values, options)
    rows = {each.name: _option_row(each, Rivals.of(each, changes)) for each in changes}
    shares = [{"name": each.name, **each.shares(), "economic_npv": each.economic_npv} for each in changes]
    tables = {
        "options": _columns(list(rows.values())),
        "distribution": _columns(shares),
        "lines": _lines_table(options, values["years"]),
    }
    found = Workings(_choice(values, Rivals.of(changes[0], changes), rows), tables, notes_on(values, options, changes))
    _add_programme(found, values, changes)
    found.facts |= facts_of(options, changes, found.figures, rows)
    return found
