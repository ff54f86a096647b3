"""The ways in which a check objects: a doubt, or a refusal with the words that would answer it."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from xlcalc.arrays import FloatArray
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.limits import MANY, limits
from xlcalc.climate.records.timeline import Records
from xlcalc.climate.unclear import UnclearFileError, unclear
from xlcalc.solar.geometry import extraterrestrial

_LIGHT = {
    "hour": ("W/m²", "kW/m²", "MJ/m²", "kJ/m²", "J/m²", "J/cm²", "J/m²/h", "J/m² running total", "MJ/m² running total"),
    "day": ("MJ/m²/day", "kWh/m²/day", "W/m²", "Wh/m²/day", "kJ/m²/day", "J/cm²/day", "langleys/day", "J/m²/day",
            "J/m²/h", "kW/m²", "0.1 MJ/m²/day"),
    "month": ("MJ/m²/day", "kWh/m²/day", "kWh/m²/month", "MJ/m²/month", "W/m²", "Wh/m²/day", "kJ/m²/day", "J/cm²/day",
              "langleys/day", "J/m²/day"),
}  # fmt: skip
#: Those that a heading may state wrongly. To offer rarer ones against a stated unit would only fit a number.
_MISTAKEN = ("MJ/m²", "kWh/m²", "W/m²", "kW/m²")
#: Units in which each quantity is often written, and the means that are usual.
_OTHERS = {
    "sunshine_hours": (("hours", "minutes", "seconds", "0.1 hours", "%"), (2, 12)),
    "temperature": (("°C", "°F", "K", "0.1 °C"), (-10, 33)),
    "humidity": (("%", "fraction"), (15, 98)),
    "wind_speed": (("m/s", "km/h", "mph", "knots", "km/day", "0.1 m/s"), (0.5, 6)),
}


def _usual_means(records: Records, name: str) -> tuple[float, float]:
    if name != "irradiation":
        return _OTHERS[name][1]
    if records.latitude is None:
        return 7, 28
    above = float(extraterrestrial(records.latitude, records.timeline.day_of_year).mean())
    return 0.3 * above, 0.76 * above


def _mean(values: FloatArray, records: Records, name: str) -> float:
    if name == "irradiation" and records.timeline.step == "hour":
        values = np.nan_to_num(values, nan=0, posinf=np.inf)  # its nights may be blank
    finite = values[np.isfinite(values)]
    return float(finite.mean()) if finite.size else np.nan


def in_other_units(records: Records, name: str) -> dict[str, FloatArray]:
    """Return a quantity's figures in each other unit that they may have been written in."""
    series = records.series[name]
    if series.in_unit is None or (name != "irradiation" and name not in _OTHERS):
        return {}
    units: Sequence[str] = _LIGHT[records.timeline.step] if name == "irradiation" else _OTHERS[name][0]
    if name == "irradiation" and series.is_stated:
        units = [unit for unit in units if unit.startswith((*_MISTAKEN, series.unit.split()[0].strip(",")))]
    others = {}
    for unit in units:
        with suppress(UnclearFileError):  # a share of the daylight, with no latitude
            values = series.in_unit(unit)
            if not np.allclose(values, series.values, equal_nan=True):
                others[unit] = values
    return others


def _is_mostly_possible(values: FloatArray, records: Records, name: str) -> bool:
    low, high = limits(name, records.timeline.step)
    return bool(np.sum((values < low) | (values > high)) <= MANY * np.sum(~np.isnan(values)))


def units_that_fit(records: Records, name: str) -> list[str]:
    """Return the other units in which a quantity's figures would be usual.

    None is offered once the user has given a unit for some dates, as it would undo that.
    """
    if records.series[name].has_two_units or not (others := in_other_units(records, name)):
        return []
    low, high = _usual_means(records, name)
    fitting = [unit for unit, values in others.items() if low <= _mean(values, records, name) <= high]
    if records.series[name].is_stated:  # to overrule that, a unit must not be refused in its turn
        return [unit for unit in fitting if _is_mostly_possible(others[unit], records, name)]
    return fitting


def wrong_unit(records: Records, name: str, fault: str, otherwise: str = "") -> UnclearFileError:
    """Return a refusal that offers a unit if one fits, or else `otherwise`, or else to do without the quantity."""
    series, word, units = records.series[name], WORD_FOR[name], units_that_fit(records, name)
    read = (
        series.as_read if series.is_stated else f"{series.source}, which states no unit, was read in {series.unit}, and"
    )
    cause = f"{read} {fault}"
    if not units:
        return unclear(records.label, f"{cause} No usual unit fits it.", otherwise or f"{word}=none")
    others = f" It would also fit {' or '.join(units[1:])}: if so, say that instead." if units[1:] else ""
    return unclear(records.label, f"{cause} It would fit {units[0]}.{others}", f"{word} unit={units[0]}")


def unlikely(records: Records, name: str, fault: str, words: str) -> None:
    """Refuse figures that are possible but hard to believe, unless the user vouches for them."""
    word = WORD_FOR[name]
    if word in records.trusted:
        records.doubts.append(f"{fault[0].upper()}{fault[1:]} It is used because you said to trust it.")
    elif words == f"trust={word}":
        raise unclear(records.label, f"{fault} Mend the file, unless it is right as it stands.", words)
    else:
        raise unclear(records.label, f"{fault} If it is right as it stands, say trust={word} instead.", words)
