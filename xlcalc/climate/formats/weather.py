"""Reading a weather file of any supported kind, told apart by its content."""

import csv
import io
import json
import re
import warnings
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from xlcalc import files
from xlcalc.climate.formats import fao_files, hourly_files, power_file, pvgis_files, typed_table
from xlcalc.climate.places.position import position_name
from xlcalc.errors import InputError, XlcalcError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.tables import Grids, decode, read_grids, text_grids

# Each kind's first lines, and its reader. NASA POWER's is apart, as it needs a position.
_POWER = "NASA POWER"
_KINDS: dict[str, tuple[str, Callable[[str, str], Values]]] = {
    _POWER: (r"^-BEGIN HEADER-", power_file.read_csv),
    "EPW": (r"^LOCATION,(.*,){8}-?\d.*\n(?=\D)", hourly_files.read_epw),
    "TMY3": (r"^\d+,(.*,){5}.*\nDate \(MM/DD/YYYY\),Time", hourly_files.read_tmy3),
    "TMY2": (r'^"? ?\d{5} .*\d +[NS] +\d+ +\d+ +[EW] +\d+ +\d+ +-?\d+"?$', hourly_files.read_tmy2),
    "SAM": (r"^(?=.*\blat(itude)?\b)(?=.*\bl(on|ng)).*\n.*\nyear,month,day,hour\b[^(\[\n]*\n\d", hourly_files.read_sam),
    "PVGIS": (r"^Latitude \(decimal degrees\):", pvgis_files.read_csv),
    "CLIMWAT": (fao_files.CLIMWAT_START, fao_files.read_climwat),
    "CROPWAT": (fao_files.CROPWAT_START, fao_files.read_cropwat),
}


def _as_published(grids: Grids) -> str:
    """Undo what a spreadsheet does to a download: other delimiters, decimal commas, padding and blank rows."""

    def breadth(candidate: tuple[list[list[object]], str]) -> tuple[bool, bool]:
        grid, delimiter = candidate
        return 2 * sum(len(row) > 2 for row in grid) > sum(map(bool, grid)), delimiter != ","

    grid, delimiter = max(grids, key=breadth)
    rows = (["" if cell is None else str(cell) for cell in row] for row in grid if row)
    if delimiter != ",":
        rows = ([re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", cell) for cell in row] for row in rows)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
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


def _from_json(content: str, label: str) -> Values:
    reply = json.loads(content)
    if "properties" in reply:
        return power_file.read_json(reply, label)
    if "outputs" in reply:
        return pvgis_files.read_json(reply, label)
    step = next((step for step in ("hourly", "daily") if step in reply), None)
    if step is None:
        raise InputError(f"{label}: this JSON file is not one of NASA POWER, PVGIS or Open-Meteo.")
    units, series = reply.get(f"{step}_units", {}), reply[step]
    grid = [[name, reply[name]] for name in ("latitude", "longitude", "elevation") if name in reply]
    grid += [[f"{name} ({units[name]})" if name in units else name for name in series]]
    return typed_table.read([([*grid, *map(list, zip(*series.values(), strict=True))], "")], label)


def _from_grids(grids: Grids, label: str) -> Values:
    """Open-Meteo puts its daily table beneath its hourly one. Only the first is read."""
    cut: Grids = []
    for grid, delimiter in grids:
        starts = [at for at, row in enumerate(grid) if row[:1] == ["time"]]
        ends = [at for at in starts[1:] if grid[at] != grid[starts[0]]]
        cut.append((grid[: ends[0]] if ends else grid, delimiter))
    return typed_table.read(cut, label)


def parse_weather(data: bytes, label: str, near: power_file.Position = None) -> Values:
    """Return what a file says of the climate. A quantity or a month that it lacks is absent or None.

    `reading` says which column was taken for what, and `unused` names the others.
    """
    kind = "JSON"
    try:
        with warnings.catch_warnings(action="ignore"):  # pandas' about mixed columns, which are dealt with here
            text = "" if files.is_workbook(data) else decode(data, label)
            if text.lstrip().startswith("{"):
                return _from_json(text, label)
            grids = text_grids(text, label) if text else read_grids(data, label)
            content = _as_published(grids)
            for kind, (signature, reader) in _KINDS.items():
                source = text if kind in ("TMY2", "CROPWAT") and text else content
                if start := re.search(signature, source[:8000], re.IGNORECASE | re.MULTILINE):
                    source = source[start.start() :]
                    return power_file.read_csv(source, label, near) if kind == _POWER else reader(source, label)
            kind = "table"
            spaced = text and not any(2 * sum(len(row) > 2 for row in grid) > sum(map(bool, grid)) for grid, _ in grids)
            return _from_grids(grids + (_lined_up(text) if spaced else []), label)
    except XlcalcError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, StopIteration):
        what = "a table of weather" if kind == "table" else f"a weather file ({kind})"
        raise InputError(
            f"{label}: it looks like {what}, but is damaged or cut short: a column, a date or its position cannot be "
            "read. Download or save it again."
        ) from None


@lru_cache(maxsize=16)  # a batch often names one file in every row
def _parsed(data: bytes, label: str, near: power_file.Position) -> Values:
    return parse_weather(data, label, near)


def read_weather(path: files.PathLike, near: power_file.Position = None) -> Values:
    """Return what a weather file says of the climate. `near` picks the point in a regional file."""
    climate = _parsed(files.read_bytes(path), Path(path).name, near)
    return climate | {
        "site": climate.get("site") or position_name(climate) or Path(path).stem,
        "climate_source": f"{climate['climate_source']} (file {Path(path).name})",
    }
