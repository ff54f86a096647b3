"""Telling a weather file's kind by its content, and bringing every kind to a table."""

import csv
import io
import json
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import resources
from itertools import pairwise

from xlcalc import files
from xlcalc.climate.formats import crop_models, fao_files, services, typical_years
from xlcalc.climate.formats.unpacked import Unpacked
from xlcalc.climate.read_as import Said, parse_words
from xlcalc.climate.tables.declared import TABLE, Format
from xlcalc.climate.tables.layout import Layout, lay_out
from xlcalc.climate.tables.reading import Recognised, records_of
from xlcalc.errors import InputError, XlcalcError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.tables import Grids, Table, decode, read_grids, text_grids

#: Each unpacker, and whether it takes the text as it is written, since its columns go by position or by spaces.
UNPACKERS: dict[str, tuple[Callable[[str], Unpacked], bool]] = {
    "epw": (typical_years.epw, False),
    "stat": (typical_years.stat, False),
    "tmy2": (typical_years.tmy2, True),
    "climwat": (fao_files.climwat, False),
    "cropwat": (fao_files.cropwat, True),
    "dssat": (crop_models.dssat, True),
    "apsim": (crop_models.apsim, True),
    "cabo": (crop_models.cabo, True),
    "pyfao56": (crop_models.pyfao56, True),
}
_FIRST_ROWS = 150
_FLAGS = re.IGNORECASE | re.MULTILINE


@cache
def formats() -> dict[str, Format]:
    declared = tomllib.loads(resources.files(__package__).joinpath("formats.toml").read_text(encoding="utf-8"))
    return {each["name"]: Format(**each) for each in declared["format"]}


def _is_wide(grid: list[list[object]]) -> bool:
    return 2 * sum(len(row) > 2 for row in grid) > sum(map(bool, grid))


def _as_published(grids: Grids, rows: int | None = None) -> str:
    """Undo what a spreadsheet does to a download: other delimiters, decimal commas, padding and blank rows."""
    grid, delimiter = max(grids, key=lambda each: (_is_wide(each[0]), each[1] != ","))
    cells = (["" if cell is None else str(cell) for cell in row] for row in grid[:rows] if row)
    if delimiter != ",":
        cells = ([re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", cell) for cell in row] for row in cells)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(cells)
    return text.getvalue()


def _lined_up(content: str) -> Grids:
    """Return text whose columns are set apart by spaces, as a printed table's are. A blank first cell is kept."""
    lines = content.replace("\N{NO-BREAK SPACE}", " ").split("\n")
    wide = [re.split(r" {2,}", line.strip()) if line.strip() else [] for line in lines]
    for above, row in pairwise(wide):
        if len(row) == len(above) - 1 > 1 and not any(re.fullmatch(r"-?[\d.,]+", cell) for cell in row):
            row.insert(0, "")
    narrow = [line.split() if len(line.split(":")) < 2 or re.search(r"\d:\d", line) else [line] for line in lines]
    return [(wide, " "), (narrow, " ")]


@contextmanager
def _damaged(label: str, kind: str) -> Iterator[None]:
    """Turn whatever a broken file makes an unpacker do into our own words."""
    try:
        yield
    except XlcalcError as error:
        error.place(label)
        raise
    except (ValueError, LookupError, TypeError, AttributeError, StopIteration, RecursionError):
        raise InputError(
            f"{label}: it looks like a weather file ({kind}), but is damaged or cut short: a column, a date or its "
            "position cannot be read. Download or save it again."
        ) from None


def _unpacked(unpacked: Unpacked, label: str, form: Format, said: Said, near: Values) -> Recognised:
    table = Table(label, unpacked.header, list(enumerate(unpacked.rows, 1)), [], ".")
    layout = Layout(table, unpacked.header, about=unpacked.about)
    return records_of(layout, form, _together(form.words, unpacked.words, said), near)


def _together(declared: str, stated: str, said: Said) -> Said:
    """The user's word counts for more than the file's, and that for more than its format's."""
    return parse_words([declared, stated, *(f"{name}={value}" for name, value in said.items())])


def from_grids(grids: Grids, label: str, form: Format, said: Said, near: Values) -> Recognised:
    said = _together(form.words, "", said)
    try:
        layout = lay_out(grids, label, form, said)
    except InputError:
        if form.header:
            with _damaged(label, form.name):
                raise LookupError from None
        raise
    for pattern, reason in form.refusals.items():
        if found := re.search(pattern, "\n".join(layout.lines), _FLAGS):
            raise InputError(f"{label}: {reason.format(*found.groups())}")
    return records_of(layout, form, said, near)


def recognise(data: bytes, label: str, said: Said, near: Values) -> Recognised:
    """Return a file's records, not yet checked. `near` is the position that the user has in mind, if any."""
    text = "" if files.is_workbook(data) else decode(data, label)
    if text.lstrip().startswith("{"):
        with _damaged(label, "JSON"):
            name, unpacked = services.unpack(json.loads(text))
        return _unpacked(unpacked, label, formats().get(name, TABLE), said, near)
    text = re.sub(r"(?<=\d)\n(?=\([-−]?[\d.,]+\))", " ", text)  # a browser copies "33.0 (91.4)" as two lines
    grids = text_grids(text, label) if text else read_grids(data, label)
    if not grids:
        raise InputError(f"{label}: it has no visible sheet.")
    start = _as_published(grids, _FIRST_ROWS)
    for form in formats().values():
        unpack, takes_text = UNPACKERS.get(form.unpack, (None, False))
        as_written = takes_text and text and not re.search(r"\d;-?\d", text[:8000])
        if not (found := re.search(form.signature, text[:20_000] if as_written else start, _FLAGS)):
            continue
        if unpack is None:
            return from_grids(grids, label, form, said, near)
        content = text if as_written else _as_published(grids)
        with _damaged(label, form.name):
            unpacked = unpack(content[found.start() :])
        return _unpacked(unpacked, label, form, said, near)
    spaced = _lined_up(text) if text and not any(_is_wide(grid) for grid, _ in grids) else []
    return from_grids(grids + spaced, label, TABLE, said, near)
