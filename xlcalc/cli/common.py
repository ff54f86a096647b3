"""Helpers that the commands share."""

from collections.abc import Iterable, Sequence

from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given


def changes_from(settings: Sequence[str] | None, **options: object) -> dict[str, Given]:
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
