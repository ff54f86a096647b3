"""The Checks sheet, and the record of the last run that tells it when a simulation is out of date."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlcalc.appraisal.core.examples import EXAMPLE
from xlcalc.appraisal.core.method import EXAMPLE_INPUTS
from xlcalc.inputs.spec import Input
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.edit_checks import edits_sheet
from xlcalc.templating.input_sheets import number_format
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area
from xlcalc.workbook.filling import ENGINE
from xlcalc.workbook.noting import NOT_RUN
from xlcalc.workbook.reading import LAST_RUN

_RUN_AGAIN = "Run the appraisal (the Run appraisal button, or xlcalc appraise)."


class Check(NamedTuple):
    label: str
    holds: str  # a formula that is TRUE when all is well
    #: A failure means that the inputs make no sense, so no verdict is given.
    of_inputs: bool = False


def agreement(first: str, second: str, scale: str | None = None) -> str:
    return f"ABS({first}-({second}))<=check_tolerance*MAX(1,ABS({scale or first}))"


def state_of(holds: str) -> str:
    """Return a formula that reads OK or FAILS. An error fails."""
    return f'IFERROR(IF({holds},"OK","FAILS"),"FAILS")'


def colour_states(page: Page, states: Area) -> None:
    for word, look in (("OK", style.GOOD), ("FAILS", style.BAD)):
        page.highlight(states, f'{states.cells[0].address}="{word}"', look)


def colour_overall_state(page: Page, area: Area) -> None:
    page.highlight(area, "NOT(checks_pass)", style.BAD)


def _filled(spec: Input) -> str:
    """Return a formula that counts the cells that show something. A month's may be a look-up that found nothing."""
    return f'SUMPRODUCT(--({spec.name}<>""))' if spec.shape == "monthly" else f"COUNTA({spec.name})"


def _faults(spec: Input) -> str:
    """Return a formula that counts an input's cells that are not allowed."""
    name, low, high = spec.name, f"{spec.low:.15g}", f"{spec.high:.15g}".upper()
    if spec.shape != "single":
        if not spec.numeric:
            known = "".join(f'-COUNTIF({name},"{option}")' for option in spec.options())
            return f"COUNTA({name}){known}" if known else "0"
        under, over = "<=" if spec.above else "<", ">=" if spec.below else ">"
        return f'COUNTIF({name},"{under}"&{low})+COUNTIF({name},"{over}"&{high})+{_filled(spec)}-COUNT({name})'
    if spec.numeric:
        tests = [
            f"ISNUMBER({name})",
            f"{name}>{'' if spec.above else '='}{low}",
            f"{name}<{'' if spec.below else '='}{high}",
        ]
        sound = f"AND({','.join(tests + [f'{name}=INT({name})'] * (spec.kind == 'whole'))})"
    elif spec.any_name_with:  # what must go with a name that is not listed is asked for in its own row
        sound = "TRUE"
    else:
        sound = {"text": "TRUE", "flag": f'OR({name}="yes",{name}="no")'}.get(
            spec.kind, f"COUNTIF(list_{name},{name})>0"
        )
    return f'IF({name}="",0,IF({sound},0,1))'


def _missing(spec: Input) -> str | None:
    """Return a formula that is true while an input that must be filled in is empty."""
    if spec.needed is None and (spec.may_be_blank or spec.default == 0 or spec.shape == "column"):
        return None
    empty = f'{spec.name}=""' if spec.shape == "single" else f"{_filled(spec)}=0"
    when = spec.needed or spec.applies
    return f"AND({empty},{when.formula})" if when else empty


def _headings(page: Page, labels: Sequence[str]) -> None:
    page.headings(labels, [label == labels[0] for label in labels])
    page.row += 1


