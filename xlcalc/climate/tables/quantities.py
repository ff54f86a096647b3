"""Each of a climate's quantities from the columns that a table has: its own, or those that it follows from."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from xlcalc.arrays import FloatArray
from xlcalc.climate.records.sun import equation_of_time, height_of_sun
from xlcalc.climate.records.timeline import IMPOSSIBLE, Series
from xlcalc.climate.tables.columns import Columns
from xlcalc.climate.unclear import unclear
from xlcalc.drying.moist_air import saturation_pressure
from xlcalc.inputs.schema import Values

_WIDEST_RANGE = 45  # K in a day
_BRIGHTEST = 140  # MJ/m²/day, which is 1,620 W/m²
_OVERSATURATED = 130  # %, up to which a day's mean vapour is believed to go with its mean temperature


def _combined(first: Series, second: Series, rule: Callable[[FloatArray, FloatArray], FloatArray]) -> Series:
    def apply(one: FloatArray, other: FloatArray) -> FloatArray:
        return np.where(np.isinf(one) | np.isinf(other), IMPOSSIBLE, rule(one, other))

    def in_unit(text: str) -> FloatArray:
        return apply(*(each.in_unit(text) if each.in_unit else each.values for each in (first, second)))

    return Series(
        apply(first.values, second.values),
        f"{first.source} and {second.source}",
        first.unit if first.unit == second.unit else f"{first.unit} and {second.unit}",
        first.columns + second.columns,
        first.is_stated and second.is_stated,
        in_unit,
        first.has_two_units,
    )


def _fullest(offers: Iterable[Series | None], columns: Columns) -> Series | None:
    """Return the one that the user named, or else the first that has half as many figures as any."""
    found = [each for each in offers if each]
    named = [each for each in found if any(columns.headings[place].is_named for place in each.columns)]
    counts = [int(np.isfinite(each.values).sum()) for each in found]
    full = [each for each, count in zip(found, counts, strict=True) if 2 * count >= max(counts)]
    return next(iter(named or full), None)


def _ends(columns: Columns, quantity: str) -> tuple[Series, Series] | None:
    high, low = columns.get(quantity, "maximum"), columns.get(quantity, "minimum")
    if not high or not low:
        for lone, name, other in ((high, "maximum", "minimum"), (low, "minimum", "maximum")):
            if lone:
                columns.passed_over[lone.columns[0]] = f"a {name}, with no {other} beside it, is not a mean"
        return None
    if np.sum(high.values < low.values) > np.sum(high.values > low.values):
        names = [columns.layout.name_of(each.columns[0]) for each in (low, high)]
        words = "maximum temperature={}; minimum temperature={}".format(*names)
        cause = f"{high.source} is below {low.source}."
        raise unclear(columns.layout.table.label, cause, words if quantity == "temperature" else "humidity=none")
    return high, low


def _middle(high: FloatArray, low: FloatArray) -> FloatArray:
    return (high + low) / 2


def _air_middle(high: FloatArray, low: FloatArray) -> FloatArray:
    return np.where((high < low) | (high - low > _WIDEST_RANGE), IMPOSSIBLE, (high + low) / 2)


def _temperatures(columns: Columns) -> dict[str, Series | None]:
    mean, is_hourly = columns.get("temperature"), columns.timeline.step == "hour"
    ends = None if mean and is_hourly else _ends(columns, "temperature")
    middle = _combined(*ends, _air_middle) if ends else None
    if mean and middle:
        apart = np.abs(mean.values - middle.values)
        if np.isfinite(apart).any() and np.median(apart[np.isfinite(apart)]) > 5:
            cause = f"{mean.source} does not lie midway between {middle.source}, so they are not of one air and unit."
            raise unclear(columns.layout.table.label, cause, "maximum temperature=none")
    found = {"temperature": _fullest((mean, middle), columns)}
    if is_hourly:  # the range within one step is not the day's
        return found
    between = _combined(*ends, np.subtract) if ends else None
    return found | {"daily_range": columns.get("temperature", "range") or between}


def _humidity(columns: Columns, temperature: Series | None) -> Series | None:
    mean = columns.get("humidity")
    if mean and 2 * np.isfinite(mean.values).sum() > mean.values.size and "dew point" not in columns.said:
        return mean
    ends = _ends(columns, "humidity")
    offers = [mean, _combined(*ends, _middle) if ends else None]

    def relative(pressure: FloatArray, air: FloatArray) -> FloatArray:
        humidity = 100 * pressure / saturation_pressure(air)
        return np.where(humidity > _OVERSATURATED, IMPOSSIBLE, np.minimum(humidity, 100))

    def from_dew(dew: FloatArray, air: FloatArray) -> FloatArray:
        return relative(saturation_pressure(dew), air)

    for quantity, rule in (("dew_point", from_dew), ("vapour_pressure", relative)):
        if temperature and (vapour := columns.get(quantity)):
            values = _combined(vapour, temperature, rule).values
            unit = f"{quantity.replace('_', ' ')} in {vapour.unit}"
            offers.append(
                replace(vapour, values=values, unit=unit, is_stated=True, in_unit=None, needs_temperature=True)
            )
    return _fullest(offers, columns)


def _wind(columns: Columns) -> Series | None:
    if speed := columns.get("wind_speed"):
        return speed
    east, north = columns.get("wind_east"), columns.get("wind_north")
    if east and north and columns.timeline.step == "hour":
        return _combined(east, north, np.hypot)
    for each in filter(None, (east, north)):  # opposite winds cancel in a day's mean of them
        columns.passed_over[each.columns[0]] = "a speed needs both components, hour by hour"
    return None


def _from_beam(columns: Columns, place: Values) -> Series | None:
    """Return the light on the horizontal from its beam and diffuse parts."""
    diffuse, line = columns.get("diffuse"), columns.timeline
    level, beam = columns.get("level_beam"), columns.get("beam")
    if diffuse and level:
        return _combined(level, diffuse, np.add)
    if not diffuse or not beam or line.step != "hour":
        return None
    for name, words in (
        ("latitude", "latitude=DEGREES"),
        ("longitude", "longitude=DEGREES"),
        ("zone", "time zone=UTC+H"),
    ):
        if place.get(name) is None:
            raise unclear(columns.layout.table.label, f"its beam cannot be added up without its {name}.", words)
    has_minutes = np.any(line.hours % 1 > 0.01)  # with none, SAM takes the sun at the middle of each hour
    clock = line.hours if has_minutes else line.hours + 0.5
    solar_time = clock - place["zone"] + place["longitude"] / 15 + equation_of_time(line.day_of_year)
    height = np.maximum(height_of_sun(place["latitude"], line.day_of_year, solar_time), 0)

    def total(normal: FloatArray, scattered: FloatArray) -> FloatArray:
        return np.where(normal > _BRIGHTEST, IMPOSSIBLE, normal * height + scattered)

    return _combined(beam, diffuse, total)


def _light(columns: Columns, place: Values) -> dict[str, Series | None]:
    light = columns.get("irradiation") or _from_beam(columns, place)
    is_full = light is not None and 3 * np.isfinite(light.values).sum() > light.values.size
    sunshine = None if is_full and "sunshine" not in columns.said else columns.get("sunshine_hours")
    if sunshine and _fullest((light, sunshine), columns) is sunshine:
        return {"sunshine_hours": sunshine}
    return {"irradiation": light}


def quantities_in(columns: Columns, place: Values) -> dict[str, Series]:
    """Return the series of each quantity that the table can give."""
    with np.errstate(all="ignore"):  # of figures that are impossible, and will be counted as such
        found = _light(columns, place) | _temperatures(columns)
        found |= {"humidity": _humidity(columns, found["temperature"]), "wind_speed": _wind(columns)}
    if columns.timeline.step == "month":
        found["daily_spread"] = columns.get("daily_spread")
    return {name: series for name, series in found.items() if series}
