"""The closed-form functions as named LAMBDAs, for Excel 365 on a Mac and on the web, where xlwings has no UDFs."""

import re

from openpyxl.workbook.defined_name import DefinedName

from xlcalc.excel.examples import draw_examples, example_of
from xlcalc.functions import REGISTRY
from xlcalc.functions.registry import Argument, Function
from xlcalc.templating.builder import Builder
from xlcalc.workbook.package import Package
from xlcalc.workbook.recalculate import SELF_TEST

_NEWER = re.compile(r"\b(LAMBDA|LET|ISOMITTED|SEQUENCE|TOCOL|SCAN)\(")
_VARIABLE = re.compile(r"\b[a-z][a-z_]*\b")


def _cleaned(argument: Argument) -> str:
    """Return the formula for an argument as a number. A blank takes the default, or 0 where Python's is None."""
    name = argument.spec.name
    if argument.required:
        return f'IF({name}="", #VALUE!, {name}+0)'
    default = f"{argument.spec.default or 0:.15g}"
    return f'IF(ISOMITTED({name}), {default}, IF({name}="", {default}, {name}+0))'


def _out_of_range(argument: Argument) -> str:
    spec, value = argument.spec, f"{argument.spec.name}_"
    high = min(spec.high, 1) if spec.kind == "fraction" else spec.high
    tests = []
    if spec.low > -1e15:
        tests.append(f"({value}{'<=' if spec.above else '<'}{spec.low:g})")
    if high < 1e15:
        tests.append(f"({value}{'>=' if spec.below else '>'}{high:g})")
    test = "+".join(tests) or "0"
    return test if argument.required or spec.default is not None else f"({value}<>0)*({test})"


def lambda_formula(function: Function) -> str:
    """Return a function's LAMBDA as a file stores it, with the same checks on its arguments as in Python."""
    singles = [each for each in function.arguments if each.mode == "each"]
    names = {each.spec.name for each in singles}
    body = _VARIABLE.sub(lambda found: f"{found[0]}_" if found[0] in names else found[0], function.formula or "")
    for name in (each.spec.name for each in function.arguments if each.mode == "series"):
        body = f"IF((ROWS({name})>1)*(COLUMNS({name})>1), #VALUE!, {body})"
    cleaned = ", ".join(f"{each.spec.name}_, {_cleaned(each)}" for each in singles)
    checked = f"LET({cleaned}, IF({'+'.join(map(_out_of_range, singles))}>0, #NUM!, {body}))"
    parameters = "".join(
        f"{'_xlpm' if each.required else '_xlop'}.{each.spec.name},"
        for each in function.arguments
        if each.mode != "whole"
    )
    return _NEWER.sub(
        r"_xlfn.\1(", f"LAMBDA({parameters}" + _VARIABLE.sub(r"_xlpm.\g<0>", checked).replace(" ", "") + ")"
    )


def build_lambda_workbook() -> Package:
    functions = [function for function in REGISTRY.values() if function.formula]
    builder = Builder("xlcalc functions for Excel 365")
    for function in functions:
        name = DefinedName(function.name, comment=function.summary, attr_text=lambda_formula(function))
        builder.workbook.defined_names[function.name] = name
    page = builder.page(SELF_TEST, (52, 15, 15, 8, 90), landscape=True)
    page.top(
        "xlcalc's functions for Excel 365",
        "Named LAMBDAs: no macros and no Python. They work on Windows, Mac and the web.",
    )
    page.paragraph(
        "Use them on any sheet that you add here. To have them in another workbook, copy this sheet into it. NPV in a "
        "cell is Excel's own, so xlcalc's is LCC_NPV. #NUM! means a number out of range, such as a rate of 8 for 8%; "
        "#N/A means no answer, such as never paying back. Older versions of Excel show #NAME? once they calculate.",
        "text",
    )
    draw_examples(page, list(map(example_of, functions)), "example")
    # No values are stored: the results are a test of the reader's own Excel, and must not pass before it has run.
    return Package(builder.to_bytes(), "lambdas")