def _last_run_sheet(builder: Builder, stale_when: Mapping[str, str]) -> Page:
    page = builder.page("Last run", (28, 26, 12, 12, 11, 11, 11, 36, 60, 40), one_page=False)
    page.top(
        "Inputs at the last run", "Written by xlcalc. Monthly and table inputs are kept in hidden columns beside them."
    )
    _headings(page, ("Input", "Value", "Low", "High", "Changed since", "Needs a new run", "Not allowed", "Label",
                     "Still to fill in, so far", "Allowed"))  # fmt: skip
    schema, so_far = builder.method.schema, '""'
    page.sheet.freeze_panes, first = page.sheet.cell(page.row, 2), page.row
    for name, spec in schema.declared.items():
        page.put(1, name, "line")
        if spec.shape == "single":
            ends = (name, f"{name}_low", f"{name}_high") if spec.uncertain else (name,)
            tests = []
            for column, each in enumerate(ends, 2):
                page.put(column, None, "simulated", number_format(spec), align="right" if spec.numeric else "fill")
                tests.append(f'IF({each}&""={page.here(column).address}&"",0,1)')
        else:
            tests = [f'SUMPRODUCT(--({name}&""<>last_{name}&""))']
        page.put(5, f"=IFERROR({'+'.join(tests)},1)" if not spec.caption else 0, "line", "0")
        stale = f"IF({stale_when[name]},{tests[0]},0)" if name in stale_when else tests[0]
        page.put(6, f"=IFERROR({stale},1)" if spec.simulated or name in stale_when else 0, "line", "0")
        faults, missing = f"MIN({_faults(spec)},1)", _missing(spec)
        page.put(7, f"=IFERROR(IF({missing},1,{faults}),1)" if missing else f"=IFERROR({faults},1)", "line", "0")
        label = page.put(8, schema.label_of(name), "line").cells[0].address
        page.put(10, f"Allowed: {spec.allowed()}." if spec.numeric else "Pick one from its list.", "line")
        if missing:
            page.put(9, f'={so_far}&IFERROR(IF({missing},"; "&{label},""),"")', "line")
            so_far = page.here(9).address
        page.row += 1
    rows = Area(page.name, first, 1, page.row - 1, 1)
    builder.define(LAST_RUN, rows._replace(right=4))
    for column, name in ((1, "names"), (5, "changed"), (6, "stale"), (7, "faults"), (8, "labels"), (10, "allowed")):
        builder.define(f"last_run_{name}", rows._replace(left=column, right=column))
    builder.sentence("still_to_fill", "Still to fill in", f"MID('{page.name}'!{so_far},3,2000)")
    page.hide()
    return page


def _examples_sheet(builder: Builder) -> None:
    """Draw each price's example, and gather the names of those that still bear on the result."""
    page = builder.page("Examples", (28, 16, 16, 12, 90, 90), one_page=False)
    page.top(
        "Example figures", "A price is an example while it equals the figure here. A table's are in its hidden columns."
    )
    _headings(page, ("Input", "Example", "Bearing on the result", "Lines", "Named so far", "By their labels"))
    schema, names, labels = builder.method.schema, '""', '""'
    for spec in schema.priced:
        page.put(1, spec.name, "line")
        name, count, lines_named = (page.here(column).address for column in (1, 3, 4))
        if spec.shape == "single":
            page.put(2, None, "simulated", number_format(spec), name=f"example_{spec.name}")
        lines = f'({spec.name}_source="{EXAMPLE}")*{spec.rows_that_apply.formula if spec.rows_that_apply else 1}'
        bearing = lines if spec.shape == "single" else f"SUMPRODUCT({lines})"
        page.put(3, f"=IF({spec.applies.formula},{bearing},0)" if spec.applies else f"={bearing}", "line", "0")
        if spec.shape != "single":
            page.put(4, f'=" ("&{count}&IF({count}=1," line)"," lines)")', "line")
        page.put(5, f'={names}&IF({count}=0,"",", "&{name}&{lines_named})', "line")
        page.put(6, f'={labels}&IF({count}=0,"","; {schema.label_of(spec.name)}"&{lines_named})', "line")
        names, labels = page.here(5).address, page.here(6).address
        page.row += 1
    page.put(1, "All of them", "total", span=4)
    page.put(5, f'=IF({names}="","none",MID({names},3,2000))', "total", name="example_inputs")
    page.put(6, f"=MID({labels},3,2000)", "total", name="example_labels")
    page.hide()


def _state_lines(page: Page) -> None:
    first_of = 'IF(SUM(last_run_{0})=0,"",INDEX(last_run_labels,MATCH({1},last_run_{0},0)))'
    for label, name, column in (
        ("Inputs that are out of range, empty or not numbers", "inputs_not_allowed", "faults"),
        ("Changes since the last run", "input_changes", "changed"),
        ("Of these, changes that need a new simulation", "simulation_changes", "stale"),
    ):
        page.put(1, label, "line")
        page.put(2, f"=SUM(last_run_{column})", "line", "0", name=name)
        page.put(
            3, "=" + first_of.format(column, f"MAX(last_run_{column})"), "note", name=f"{name}_first", align="left"
        )
        page.row += 1
    page.line("Checks that fail", 'COUNTIF(check_states,"FAILS")+COUNTIF(engine_states,"FAILS")', "checks_failed")
    page.line("Relative difference allowed", "0.000001", "check_tolerance", "", "0.0000%")


