"""Checks of whole days: those that no sky gives, dead and stuck sensors, and stray temperatures."""

import math

import numpy as np
from numpy.typing import NDArray

from xlcalc.arrays import FloatArray
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.timeline import Days, Flags, Records, day_of_year, month_index, named_days
from xlcalc.climate.unclear import advice
from xlcalc.solar.geometry import day_length, extraterrestrial

_DIM = 3.0  # MJ/m² above the air, under which a day may well read 0
_CHANCE = 1e-4  # of a run of equal days, under which it is a stuck sensor
SHORTEST_STUCK = 5  # days
DEAD_HUMIDITY = 2.5  # %, which no desert's air stays under for a day
_STEADY = 15.0  # MJ/m² above the air, over which clear days are much alike
_STEP_DOWN = 0.65  # of the clear days' light
_LASTING = 20  # days
_BESIDE = 10  # days


def run_lengths(joined: Flags) -> NDArray[np.int64]:
    """Return the length of the run that each item is in. `joined` says which items continue the one before.

    >>> run_lengths(np.array([False, True, True, False])).tolist()
    [3, 3, 3, 1]
    """
    run = np.cumsum(~joined)
    return np.bincount(run)[run]


def _lasting(flags: Flags, days: int) -> Flags:
    return flags & (run_lengths(flags & np.append(False, flags[:-1])) >= days)


def repeats(values: FloatArray) -> float:
    """Return the share of days that equal the one before."""
    known = values[~np.isnan(values)]
    return float(np.mean(np.abs(np.diff(known)) < 1e-9)) if len(known) > 1 else 0.0


def stuck(values: FloatArray) -> Flags:
    """Find runs of equal days too long for chance, given how often this column repeats itself anyway."""
    chance, found = repeats(values), np.zeros(len(values), dtype=bool)
    if 0 < chance < 1:
        known = ~np.isnan(values)
        lengths = run_lengths(np.abs(np.diff(values[known], prepend=np.nan)) < 1e-9)
        found[known] = lengths >= max(SHORTEST_STUCK, 1 + math.log(_CHANCE) / math.log(chance))
    return found


def too_bright(records: Records, name: str, values: FloatArray, days: Days) -> Flags:
    """Find days with more light than reaches the top of the air, or more sunshine than daylight."""
    if records.latitude is None:
        return np.zeros(len(values), dtype=bool)
    if name == "sunshine_hours":
        return values > day_length(records.latitude, day_of_year(days)) + 1
    return values > 0.95 * extraterrestrial(records.latitude, day_of_year(days)) + 0.6


def _runs(days: Days) -> str:
    """Return days as spans for `read_as`. A few days without a figure do not end a span."""
    runs = np.split(days, np.flatnonzero(np.diff(days).astype(int) > SHORTEST_STUCK) + 1)
    return ", ".join(f"{run[0]} to {run[-1]}" for run in runs)


def _stepped_down(clearness: FloatArray) -> Flags:
    """Find spells whose very best day is far below both the record's clear days and those just before or after."""
    found, places = np.zeros(len(clearness), dtype=bool), np.flatnonzero(~np.isnan(clearness))
    if len(places) < _LASTING + _BESIDE:
        return found
    known = clearness[places]
    low = np.flatnonzero(_lasting(known < _STEP_DOWN * np.quantile(known, 0.95), _LASTING))
    for spell in np.split(low, np.flatnonzero(np.diff(low) > 1) + 1) if low.size else ():
        around = known[max(spell[0] - _BESIDE, 0) : spell[-1] + 1 + _BESIDE]
        if np.quantile(known[spell], 0.9) < _STEP_DOWN * around.max():
            found[places[spell]] = True
    return found


