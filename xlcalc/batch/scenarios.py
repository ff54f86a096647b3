"""The scenarios of a batch: rows of a table or a DataFrame, or a folder of workbooks."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING

from xlcalc import files
from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.core.request import source_name
from xlcalc.arrays import frame_rows
from xlcalc.errors import InputError, UnknownNameError
from xlcalc.inputs import units
from xlcalc.inputs.currency import is_currency
from xlcalc.inputs.schema import Given
from xlcalc.inputs.spec import Input
from xlcalc.inputs.tables import Table, find_table, read_grids, split_unit
from xlcalc.inputs.text import is_blank, match_key
from xlcalc.workbook.book import column_letters

if TYPE_CHECKING:
    import pandas as pd

_RESERVED = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_IGNORED = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
_TOTALS = ("total", "totals", "grandtotal", "sum", "average", "mean")
_LONGEST_NAME = 150  # bytes, which leaves room for the folder within Windows' 260 characters


@dataclass(frozen=True)
class Scenario:
    name: str
    place: str
    changes: Mapping[str, Given] = field(default_factory=dict)
    workbook: Path | None = None
    #: Why it cannot be run at all.
    fault: str | None = None


def _name_fault(name: str) -> str | None:
    if not name:
        return "it is empty."
    if match_key(name) in ("", "total", "totals"):
        return f"'{name}' does not look like a scenario. Delete the row, or give it another name."
    if illegal := re.search(r'[<>:"/\\|?*\x00-\x1f]', name):
        return f"{name!r} cannot name a file, as it contains {illegal[0]!r}."
    if _RESERVED.fullmatch(name) or name.endswith(".") or name.startswith((".", "~$")):
        return f"'{name}' cannot name a file on Windows."
    if len(name.encode("utf-8", "replace")) > _LONGEST_NAME:
        return f"it is too long for a file's name. The limit is {_LONGEST_NAME} letters."
    return "'summary' is the name of the batch's own summary." if name.casefold() == "summary" else None


def with_safe_names(scenarios: Iterator[Scenario]) -> list[Scenario]:
    """Mark each scenario whose name cannot be a file's, or is an earlier one's on a disk that ignores case."""
    taken: dict[str, Scenario] = {}
    checked = []
    for scenario in scenarios:
        fault = _name_fault(scenario.name)
        first = taken.setdefault(unicodedata.normalize("NFC", scenario.name).casefold(), scenario)
        if fault is None and first is not scenario:
            fault = f"'{scenario.name}' would overwrite '{first.name}' ({first.place}). Give it another name."
        checked.append(replace(scenario, fault=f"{scenario.place} (name): {fault}") if fault else scenario)
    return checked


def _heading_unit(stated: str, spec: Input) -> str:
    """Return the unit that a heading adds to each value beneath it, or refuse one that means nothing for that input."""

    def bare(unit: str) -> str:
        return match_key(re.sub(r"\b(per|an?)\b|¤|deg(rees?)?", "", unit).replace("yr", "year"))

    words = units.unit_words(stated)
    measures = words[spec.is_money and (not words[0] or is_currency(words[0])) :]
    convertible = all(map(units.measure_of, measures)) or (spec.unit == "°C" and match_key(stated) in ("f", "degf"))
    if not stated or stated == "%" or match_key(stated) == "fraction":
        return ""
    if not spec.is_money and bare(stated) == bare(spec.unit):
        return ""
    if spec.numeric and (spec.kind != "fraction" and spec.unit and convertible):
        return stated
    if "{" in spec.unit and not spec.unit_chosen_by:  # the user's own label for a unit
        return stated
    if bare(spec.unit).startswith(bare(re.sub(r"^([A-Z]{3}|Rs|N|K[Ss]h)\b", "", stated) if spec.is_money else stated)):
        return ""
    raise InputError(f"{spec.name} is not in '{stated}'. Its unit is: {spec.unit.replace('¤', 'currency') or 'none'}.")


def _meaning(heading: str, method: Method) -> tuple[str, str] | None:
    """Return the name that a heading gives its column and the unit that it adds, or None for a column of notes."""
    name, unit = split_unit(heading)
    if match_key(name) in _IGNORED or heading.startswith("#"):
        return None
    if match_key(name) == "name" or source_name(name):
        return source_name(name) or "name", ""
    found, row = method.schema.resolve(name)
    return found if row is None else f"{found}[{row}]", _heading_unit(unit, method.schema.inputs[found])


def _with_units_row(table: Table) -> Table:
    """Move a row of units from under the header into its headings."""
    cells = table.rows[0][1] if table.rows else []
    # A heading that is merged over both rows is no unit.
    words = [str(cell).strip("()[] ") if not is_blank(cell) and cell not in table.header else "" for cell in cells]
    named = dict(zip(map(match_key, table.header), words, strict=False))

    def is_unit(word: str) -> bool:
        return word in ("", "-", "–") or not re.search(r"(?<![A-Za-z^])\d", word)

    if match_key(named.get("name", "")) not in ("", "unit", "units") or not any(words) or not all(map(is_unit, words)):
        return table
    if named.get("site") not in (None, "", "-", "–") and not match_key(named.get("name", "")):
        return table  # a scenario that lacks its name
    header = [
        heading if match_key(heading) in ("name", "site") or word in (None, "", "-", "–") else f"{heading} ({word})"
        for heading, word in zip_longest(table.header, words[: len(table.header)])
    ]
    return replace(table, header=header, rows=table.rows[1:])


def _is_total(table: Table, position: int, name_column: int) -> bool:
    """The last rows may sum or average those above."""
    labels = [
        match_key(cells[name_column] or "") if name_column < len(cells) else "" for _, cells in table.rows[position:]
    ]
    return position > 0 and all(label in _TOTALS for label in labels)


def _columns(table: Table, method: Method) -> dict[str, tuple[int, str]]:
    """Return each column's place and added unit, by its name."""
    columns: dict[str, tuple[int, str]] = {}
    problems = []
    for position, heading in enumerate(table.header):
        try:
            if not heading and any(not is_blank(table.given(*row, position).value) for row in table.rows):
                raise InputError("it has values but no heading.")
            meaning = _meaning(heading, method) if heading else None
            if meaning and columns.setdefault(meaning[0], (position, meaning[1]))[0] != position:
                raise InputError(f"{meaning[0]} is given twice.")
        except InputError as error:
            is_unknown = isinstance(error, UnknownNameError)
            hint = " To have a column ignored, start its heading with #." if is_unknown else ""
            problems.append(f"{table.label} column {column_letters(position + 1)}: {error}{hint}")
    if "name" not in columns:
        problems.append(f"{table.label}: there is no column 'name', which names each scenario and its workbook.")
    elif not table.rows:
        problems.append(f"{table.label}: there are no scenarios under the header.")
    if problems:
        raise InputError(*problems)
    return columns