def _engine_lines(page: Page) -> None:
    page.heading("The formulas against xlcalc's own engine")
    _headings(page, ("Result", "Engine, last run", "Formula, now", "State"))
    first = page.row
    for output in (each for each in page.canvas.method.outputs if each.live and each is not EXAMPLE_INPUTS):
        engine, sheet = page.here(2).address, page.here(3).address
        page.put(1, output.name, "line", align="left")
        page.put(2, None, "simulated", output.number_format, align="right")
        page.put(3, f"={output.name}", "line", output.number_format, align="right")
        agree = f"IF(AND(ISNUMBER({engine}),ISNUMBER({sheet})),{agreement(engine, sheet)},{engine}={sheet})"
        page.put(4, f'=IF(input_changes>0,"inputs changed",{state_of(agree)})', "line", align="right")
        page.row += 1
    page.canvas.define(ENGINE, Area(page.name, first, 1, page.row - 1, 2))
    page.canvas.define("engine_states", Area(page.name, first, 4, page.row - 1, 4))


def _banners(page: Page, at_odds: str) -> None:
    page.heading("Banners, which the other sheets show when they apply")
    banners = {
        "inputs_at_odds": at_odds,
        "run_banner": f'IF(OR(edit_found<>"",inputs_not_allowed>0,inputs_at_odds<>""),check_state,'
        f'IF(simulation_changes>0,check_state&" {_RUN_AGAIN}",""))',
        "study_banner": f'IF(run_notes="{NOT_RUN}","Only a run fills this page. {_RUN_AGAIN}",'
        f'IF(input_changes>0,"Out of date: “"&input_changes_first&"” has changed. {_RUN_AGAIN}",""))',
    }
    for name, formula in banners.items():
        page.paragraph(f"={formula}", lines=1, name=name)


def checks_sheet(builder: Builder, checks: Sequence[Check], stale_when: Mapping[str, str] | None = None) -> None:
    """`stale_when` gives, for inputs that the simulation reads only at times, the formula that says when."""
    record = _last_run_sheet(builder, stale_when or {})
    _examples_sheet(builder)
    edits_sheet(builder)
    page = builder.page("Checks", (58, 19, 19, 15)).top(
        "Checks", "These test the sums as they stand now, not whether the project is sound."
    )
    stale = '"Out of date: “"&simulation_changes_first&"” has changed since the last run."'
    is_simulated = any(spec.simulated for spec in builder.method.schema.declared.values())
    not_run = f'"{NOT_RUN}"' if is_simulated else "state_checks"
    states = {
        "edits": 'IF(edit_found<>"",edit_found,state_faults)',
        "faults": 'IF(still_to_fill<>"","Some inputs are still to be filled in.",state_allowed)',
        "allowed": 'IF(inputs_not_allowed>0,"The value of “"&inputs_not_allowed_first&"” is not allowed. "&'
        "INDEX(last_run_allowed,MATCH(1,last_run_faults,0)),state_odds)",
        "odds": 'IF(inputs_at_odds<>"",inputs_at_odds,state_stale)',
        "stale": f'IF(run_notes="{NOT_RUN}",{not_run},IF(simulation_changes>0,{stale},state_checks))',
        "checks": 'IF(checks_failed>0,checks_failed&" check(s) fail. See Checks.","All checks pass.")',
    }
    for key, formula in states.items():
        builder.sentence(f"state_{key}", f"Overall state, from {key} on", formula)
    builder.sentence("checks_pass", "Nothing is amiss", 'check_state="All checks pass."')
    brief = 'IF(AND(still_to_fill<>"",edit_found=""),"fill in the yellow cells first.","see the line above.")'
    builder.sentence("state_in_brief", "What stands in the way of a verdict", brief)
    colour_overall_state(page, page.paragraph("=state_edits", "strong", lines=1.3, name="check_state"))
    page.heading("Inputs")
    _state_lines(page)
    page.heading("Balances and consistency")
    first, of_inputs = page.row, sum(check.of_inputs for check in checks)
    for check in sorted(checks, key=lambda each: each.of_inputs):
        page.put(1, check.label, "line", span=3)
        page.put(4, f"={state_of(check.holds)}", "line", align="right")
        page.row += 1
    states_area = builder.define("check_states", Area(page.name, first, 4, page.row - 1, 4))
    at_odds = '""'
    if of_inputs:
        failing = states_area._replace(top=page.row - of_inputs)
        which = f'INDEX({failing._replace(left=1, right=1).reference},MATCH("FAILS",{failing.reference},0))'
        at_odds = f'IFERROR("The inputs do not fit together. This should hold: "&{which}&".","")'
    page.print_to_here()
    _engine_lines(page)
    colour_states(page, Area(page.name, first, 4, page.row - 1, 4))
    _banners(record, at_odds)
    page.row += 1
    page.paragraph(
        "Hidden sheets hold the inputs at the last run, the verdict's parts, the drop-downs and some charts' points."
    )
