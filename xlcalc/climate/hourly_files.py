"""EPW, TMY3, NSRDB, SAM and PVGIS files, through pvlib's readers where it has them."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from xlcalc.arrays import MONTH_DAYS
from xlcalc.climate.averaging import average_months, average_records
from xlcalc.climate.inputs import WIND_AT_2_M
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import match_key, month_number

# Each quantity's heading in pvlib's, SAM's and PVGIS's spelling, as `key` leaves it.
_HEADINGS = {
    "irradiation": ("ghi", "gh", "global", "globalhorizontal", "globalhorizontalirradiance"),
    "temperature": ("tempair", "temperature", "tdry", "drybulb", "drybulbtemperature", "t2m"),
    "humidity": ("relativehumidity", "rh", "rhum", "humidity"),
    "wind_speed": ("windspeed", "wspd", "ws10m"),
}


def _quantities(records: pd.DataFrame) -> pd.DataFrame:
    by_key = {match_key(heading): heading for heading in records}
    found = {name: next(filter(by_key.__contains__, keys), None) for name, keys in _HEADINGS.items()}
    return pd.DataFrame({name: records[by_key[each]] for name, each in found.items() if each}, index=records.index)


def _about(meta: Mapping[str, Any], source: str, basis: str = "estimated", name: object = None) -> Values:
    by_key = {match_key(field): value for field, value in meta.items()}

    def number(*names: str) -> float | None:
        return next((float(by_key[name]) for name in names if by_key.get(name) not in (None, "")), None)

    named = str(name or "").strip('" ')
    return {
        "site": named.title() if match_key(named) not in ("", "unknown") else None,
        "latitude": number("latitude", "lat"),
        "longitude": number("longitude", "lon", "long", "lng"),
        "elevation": number("elevation", "altitude", "elev"),
        "climate_source": source,
        "climate_basis": basis,
    }


def read_epw(content: str, label: str) -> Values:
    from pvlib import iotools

    records, meta = iotools.read_epw(io.StringIO(content))
    origin = str(meta["data_type"])
    basis = "estimated" if re.search("ERA|TMY|IWEC|SWERA|PVGIS|SARAH", origin, re.IGNORECASE) else "of unstated origin"
    return average_records(_quantities(records), label) | _about(meta, f"EPW, {origin}", basis, meta["city"])


def read_tmy3(content: str, label: str) -> Values:
    from pvlib import iotools

    first, _, rest = content.partition("\n")
    station = [cell.replace(",", " ") for cell in next(csv.reader([first]))]  # pvlib splits this line at every comma
    records, meta = iotools.read_tmy3(io.StringIO(",".join(station) + "\n" + rest), map_variables=True)
    records.index -= pd.Timedelta(minutes=30)  # each is stamped with the end of its hour
    source = "TMY3 typical year, whose irradiation is mostly modelled"
    return average_records(_quantities(records), label) | _about(meta, source, name=meta["Name"])


def read_sam(content: str, label: str) -> Values:
    from pvlib import iotools

    fields, values, body = content.split("\n", 2)
    meta = dict(zip(*csv.reader([fields, values]), strict=False))
    nsrdb = meta.get("Source") == "NSRDB"
    try:
        records, _ = iotools.read_nsrdb_psm4(io.StringIO(content))
    except (KeyError, ValueError):  # pvlib reads neither SAM's own files nor one with a blank in a whole-number column
        records = pd.read_csv(io.StringIO(body), index_col=False).rename(columns=match_key)
        records.index = pd.to_datetime(records[["year", "month", "day"]]) + pd.to_timedelta(records["hour"], unit="h")
    frame = _quantities(records)
    if nsrdb and "wind_speed" in frame:  # the NSRDB's wind is at 2 m
        frame["wind_speed"] = pd.to_numeric(frame["wind_speed"], errors="coerce") / WIND_AT_2_M
    about = ("NSRDB, derived from satellites", "estimated") if nsrdb else ("SAM weather file", "of unstated origin")
    return average_records(frame, label) | _about(meta, *about, name=meta.get("City"))


_PVGIS = "PVGIS (European Union), derived from satellites and reanalysis"


def read_pvgis_json(content: str, label: str) -> Values:
    from pvlib import iotools

    records, meta = iotools.read_pvgis_tmy(io.StringIO(content), pvgis_format="json")
    return average_records(_quantities(records), label) | _about(meta["inputs"]["location"], _PVGIS)


def read_pvgis_csv(content: str, label: str) -> Values:
    """Read a typical year, an hourly series or monthly sums. pvlib reads only the first, and only if it has no gap."""
    meta = dict(re.findall(r"^(Latitude|Longitude|Elevation|Slope)[^:\n]*:[\s,]*(-?[\d.]+)", content, re.MULTILINE))
    heading = re.search(r"^(time|year,+month).*$", content, re.MULTILINE)
    if heading is None:
        raise InputError(f"{label}: this PVGIS file is not a typical year, an hourly series or monthly data.")
    lines = [heading[0], *re.findall(r"^\d{4}.*$", content[heading.end() :], re.MULTILINE)]
    table = pd.read_csv(io.StringIO("\n".join(lines)), index_col=False)
    if "month" in table:
        table.index = pd.Index([month_number(month) for month in table["month"]])
        if "H(h)_m" in table:  # kWh/m² in the month
            days = MONTH_DAYS[table.index - 1] + ((table.index == 2) & (table["year"] % 4 == 0))
            table["ghi"] = pd.to_numeric(table["H(h)_m"], errors="coerce") * 1000 / 24 / days
        return average_months(_quantities(table)) | _about(meta, _PVGIS)
    if float(meta.get("Slope", 0)):
        raise InputError(f"{label}: its irradiance is on a slope of {meta['Slope']}°. Download it with a slope of 0.")
    table.index = pd.to_datetime(table.iloc[:, 0], format="%Y%m%d:%H%M")
    if on_plane := [name for name in ("G(i)", "Gb(i)", "Gd(i)", "Gr(i)") if name in table]:
        table["ghi"] = table[on_plane].sum(axis=1, skipna=False)
    return average_records(_quantities(table), label) | _about(meta, _PVGIS)
