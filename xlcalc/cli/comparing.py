"""The command that compares options."""

import json
import textwrap
from pathlib import Path

import click

from xlcalc import api
from xlcalc.appraisal.core.method import Result
from xlcalc.cli import options
from xlcalc.cli.common import changes_from
from xlcalc.cli.report import print_report

_WIDTH = 100


def _named(arguments: tuple[str, ...]) -> list[tuple[str, str]]:
    """Return each option's name and file. NAME=FILE gives it a name, unless that is itself the name of a file."""
    from xlcalc.comparing import named

    split = [("", "", each) if Path(each).exists() or "=" not in each else each.partition("=") for each in arguments]
    by_file = named([file for _, _, file in split])
    return [(name.strip() or own, file) for (name, _, file), (own, _) in zip(split, by_file, strict=True)]


def _print_origins(result: Result) -> None:
    inputs = result.inputs
    for name, origin, examples, notes in zip(
        inputs["option_name"], inputs["option_origin"], inputs["option_examples"], inputs["option_notes"], strict=True
    ):
        if origin:
            words = [f"{name} is from {origin}", examples and f"Its examples: {examples}.", notes]
            print(textwrap.fill(" ".join(filter(None, words)), _WIDTH, subsequent_indent="  "))


@click.command()
@click.argument(
    "workbooks",
    nargs=-1,
    required=True,
    metavar="[NAME=]WORKBOOK...",
    help="Business or lifecycle appraisals, the first being what would happen anyway. If one is a comparison, "
    "the others are added to it. None is changed.",
)
@options.settings
@options.workbook_to_write
@options.as_json
def compare(workbooks: tuple[str, ...], settings: tuple[str, ...], output: Path | None, as_json: bool) -> None:
    """Set appraisals side by side: what each adds to the first, at market and at economic prices."""
    result = api.run_comparison(_named(workbooks), changes_from(settings), output)
    if as_json:
        print(json.dumps(dict(result), allow_nan=False))
        return
    print_report(result)
    print()
    _print_origins(result)
    print(f"Wrote {output}" if output else "Add -o FILE.xlsx to write the workbook.")
