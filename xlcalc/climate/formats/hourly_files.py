"""EPW, TMY2, TMY3, NSRDB and SAM files."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from xlcalc.climate.formats.averaging import average_records
from xlcalc.climate.formats.columns import reading_of
from xlcalc.climate.formats.stamps import dates_of, from_dates, from_parts, part_of, split_stamp
from xlcalc.climate.inputs import WIND_AT_2_M
from xlcalc.climate.records.sun import equation_of_time, height_of_sun
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import match_key

# Each quantity's heading in these formats, as `match_key` leaves it, and the unit that they all give it in.
_HEADINGS = {
    "irradiation": (
        "ghi",
        "gh",
        "global",
        "globalhorizontal",
        "globalhorizontalirradiance",
        "ghiwm2",
        "beamanddiffuse",
    ),
    "temperature": ("tempair", "temperature", "tdry", "drybulb", "drybulbtemperature", "t2m", "drybulbc"),
    "humidity": ("relativehumidity", "rh", "rhum", "humidity"),
    "wind_speed": ("windspeed", "wspd", "ws10m", "wspdms"),
}
_UNITS = {"irradiation": "W/m²", "temperature": "°C", "humidity": "%", "wind_speed": "m/s at 10 m"}
_BEAM, _DIFFUSE = ("beam", "dn", "dni", "directnormal"), ("diffuse", "df", "dhi", "diffusehorizontal")
_EPW = {0: "year", 1: "month", 2: "day", 3: "hour", 6: "dry bulb", 8: "relative humidity", 13: "global horizontal",
21: "wind speed"}  # fmt: skip
_TMY2 = {"year": (0, 2), "month": (2, 4), "day": (4, 6), "hour": (6, 8), "GHI": (16, 20), "DryBulb": (66, 70),
         "RHum": (78, 81), "Wspd": (94, 97)}  # fmt: skip


def _column(records: pd.DataFrame, keys: tuple[str, ...]) -> Any:
    """Return the heading of the first of these that has figures."""
    by_key = {match_key(heading): heading for heading in records}
    present = (by_key[key] for key in keys if key in by_key)
    return next((each for each in present if (pd.to_numeric(records[each], errors="coerce") > -99).any()), None)


def quantities_in(records: pd.DataFrame, **units: str) -> tuple[pd.DataFrame, Values]:
    """Return the columns that a climate needs, and which they were."""
    found = {name: heading for name, keys in _HEADINGS.items() if (heading := _column(records, keys))}
    frame = pd.DataFrame({name: records[heading] for name, heading in found.items()}, index=records.index)
    taken = {name: f"'{heading}' ({(_UNITS | units)[name]})" for name, heading in found.items()}
    unused = [f"'{each}'" for each in map(str, records) if each not in found.values() and not part_of(each)]
    return frame, reading_of(taken, [each for each in unused if "unnamed" not in each.lower()])


def climate_of(records: pd.DataFrame, label: str) -> Values:
    frame, reading = quantities_in(records)
    return average_records(frame, label) | reading


def about(meta: Mapping[str, Any], source: str, basis: str = "estimated", name: object = None) -> Values:
    by_key = {match_key(field): value for field, value in meta.items()}

    def number(*names: str) -> float | None:
        return next((float(by_key[name]) for name in names if by_key.get(name) not in (None, "")), None)

    named = str(name or "").strip('" ').replace("_", " ")
    return {
        "site": named.title() if match_key(named) not in ("", "unknown") else None,
        "latitude": number("latitude", "lat"),
        "longitude": number("longitude", "lon", "long", "lng"),
        "elevation": number("elevation", "altitude", "elev"),
        "climate_source": source,
        "climate_basis": basis,
    }


def _station(line: str, others: int) -> tuple[str, list[str], list[str]]:
    """Split a first line into the name, the `others` after it and its last four figures. A name may hold commas."""
    _, *cells = next(csv.reader([line]))
    return ", ".join(cells[: -4 - others]), cells[-4 - others : -4], cells[-4:]


def _hour_begun(hours: Any) -> Any:
    """These formats stamp the end of each hour, from 1 to 24. Some files count from 0 instead."""
    hours = np.asarray(hours, dtype=float)
    return np.maximum(hours - 1 / 60, 0) if hours.min() > 0 else hours


def read_epw(content: str, label: str) -> Values:
    name, (*_, origin, _), (latitude, longitude, _, elevation) = _station(content.partition("\n")[0], 4)
    body = "\n".join(re.findall(r"^\d{1,4},.*$", content, re.MULTILINE))
    records = pd.read_csv(io.StringIO(body), header=None, usecols=list(_EPW)).rename(columns=_EPW)
    records.index = from_parts(records["year"], records["month"], records["day"], _hour_begun(records["hour"]))
    basis = "estimated" if re.search("ERA|TMY|IWEC|SWERA|PVGIS|SARAH", origin, re.IGNORECASE) else "of unstated origin"
    place = {"latitude": latitude, "longitude": longitude, "elevation": elevation}
    return climate_of(records, label) | about(place, f"EPW, {origin}", basis, name)


def read_tmy3(content: str, label: str) -> Values:
    first, _, rest = content.partition("\n")
    name, _, (_, latitude, longitude, elevation) = _station(first, 1)
    records = pd.read_csv(io.StringIO(rest), index_col=False)
    texts = [split_stamp(each)[0] for each in records.iloc[:, 0]]
    dates = dates_of(texts, "Date", lambda at: f"{label} row {at + 3}")  # a spreadsheet may have put the day first
    hours = [split_stamp(each)[1] for each in records.iloc[:, 1]]
    records.index = from_dates(dates, _hour_begun(hours))
    place = {"latitude": latitude, "longitude": longitude, "elevation": elevation}
    return climate_of(records, label) | about(
        place, "TMY3 typical year, whose irradiation is mostly modelled", name=name
    )


def read_tmy2(content: str, label: str) -> Values:
    first, *lines = (line.strip('" ') for line in content.strip().split("\n"))
    _, *name, _, _, north, latitude, minutes, east, longitude, more, elevation = first.split()
    records = pd.DataFrame({heading: [float(line[a:b]) for line in lines] for heading, (a, b) in _TMY2.items()})
    records.index = from_parts(records["year"], records["month"], records["day"], _hour_begun(records["hour"]))
    records[["DryBulb", "Wspd"]] /= 10  # they are in tenths
    meta = {
        "latitude": (int(latitude) + int(minutes) / 60) * (1 if north == "N" else -1),
        "longitude": (int(longitude) + int(more) / 60) * (1 if east == "E" else -1),
        "elevation": elevation,
    }
    source = "TMY2 typical year, whose irradiation is mostly modelled"
    return climate_of(records, label) | about(meta, source, name=" ".join(name))


def _from_beam_and_diffuse(records: pd.DataFrame, meta: Mapping[str, Any]) -> Any:
    """Return the global irradiance. With no column of minutes, SAM takes the sun at the middle of each hour."""
    beam, diffuse = (pd.to_numeric(records[_column(records, keys)], errors="coerce") for keys in (_BEAM, _DIFFUSE))
    place, zones = about(meta, ""), {match_key(name): value for name, value in meta.items()}
    zone, day = float(zones.get("tz") or zones["timezone"]), records.index.dayofyear.to_numpy()
    day = day - (day > 60)  # the index is of leap years
    clock = records.index.hour.to_numpy() + np.asarray(records.get("minute", 30)) / 60
    solar_time = clock - zone + equation_of_time(day) + place["longitude"] / 15
    total = beam * np.maximum(height_of_sun(place["latitude"], day, solar_time), 0) + diffuse
    return total.where(beam.between(-50, 1600) & diffuse.between(-50, 1600))


def read_sam(content: str, label: str) -> Values:
    fields, values, body = content.split("\n", 2)
    meta = dict(zip(*csv.reader([fields, values]), strict=False))
    nsrdb = meta.get("Source") == "NSRDB"
    records = pd.read_csv(io.StringIO(body), index_col=False)
    when = records.rename(columns=match_key)
    records.index = from_parts(when["year"], when["month"], when["day"], when["hour"])
    records = records.rename(columns={"Minute": "minute"})
    if not _column(records, _HEADINGS["irradiation"]) and _column(records, _BEAM) and _column(records, _DIFFUSE):
        records["beam and diffuse"] = _from_beam_and_diffuse(records, meta)
        records = records.drop(columns=[_column(records, _BEAM), _column(records, _DIFFUSE)])
    frame, reading = quantities_in(records, **{"wind_speed": "m/s at 2 m"} if nsrdb else {})
    if nsrdb and "wind_speed" in frame:
        frame["wind_speed"] = pd.to_numeric(frame["wind_speed"], errors="coerce") / WIND_AT_2_M
    source = ("NSRDB, derived from satellites", "estimated") if nsrdb else ("SAM weather file", "of unstated origin")
    return average_records(frame, label) | reading | about(meta, *source, name=meta.get("City"))
