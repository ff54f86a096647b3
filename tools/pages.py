"""The pages of the docs that follow from the code."""

import inspect
from collections.abc import Callable
from functools import partial

import xlcalc
from tools.markdown import GENERATED, table
from tools.validation import validation_page
from xlcalc.appraisal.methods import get_method, method_names
from xlcalc.excel.examples import example_of
from xlcalc.functions import REGISTRY


def _functions_page() -> str:
    sections = []
    for function in sorted(REGISTRY.values(), key=lambda each: each.name):
        example = example_of(function)
        rows = [(f"`{each.spec.name}`", each.description) for each in function.arguments]
        more = inspect.cleandoc(function.call.__doc__ or "").partition("\n\n")[2]
        sections.append(
            f"## {function.name}\n\n`{function.signature}`\n\n{function.summary} {more}".rstrip()
            + f"\n\n{table(('Argument', 'Meaning'), rows)}\n`={example.formula}` gives {example.expected:,.7g}. "
            + f"Python: `xlcalc.{function.call.__name__}`.{' Also a LAMBDA.' * bool(function.formula)}\n"
        )
    return f"""{GENERATED}# Worksheet functions

In a cell these need the [add-in](excel.md); those marked as a LAMBDA are also in `workbooks/lambdas.xlsx`. In Python
they take the same arguments, as numbers or arrays.

**NPV in a cell is always Excel's own. Type `LCC_NPV` for xlcalc's.** Rates and moisture are fractions: `8%` or `0.08`.
A bare number above 1 is refused, so give a rate above 100% as text: `"120%"`.

""" + "\n".join(sections)


def _template_page(name: str) -> str:
    method = get_method(name)
    defaults = method.schema.validate({}) | {"currency": "currency"}
    page = (
        f"{GENERATED}# `{name}`: inputs and results\n\nEach name is the same in `--set`, a batch column, JSON and the "
        "workbook's defined names. [Inputs](../inputs.md) says how values may be written. An input marked ± also takes "
        "`NAME_low` and `NAME_high`, and one marked § has a `NAME_source`.\n"
    )
    for group in method.schema.groups:
        rows = [
            (
                f"`{spec.name}`{' ±' * spec.uncertain}{' §' * spec.priced}",
                f"{spec.label.strip()}. {spec.help}".strip(),
                method.unit_text(spec.unit, defaults),
                spec.default_text(),
                "any input marked ±" if spec.name.startswith("grid_") and spec.choices else spec.allowed(),
            )
            for spec in group.inputs
        ]
        page += f"\n## {group.title}\n\n{table(('Name', 'Meaning', 'Unit', 'Default', 'Allowed'), rows)}"
    results = [
        (f"`{each.name}`", each.label, method.unit_text(each.unit, defaults), "formula" if each.live else "value")
        for each in method.outputs
    ]
    tables = [(f"`{key}`", ", ".join(columns)) for key, columns in xlcalc.appraise(template=name).tables.items()]
    page += f"\n## Results\n\n{table(('Name', 'Meaning', 'Unit', 'In the workbook'), results)}"
    return f"{page}\n## Tables in JSON and Python\n\n{table(('Table', 'Columns'), tables)}"


DOCUMENTS: dict[str, Callable[[], str]] = {
    "docs/validation.md": validation_page,
    "docs/functions.md": _functions_page,
    **{f"docs/reference/{name}.md": partial(_template_page, name) for name in method_names()},
}
