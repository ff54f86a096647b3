"""EPW and TMY2 files, and the statistics that EnergyPlus prints of an EPW file."""

import csv
import re

from xlcalc.arrays import MONTHS
from xlcalc.climate.formats.unpacked import Unpacked
from xlcalc.climate.tables.stamps import real

_WHEN = ("year", "month", "day", "hour")
_EPW = {6: "Dry bulb temperature (°C)", 8: "Relative humidity (%)", 13: "Global horizontal radiation (W/m²)",
        21: "Wind speed (m/s)"}  # fmt: skip
#: Each field's first column and the one after its last, in a line without its leading space.
_TMY2 = {
    "year": (0, 2), "month": (2, 4), "day": (4, 6), "hour": (6, 8), "Global horizontal radiation (W/m²)": (16, 20),
    "Dry bulb temperature (0.1 °C)": (66, 70), "Relative humidity (%)": (78, 81), "Wind speed (0.1 m/s)": (94, 97),
}  # fmt: skip
#: Each heading's section and row.
_STATISTICS = {
    "Global radiation (Wh/m²/day)": ("Solar Radiation", "Global Avg"),
    "Dry bulb temperature (°C)": ("Dry Bulb temperatures", "Daily Avg"),
    "Daily temperature range (K)": ("Dry Bulb temperatures", "Daily ?Range"),
    "Relative humidity (%)": ("Relative Humidity", "Daily Avg"),
    "Wind speed (m/s)": ("Wind Speed", "Daily Avg"),
}


def _basis(origin: str) -> str:
    return "estimated" if re.search("ERA|TMY|IWEC|SWERA|PVGIS|SARAH", origin, re.IGNORECASE) else "of unstated origin"


def epw(content: str) -> Unpacked:
    first, *lines = content.split("\n")
    _, *name, _, _, origin, _, latitude, longitude, zone, elevation = next(
        csv.reader([first])
    )  # a name may hold commas
    records = csv.reader(line for line in lines if re.match(r"\d{1,4},", line))
    rows = [[cells[at] for at in (*range(len(_WHEN)), *_EPW)] for cells in records if len(cells) > max(_EPW)]
    # A typical February may be labelled with a year that had no leap day.
    rows = [row for row in rows if row[1:3] != ["2", "29"] or real(int(row[0]), 2, 29)]
    about = {"site": ", ".join(name), "latitude": latitude, "longitude": longitude}
    about |= {"elevation": elevation, "zone": zone, "climate_source": f"EPW, {origin}", "climate_basis": _basis(origin)}
    return Unpacked([*_WHEN, *_EPW.values()], rows, about)


def tmy2(content: str) -> Unpacked:
    first, *lines = (line.strip('" \t') for line in content.strip().split("\n"))
    _, *name, _, zone, north, latitude, minutes, east, longitude, more, elevation = first.split()
    about = {"site": " ".join(name), "zone": zone, "elevation": elevation}
    about |= {"latitude": f"{latitude} {minutes} {north}", "longitude": f"{longitude} {more} {east}"}
    return Unpacked(list(_TMY2), [[line[start:end].strip() for start, end in _TMY2.values()] for line in lines], about)


def stat(content: str) -> Unpacked:
    sections = re.split(r"Monthly Statistics for ", content)
    columns = {}
    for heading, (title, row) in _STATISTICS.items():
        section = next((each for each in sections if each.startswith(title)), "")
        if found := re.search(rf"^\W*{row}(.*)$", section, re.MULTILINE):
            columns[heading] = re.findall(r"-?\d+\.?\d*", found[1])

    def stated(pattern: str) -> str:
        found = re.search(pattern, content)
        return found[1].strip(' ,"') if found else ""

    origin = stated(r"Data Source -- (.*)")
    about = {
        "site": stated(r"Location -- (.*?)(?: - |$|\n)"),
        "latitude": stated(r"\{([NS] [^}]*)\}"),
        "longitude": stated(r"\{([EW] [^}]*)\}"),
        "elevation": stated(r"Elevation --\s*(-?\d+)"),
        "climate_source": f"EnergyPlus statistics, {origin}",
        "climate_basis": _basis(origin),
    }
    return Unpacked(["month", *columns], list(map(list, zip(MONTHS, *columns.values(), strict=True))), about)
