"""From records at any step to twelve monthly means. A month with too few records comes out as None."""

import re
from typing import Any

import numpy as np
import pandas as pd

from xlcalc.arrays import MJ_PER_KWH, MONTH_DAYS
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values

MJ_A_DAY_PER_WATT = 0.0864
_LEAST_COVER = 0.5  # of a month's days
# A record outside these is a fill value, such as -999, 9999 or an EPW file's 99.9. Irradiance is in W/m².
_CREDIBLE = {
    "irradiation": (-50, 1600),
    "temperature": (-95, 65),
    "daily_range": (0, 60),
    "sunshine_hours": (0, 24.5),
    "humidity": (0, 105),
    "wind_speed": (0, 90),
}


def irradiation_factor(unit: str) -> float | None:
    """Return what turns a unit of irradiation, however it is spelt, into MJ/m²/day; None if it names none."""
    unit = re.sub(r"[^a-z]", "", unit.lower())
    for pattern, factor in (("kwh", MJ_PER_KWH), ("mjhr", 24.0), ("mj", 1.0), ("kj", 1e-3), ("wh", 3.6e-3)):
        if pattern in unit:
            return factor
    return MJ_A_DAY_PER_WATT if "wm" in unit else None


def twelve(means: "pd.Series[float]") -> list[float | None] | None:
    values = [None if np.isnan(mean) else round(float(mean), 4) for mean in means.reindex(range(1, 13))]
    return values if any(value is not None for value in values) else None


def _credible(name: str, values: Any) -> "pd.Series[float]":
    low, high = _CREDIBLE[name]
    numbers = pd.to_numeric(values, errors="coerce").astype(float)
    numbers = numbers.where(numbers.between(low, high))
    return numbers if name == "temperature" else numbers.clip(0, 100 if name == "humidity" else None)


def _in_declared_units(name: str, means: "pd.Series[float]") -> list[float | None] | None:
    return twelve(means * MJ_A_DAY_PER_WATT if name == "irradiation" else means)


def average_months(frame: pd.DataFrame) -> Values:
    """Average records that are each a whole month's mean. The index is the month, and irradiance is in W/m²."""
    return {name: _in_declared_units(name, _credible(name, frame[name]).groupby(level=0).mean()) for name in frame}


def _slots(hour: Any, label: str) -> Any:
    """Return each record's part of the day: the shortest, up to three hours, that the records fill evenly."""
    counts = {width: np.bincount(hour // width, minlength=24 // width) for width in (1, 2, 3)}
    for least in (0.75, 0.25):
        for width, count in counts.items():
            if count.min() > least * count.max():
                return hour // width
    raise InputError(f"{label}: its records do not cover the whole day at even steps of three hours or less.")


def average_records(frame: pd.DataFrame, label: str, *, daily: bool = False) -> Values:
    """Average daily or shorter records. The index is the time, and irradiance is in W/m².

    Each hour of the day is averaged first, so that gaps at night or at noon do not tilt the month's mean.
    """
    time = pd.DatetimeIndex(frame.index)
    month, hour, date = time.month.to_numpy(), time.hour.to_numpy(), time.normalize().asi8
    hour = hour if daily else _slots(hour, label)
    records = {name: _credible(name, frame[name]).reset_index(drop=True) for name in frame}
    climate = {}
    for name, values in records.items():
        by_hour = values.groupby([month, hour]).mean().unstack()
        days = pd.Series(date).where(values.notna()).groupby([month, hour]).nunique().unstack().fillna(0).min(axis=1)
        enough = days >= _LEAST_COVER * MONTH_DAYS[days.index - 1]
        climate[name] = _in_declared_units(name, by_hour.mean(axis=1).where(enough))
    if not daily and climate.get("temperature"):
        by_day = records["temperature"].groupby([month, date])
        whole_days = by_day.count() >= 0.75 * by_day.size().quantile(0.9)
        climate["daily_range"] = twelve((by_day.max() - by_day.min()).where(whole_days).groupby(level=0).mean())
    return climate