def _note_low_light(records: Records, clearness: FloatArray, above: FloatArray, days: Days) -> None:
    """Name spells that may be a sensor's fault. They are kept: leaving out real dull weather would flatter a dryer."""
    low = np.zeros(len(days), dtype=bool)
    if not records.is_modelled and "irradiation" not in records.trusted:
        low = _stepped_down(np.where(above > _STEADY, clearness, np.nan))
    if low.any():
        share = np.quantile(clearness[low], 0.9) / np.nanquantile(clearness[~low], 0.9)
        records.doubts.append(
            f"The light steps down, and even its clearest days have only {share:.0%} of the usual: "
            f"{named_days(days[low])}. A sensor that is dirty, shaded or wrongly scaled does that. These days are "
            f"kept, unless you leave them out. {advice(f'leave out={_runs(days[low])}')}"
        )
    dull = _lasting(clearness < min(0.2, 0.4 * np.nanmedian(clearness)), 8) & ~low
    if dull.any():
        records.doubts.append(
            f"The light is very dull for long: {named_days(days[dull])}. These days are kept. If the sensor was "
            f"covered, leave them out. {advice(f'leave out={_runs(days[dull])}')}"
        )


def _of_light(records: Records, values: FloatArray, days: Days) -> dict[str, Flags]:
    above = extraterrestrial(records.latitude or 0.0, day_of_year(days))
    if records.latitude is None:  # it may be far to the north, so only a day with next to nothing is known to be dead
        above = np.full(len(days), _DIM + 1)
    clearness = np.where(above > _DIM, values / above, np.nan)
    dead = _lasting(clearness < 0.04, 3) | _lasting((clearness < 0.08) & (above > 15), 5)
    black = (clearness < 0.005) & ~dead
    if not records.is_modelled:
        dead |= black
    elif black.any():  # a satellite may give nothing under the thickest cloud
        records.doubts.append(f"It gives no light on {named_days(days[black])}, which is kept as very dull weather.")
    _note_low_light(records, np.where(dead, np.nan, clearness), above, days)
    return {"is next to nothing": dead, "is stuck": stuck(np.where(dead | (above <= _DIM), np.nan, values))}


def _stray(values: FloatArray, days: Days) -> Flags:
    """Find temperatures far outside their month's: by 12 K, and by six of its standard deviations."""
    months, stray = month_index(days), np.zeros(len(values), dtype=bool)
    for month in np.unique(months):
        apart = np.abs(values[months == month] - np.nanmedian(values[months == month]))
        stray[months == month] = apart > max(12, 6 * 1.48 * np.nanmedian(apart))
    return stray


def bad_days(records: Records, name: str, values: FloatArray, days: Days) -> Flags:
    """Return the days to leave out of one quantity, and name them among the doubts."""
    if name == "irradiation":
        faults = _of_light(records, values, days)
    elif name == "sunshine_hours":
        has_day = day_length(records.latitude or 0.0, day_of_year(days)) > 7
        faults = {"is nothing for weeks": _lasting((values == 0) & has_day, 21)}
        faults["is stuck"] = stuck(np.where(values > 0, values, np.nan))
    elif name == "wind_speed":
        faults = {"is nothing for days": _lasting(values == 0, 3), "is stuck": stuck(values)}
    elif name == "temperature":
        faults = {"is stuck": stuck(values)}
        faults["is far from its month's"] = _stray(np.where(faults["is stuck"], np.nan, values), days)
    elif name == "daily_range":
        faults = {"is nothing": (values == 0) & (np.nanmedian(values) > 2)}
    else:  # fog may keep the air saturated for some days
        faults = {"is stuck": stuck(values) & ((values < 100) | _lasting(values >= 100, 10))}
        faults["is next to nothing"] = values < DEAD_HUMIDITY
    if name not in ("irradiation", "daily_range") and repeats(values) == 1 and np.sum(~np.isnan(values)) > 100:
        records.doubts.append(f"The {WORD_FOR[name]} is the same on every day, so it can hardly have been measured.")
    if WORD_FOR[name] in records.trusted:
        faults = {}
    if name in ("irradiation", "sunshine_hours"):
        faults["is more than the sky can give"] = too_bright(records, name, values, days)
    bad = np.zeros(len(values), dtype=bool)
    for fault, flags in faults.items():
        if (found := flags & ~bad).any():
            count = "1 day, which was" if found.sum() == 1 else f"{found.sum():,} days, which were"
            records.doubts.append(f"The {WORD_FOR[name]} {fault} on {count} left out: {named_days(days[found])}.")
        bad |= flags
    return bad
