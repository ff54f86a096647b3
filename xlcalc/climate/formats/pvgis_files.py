"""PVGIS downloads, as CSV or JSON: a typical year, an hourly series or monthly sums."""

import io
import re
from typing import Any

import pandas as pd

from xlcalc.arrays import MONTH_DAYS
from xlcalc.climate.formats.averaging import average_months
from xlcalc.climate.formats.hourly_files import about, climate_of, quantities_in
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import month_number

_SOURCE = "PVGIS (European Union), derived from satellites and reanalysis"
_AGAIN = "Download it for a fixed plane with a slope of 0."


def _climate(table: pd.DataFrame, slope: object, label: str) -> Values:
    """`slope` is that of a fixed plane, and None for one that tracks the sun or is not stated."""
    if "month" in table:
        table["year"] = pd.to_numeric(table["year"])
        table.index = pd.Index([month_number(month) for month in table["month"]])
        if "H(h)_m" in table:
            days = MONTH_DAYS[table.index - 1] + ((table.index == 2) & (table["year"] % 4 == 0))
            table["H(h)_m"] = pd.to_numeric(table["H(h)_m"], errors="coerce") * 1000 / 24 / days
        frame, reading = quantities_in(table.rename(columns={"H(h)_m": "ghi"}), irradiation="kWh/m², a monthly sum")
        return average_months(frame) | reading | {"reading": reading["reading"].replace("'ghi'", "'H(h)_m'")}
    table.index = pd.to_datetime(table[next(each for each in table if each.startswith("time"))], format="%Y%m%d:%H%M")
    on_plane = [name for name in ("G(i)", "Gb(i)", "Gd(i)", "Gr(i)") if name in table]
    if not on_plane:
        return climate_of(table, label)
    if slope is None:
        raise InputError(
            f"{label}: '{on_plane[0]}' is on a plane that is tracking the sun, or has no stated slope. {_AGAIN}"
        )
    if float(str(slope)):
        raise InputError(f"{label}: its irradiance is on a slope of {slope}°. {_AGAIN}")
    total = table[on_plane[:1] if "G(i)" in on_plane else on_plane].sum(axis=1, skipna=False)
    climate = climate_of(table.drop(columns=on_plane).assign(ghi=total), label)
    return climate | {"reading": climate["reading"].replace("'ghi'", f"'{' + '.join(on_plane)}'")}


def read_json(reply: dict[str, Any], label: str) -> Values:
    outputs, inputs = reply["outputs"], reply["inputs"]
    rows = next((outputs[kind] for kind in ("tmy_hourly", "hourly", "monthly") if kind in outputs), None)
    if not isinstance(rows, list):
        raise InputError(f"{label}: this PVGIS file is not a typical year, an hourly series or monthly radiation.")
    slope = inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value")
    return _climate(pd.DataFrame(rows), slope, label) | about(inputs["location"], _SOURCE)


def read_csv(content: str, label: str) -> Values:
    fields = r"^(Latitude|Longitude|Elevation|Slope|Azimuth)[^:\n]*:[ \t,]*(-?[\d.]+)"
    meta = dict(re.findall(fields, content, re.MULTILINE))
    heading = re.search(r"^(time|year,+month).*$", content, re.MULTILINE)
    if heading is None:
        raise InputError(f"{label}: this PVGIS file is not a typical year, an hourly series or monthly radiation.")
    lines = [heading[0], *re.findall(r"^\d{4}.*$", content[heading.end() :], re.MULTILINE)]
    table = pd.read_csv(io.StringIO("\n".join(lines)), index_col=False)
    tracks = re.search(
        r"^Azimuth:[ \t,]*-(?!\d)|track|\baxis\b", content[: heading.start()], re.MULTILINE | re.IGNORECASE
    )
    return _climate(table, None if tracks else meta.get("Slope"), label) | about(meta, _SOURCE)
