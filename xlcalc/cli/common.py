"""Options and helpers that the commands share."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from xlcalc.appraisal.methods import DEFAULT, method_names
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given

TEMPLATE_NAMES = f"{', '.join(method_names()[:-1])} or {method_names()[-1]}."

Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Change an input. May be repeated.")
]
Template = Annotated[
    str | None,
    typer.Option(metavar="NAME|FILE", help=f"{DEFAULT} (the default), {', '.join(method_names()[1:])}, or a file."),
]
Site = Annotated[
    str | None, typer.Option(help="A town, with its country if need be. With --weather, it fills the file's gaps.")
]
Weather = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A weather file, a dated series or a table of months.")
]
ReadAs = Annotated[
    list[str] | None,
    typer.Option("--read-as", metavar="WORDS", help='What the weather file means: "wind unit=km/h". May be repeated.'),
]
Fetch = Annotated[bool, typer.Option("--fetch", help="Download a town's climate from NASA POWER, and keep it.")]
Latitude = Annotated[str | None, typer.Option(metavar="DEGREES", help="With --lon: fetch NASA POWER's climate.")]
Longitude = Annotated[str | None, typer.Option(metavar="DEGREES", help="East is positive, as north is for --lat.")]


def command_group(help: str) -> typer.Typer:
    return typer.Typer(help=help, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False,
                       rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]})  # fmt: skip


def changes_from(settings: list[str] | None, **options: object) -> dict[str, Given]:
    """Return the inputs given by --set and by options such as --site. Of two for one name, the later wins."""
    if malformed := [setting for setting in settings or [] if "=" not in setting]:
        raise InputError(*(f"--set {each}: write it as NAME=VALUE, such as discount_rate=8%." for each in malformed))
    pairs = (setting.split("=", 1) for setting in settings or [])
    changes = {name.strip(): Given(value, "--set") for name, value in pairs}
    return changes | {
        name: Given(str(value), f"--{name.replace('_', '-')}") for name, value in options.items() if value is not None
    }


def print_table(rows: Iterable[Sequence[object]], align: str) -> None:
    """Print rows in columns. `align` has < or > for each."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)).rstrip())
