"""NASA POWER downloads, as CSV or JSON: climatology, monthly, daily and hourly, for a point or a region."""

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from xlcalc.arrays import MONTHS
from xlcalc.climate.formats.averaging import MJ_A_DAY_PER_WATT, average_months, average_records, irradiation_factor
from xlcalc.climate.formats.columns import reading_of
from xlcalc.climate.formats.stamps import part_of
from xlcalc.climate.inputs import WIND_AT_2_M
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values

IRRADIATION = "ALLSKY_SFC_SW_DWN"
Position = tuple[float, float] | None

_MONTH_COLUMNS = [month.upper() for month in MONTHS]
_FILL = -999
_WIDEST_CELL = 1.0  # degrees


def _climate(parameters: pd.DataFrame, unit: str, step: str, label: str) -> Values:
    """Average a frame that has one column for each of POWER's parameters."""
    parameters = parameters.apply(pd.to_numeric, errors="coerce").replace(_FILL, np.nan)
    renamed = {"T2M": "temperature", "RH2M": "humidity", "WS10M": "wind_speed"}
    frame = parameters[[name for name in renamed if name in parameters]].rename(columns=renamed)
    if "WS2M" in parameters and "WS10M" not in parameters:
        frame["wind_speed"] = parameters["WS2M"] / WIND_AT_2_M
    if step == "day" and {"T2M_MAX", "T2M_MIN"} <= set(parameters):  # by month they are extremes, not daily means
        frame["daily_range"] = parameters["T2M_MAX"] - parameters["T2M_MIN"]
    if IRRADIATION in parameters:
        factor = irradiation_factor(unit)
        if factor is None:
            raise InputError(f"{label}: the unit of {IRRADIATION}, '{unit}', is not known. Keep the file's header.")
        hourly_energy = step == "hour" and factor not in (24.0, MJ_A_DAY_PER_WATT)
        frame["irradiation"] = parameters[IRRADIATION] * factor * (24 if hourly_energy else 1) / MJ_A_DAY_PER_WATT
    means = average_months(frame) if step == "month" else average_records(frame, label, daily=step == "day")
    wind = {"WS10M": "m/s at 10 m"} if "WS10M" in parameters else {"WS2M": "m/s at 2 m"}
    used = {IRRADIATION: unit, "T2M": "°C", "RH2M": "%", **wind}
    names = ("irradiation", "temperature", "humidity", "wind_speed")
    taken = {name: f"'{code}' ({used[code]})" for name, code in zip(names, used, strict=True) if code in parameters}
    taken |= {"daily_range": "'T2M_MAX' and 'T2M_MIN' (°C)"} if "daily_range" in frame else {}
    others = [code for code in parameters if not part_of(code) and f"'{code}'" not in "".join(taken.values())]
    means |= reading_of(taken, [f"'{code}'" for code in others])
    return means | {"climate_source": "NASA POWER, derived from satellites", "climate_basis": "estimated"}


def _nearest_cell(table: pd.DataFrame, near: Position, label: str) -> pd.DataFrame:
    span = (
        f"latitude {table['LAT'].min():g} to {table['LAT'].max():g}, "
        f"longitude {table['LON'].min():g} to {table['LON'].max():g}"
    )
    if near is None:
        raise InputError(f"{label}: it covers a region ({span}), not one place. Pick a point with --lat and --lon.")
    distance = np.hypot(table["LAT"] - near[0], table["LON"] - near[1])
    if distance.min() > _WIDEST_CELL:
        raise InputError(f"{label}: the point {near[0]:g}, {near[1]:g} is outside the region that it covers ({span}).")
    nearest = table.loc[distance.idxmin()]
    return table[(table["LAT"] == nearest["LAT"]) & (table["LON"] == nearest["LON"])]


def read_csv(content: str, label: str, near: Position = None) -> Values:
    header, _, body = content.partition("-END HEADER-")

    def stated(pattern: str) -> float | None:
        found = re.search(rf"{pattern}\s+(-?\d+\.?\d*)", header, re.IGNORECASE)
        return float(found[1]) if found else None

    place = {"latitude": stated("latitude"), "longitude": stated("longitude"), "elevation": stated("region =")}
    table = pd.read_csv(io.StringIO(body.strip()), index_col=False).rename(columns=str.upper)
    table = table[pd.to_numeric(table["YEAR"], errors="coerce").notna()] if "YEAR" in table else table  # a total, say
    if "LAT" in table and len(table[["LAT", "LON"]].drop_duplicates()) > 1:
        table = _nearest_cell(table, near, label)
    if "LAT" in table:
        place |= {"latitude": float(table["LAT"].iloc[0]), "longitude": float(table["LON"].iloc[0])}
    if "PARAMETER" in table:
        step = "month"
        months = table.reindex(columns=_MONTH_COLUMNS).set_axis(range(1, 13), axis=1)
        months = months.apply(pd.to_numeric, errors="coerce")
        parameters = months.where(months.abs() < -_FILL).groupby(table["PARAMETER"].str.upper()).mean().T
    else:
        step = "hour" if "HR" in table else "day"
        if "DOY" in table:
            time = pd.to_datetime(table["YEAR"].astype(int) * 1000 + table["DOY"].astype(int), format="%Y%j")
        else:
            parts = {"YEAR": "year", "MO": "month", "DY": "day", "HR": "hour"}
            time = pd.to_datetime(table[[name for name in parts if name in table]].rename(columns=parts))
        parameters = table.set_index(time)
    unit = re.search(rf"^{IRRADIATION}\s.*\((.*)\)", header, re.MULTILINE)
    return _climate(parameters, unit[1] if unit else "", step, label) | place


def read_json(reply: dict[str, Any], label: str) -> Values:
    parameters = pd.DataFrame(reply["properties"]["parameter"])
    stamps = parameters.index.astype(str)
    step = {8: "day", 10: "hour"}.get(len(stamps[0]), "month")
    if step == "month":  # JAN or 202001; ANN and 202013 are the year's
        numbers = {name: number for number, name in enumerate(_MONTH_COLUMNS, 1)}
        parameters.index = pd.Index(
            [int(stamp[4:]) if stamp.isdecimal() else numbers.get(stamp, 13) for stamp in stamps]
        )
    else:
        parameters.index = pd.to_datetime(stamps, format="%Y%m%d%H" if step == "hour" else "%Y%m%d")
    place = dict(zip(("longitude", "latitude", "elevation"), reply["geometry"]["coordinates"], strict=False))
    return _climate(parameters, reply["parameters"].get(IRRADIATION, {}).get("units", ""), step, label) | place
