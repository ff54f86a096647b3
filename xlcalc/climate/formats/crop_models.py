"""The daily weather of crop models: DSSAT, APSIM, CABO (for WOFOST and PCSE) and pyfao56."""

import re
from typing import Any

from xlcalc.climate.formats.unpacked import Unpacked
from xlcalc.climate.tables.stamps import full_year

_FIGURE = r"-?(?:\d+\.?\d*|\.\d+)"
_CABO = ("Minimum temperature (°C)", "Maximum temperature (°C)", "Vapour pressure (kPa)", "Wind at 2 m (m/s)", "Rain")


def _cells(line: str) -> list[str]:
    """Split a line at its spaces, or at its commas if it has been through a spreadsheet."""
    line = line.strip().strip('"')
    return line.split(",") if "," in line and " " not in line.strip() else line.split()


def _under(header: str, line: str, pattern: str) -> dict[str, str]:
    """Return a line's fields by their headings. One may be blank or touch the next, so each goes by its end."""
    if "," in header:
        names = [name for name in header.replace("@", "").replace(" ", "").split(",") if name]
        return dict(zip(names, line.lstrip(",").split(","), strict=False))
    ends = {found[0].upper(): found.end() for found in re.finditer(r"[^@\s]+", header)}
    fields = list(re.finditer(pattern, line))
    if len(fields) >= len(ends):
        return {name: field[0] for name, field in zip(ends, fields, strict=False)}
    by_end = [min(ends, key=lambda name: abs(ends[name] - field.end())) for field in fields]
    names = by_end if len(set(by_end)) == len(by_end) and "\t" not in line else list(ends)
    return {name: field[0] for name, field in zip(names, fields, strict=False)}


def _dssat_station(fields: dict[str, str]) -> dict[str, Any]:
    def stated(*codes: str) -> str | None:
        texts = (text for code, text in fields.items() if code.upper().startswith(codes))
        return next((text for text in texts if re.fullmatch(_FIGURE, text) and float(text) not in (-99, -999)), None)

    return {"Latitude": stated("LAT"), "Longitude": stated("LON"), "Elevation": stated("ELEV"), "mast": stated("WNDHT")}


def dssat(content: str) -> Unpacked:
    """Files that were joined end to end each bring their own station and columns."""
    header, name = "", None
    station: dict[str, Any] = {}
    records = []
    for line in (line.partition("!")[0].rstrip().strip('"') for line in content.split("\n")):
        if title := re.match(r"[*$]WEATHER[^:]*:(.*)", line, re.IGNORECASE):
            name = title[1].strip(' ,"')
        elif line.lstrip(",").startswith("@"):
            header = line
        elif re.search(r"\bLAT", header, re.IGNORECASE) and re.search(r"\d", line):
            station = _dssat_station(_under(header, line, r"\S+"))
        elif "DATE" in header.upper() and re.match(r"[\s,]*\d", line):
            fields = _under(header, line, _FIGURE)
            stamp = fields.pop("DATE").strip().zfill(5)
            records.append({"DATE": f"{full_year(int(stamp[:-3]))}-{stamp[-3:]}"} | fields | station)
    codes = [code for code in dict.fromkeys(code for record in records for code in record) if code != "mast"]
    words = f"wind height={station['mast']} m" if float(station.get("mast") or 0) > 0 else ""
    return Unpacked(codes, [list(map(record.get, codes)) for record in records], {"site": name}, words)


def apsim(content: str) -> Unpacked:
    lines = [line for line in (each.partition("!")[0].strip().strip('"') for each in content.split("\n")) if line]
    pairs = (line.partition("=") for line in lines if "=" in line)
    constants = {name.strip(", ").lower(): value.partition("(")[0].strip(", ") for name, _, value in pairs}
    top = next(at for at, line in enumerate(lines) if "=" not in line and re.search(r"\bmaxt\b", line, re.IGNORECASE))
    header = [name.lower() for name in _cells(lines[top])]
    units = re.findall(r"\(([^()]*)\)", lines[top + 1])
    words = ""
    for at, unit in enumerate(units if len(units) == len(header) else ()):
        if header[at] == "date" and unit:
            words = f"dates={unit}"
        elif unit and header[at] not in ("year", "day", "site"):
            header[at] += f" ({unit})"
    header = ["day of year" if name == "day" and "month" not in header else name for name in header]
    about = {name: constants.get(name) for name in ("site", "latitude", "longitude", "elevation")}
    if about["longitude"] == "0":  # APSIM needs none, and some of its writers put that
        about["longitude"] = None
    return Unpacked(header, [_cells(line) for line in lines[top + 1 + bool(units) :]], about, words)


def cabo(content: str) -> Unpacked:
    """Positive Ångström coefficients say that the fourth column is sunshine. Station -999 marks a row of flags."""
    lines = [line for line in content.split("\n") if line.strip() and not line.lstrip('" ').startswith("*")]
    records, position, is_sunshine = [], [], False
    for cells in (re.findall(_FIGURE, line) for line in lines):
        if len(cells) == 5:
            position, is_sunshine = cells[:3], float(cells[3]) > 0
        elif len(cells) >= 9 and cells[0] != "-999":
            records.append([*position, *cells[1:9]])
    sun = "Sunshine (h/day)" if is_sunshine else "Irradiation (kJ/m²/day)"
    name = re.search(r"Station name:(.*)", content)
    header = ["Longitude", "Latitude", "Elevation", "year", "day of year", sun, *_CABO]
    return Unpacked(header, records, {"site": name[1].strip(' ,"') if name else None})


def pyfao56(content: str) -> Unpacked:
    lines = content.split("\n")
    top = next(at for at, line in enumerate(lines) if line.lstrip('" ').startswith("Year-DOY"))

    def stated(what: str) -> str | None:
        found = re.search(rf"({_FIGURE})[\s,]+(?:Weather station|Wind speed measurement) {what}", content)
        return found[1] if found else None

    height = stated("height")
    about = {"latitude": stated("latitude"), "elevation": stated("elevation")}
    rows = [_cells(line) for line in lines[top + 1 :] if line.strip()]
    return Unpacked(_cells(lines[top]), rows, about, f"wind height={height} m" if height else "")