def _rows(table: Table, method: Method, folder: Path) -> Iterator[Scenario]:
    table = _with_units_row(table)
    columns = _columns(table, method)
    for place, (number, cells) in enumerate(table.rows):
        if place >= len(table.rows) - len(_TOTALS) and _is_total(table, place, columns["name"][0]):
            return
        changes = {name: replace(table.given(number, cells, at), unit=unit) for name, (at, unit) in columns.items()}
        label = changes.pop("name")
        changes = {name: given for name, given in changes.items() if not is_blank(given.value)}
        if "weather" in changes:
            changes["weather"] = replace(changes["weather"], value=str(folder / str(changes["weather"].value)))
        name = (
            "" if label.value is None else f"{label.value:.15g}" if isinstance(label.value, float) else str(label.value)
        )
        too_long = f"{table.label} row {number}: it has more cells than the header. Is a comma in a value not quoted?"
        yield Scenario(name.strip(), label.place, changes, fault=too_long if len(cells) > len(table.header) else None)


def from_file(path: Path, method: Method) -> Iterator[Scenario]:
    """Read a table. A weather file that it names is looked for beside it."""

    def knows(heading: str) -> bool:
        try:
            return _meaning(heading, method) is not None
        except InputError:
            return False

    grids = read_grids(files.read_bytes(path), path.name)
    return _rows(find_table(grids, path.name, knows, "a column 'name', and one for each input"), method, path.parent)


def from_frame(frame: "pd.DataFrame", method: Method) -> Iterator[Scenario]:
    """Read a DataFrame, whose rows are counted from 1. The names may be its index."""
    if match_key(frame.index.name) == "name":
        frame = frame.reset_index()
    cells = frame_rows(frame)
    return _rows(Table("table", [str(each) for each in frame], list(enumerate(cells, 1)), []), method, Path())


def from_folder(folder: Path) -> Iterator[Scenario]:
    paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".xlsx", ".xlsm"))
    paths = [path for path in paths if not path.name.startswith(("~$", "."))]
    if (folder / "summary.csv").exists():  # the output of an earlier batch
        paths = [path for path in paths if path.name != "summary.xlsx"]
    if not paths:
        raise InputError(f"{folder}: there are no workbooks in this folder.")
    return (Scenario(path.stem, path.name, workbook=path) for path in paths)
