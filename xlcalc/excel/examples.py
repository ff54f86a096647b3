"""Each function's example beside the value that Python gives: the self-test sheet, and the LAMBDA workbook's."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.excel.vba_source import WHY
from xlcalc.functions import REGISTRY
from xlcalc.functions.registry import Function
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import colour_states, state_of
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area
from xlcalc.workbook.recalculate import SELF_TEST


class Example(NamedTuple):
    formula: str
    expected: float | str
    note: str


def example_of(function: Function) -> Example:
    """Return a function's example. One cell stands for a result that spills."""
    formula, result = function.example_formula, function.call(*function.example)
    if hasattr(result, "columns"):
        formula, result = f"INDEX({formula}, 2, {len(result.columns)})", result.iloc[0, -1]
    elif isinstance(result, list):
        formula, result = f"MAX({formula})", max(result)
    return Example(formula, float(result), f"{function.signature}\n{function.summary}")


def draw_examples(page: Page, examples: Sequence[Example], name: str) -> None:
    """Draw the examples under one line that says whether all are right."""
    count = len(examples)
    passed = f'COUNTIF({name}_states,"OK")'
    if count == 1:
        right, wrong = '"It is right."', '"It is not right."'
    else:
        right, wrong = f'"All {count} are right."', f'{count}-{passed}&" of {count} are not right."'
    state = page.paragraph(f"=IF({passed}={count},{right},{wrong})", "strong", lines=1.3, name=f"{name}_state")
    page.highlight(state, f"{passed}={count}", style.GOOD)
    page.highlight(state, f"{passed}<{count}", style.BAD)
    page.row += 1
    page.headings(("Formula", "Result", "Expected", "State", "What it does"), (True, False, False, False, True))
    first = page.row = page.row + 1
    for formula, expected, note in examples:
        result, wanted = page.here(2).address, page.here(3).address
        agree = (
            f"{result}={wanted}" if isinstance(expected, str) else f"ABS({result}-{wanted})<=0.000000001*ABS({wanted})"
        )
        page.put(1, formula, "line", align="left", wrap=True)
        page.put(2, f"={formula}", "strong line", "#,##0.0000", align="right")
        page.put(3, expected, "line", "#,##0.0000", align="right")
        page.put(4, f"={state_of(agree)}", "line", align="right")
        page.put(5, note, "line note", align="left", wrap=True)
        page.height(sum(len(line) // int(1.15 * page.widths[4]) + 1 for line in note.split("\n")) * 0.92 + 0.3)
        page.row += 1
    states = page.canvas.define(f"{name}_states", Area(page.name, first, 4, page.row - 1, 4))
    page.canvas.define(f"{name}_results", states._replace(left=2, right=2))
    colour_states(page, states)


def draw_self_test(builder: Builder, *, functions: bool) -> None:
    """Draw the sheet that shows whether the install works. A Mac has no worksheet `functions` to try."""
    page = builder.page(SELF_TEST, (52, 15, 15, 8, 90), landscape=True, one_page=False)
    advice = "If these are not right, allow this workbook's macros. Failing that, close Excel and open Repair xlcalc."
    page.top("Self-test", advice if functions else f"{advice} Then press Run appraisal, on Summary.")
    examples = [Example("XLCALC_ADDIN()", "loaded", "Excel loaded the add-in when it started, and lets it run.")]
    if functions:
        examples += map(example_of, REGISTRY.values())
        examples += [
            Example("NPV(10%, 110)", 100.0, "NPV in a cell is still Excel's own. Type LCC_NPV for xlcalc's."),
            Example('IFERROR(PWF(20, 8, 8%), "caught")', "caught", f"Bad input is a real error. {WHY}(cell) says why."),
        ]
    draw_examples(page, examples, "self_test")
