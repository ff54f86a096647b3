"""The units of weather, from the words of a heading."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace

from xlcalc.arrays import KELVIN
from xlcalc.climate.tables.vocabulary import english_words, respelt
from xlcalc.inputs.units import sizes

DAY = 86_400.0
#: Seconds in each period. A month's are not fixed.
_PERIODS = sizes("s", "h", "day") | {"minutes": 60.0}
_ENERGIES = sizes("mj", "kj", "j", "kwh", "wh", "btu", "cal", "kcal")
_POWERS = {word: kilowatts / 1000 for word, kilowatts in sizes("w", "kw").items()}  # MJ a second
_AREAS = sizes("m2", "cm2", "ft2")
_DISTANCES = sizes("m", "km", "mi", "ft")
_PRESSURES = {"pa": 1.0, "hpa": 100.0, "kpa": 1000.0}
_SCALES = {"c": ("°C", 1.0, 0.0), "f": ("°F", 1 / 1.8, 32.0), "k": ("K", 1.0, KELVIN)}


@dataclass(frozen=True)
class Unit:
    """A value less `zero`, times `size`, is in MJ/m², hours, °C, m/s, % or Pa."""

    name: str
    size: float = 1.0
    #: For light and sunshine: the seconds that an amount is for; "month"; "daylight" for each hour of that;
    #: "cumulative" for a total that runs through the day; or None where the heading does not say.
    period: float | str | None = None
    words: tuple[str, ...] = ()
    zero: float = 0.0


def first(words: list[str], among: Container[str]) -> str | None:
    return next((word for word in words if word in among), None)


def is_of_light(words: list[str]) -> bool:
    return bool(first(words, _ENERGIES | _POWERS) and first(words, _AREAS))


def _period(words: list[str], taken: str | None = None) -> tuple[float | str | None, str]:
    rest = list(words)
    if taken:
        rest.remove(taken)
    if "cumulative" in rest:
        return "cumulative", "cumulative"
    if word := first(rest, _PERIODS):
        return _PERIODS[word], word
    if "month" in rest:
        return "month", "month"
    if "sum" in words and ("monthly" in words) != ("daily" in words):
        return "month" if "monthly" in words else DAY, ""
    return None, ""


def _light(words: list[str]) -> Unit | None:
    amount, area = first(words, _ENERGIES | _POWERS), first(words, _AREAS)
    if amount is None:
        period, word = _period(words)
        return Unit("", 1.0, period, (word,)) if period == "month" else None
    size, spelt = (_ENERGIES | _POWERS)[amount] / _AREAS[area or "m2"], {"mj": "MJ", "kj": "kJ", "j": "J", "btu": "Btu"}
    name = f"{spelt.get(amount, amount.replace('w', 'W'))}/{(area or 'm2').replace('2', '²')}"
    if amount in _POWERS and "daylight" in words:
        return Unit(f"{name} of the daylight", size * 3600, "daylight", (amount, area or "", "daylight"))
    if amount in _POWERS:
        return Unit(name, size, 1.0, (amount, area or ""))
    at = words.index(amount)  # before the unit, an H is the usual symbol for irradiation
    period, word = _period([word for place, word in enumerate(words) if word != "h" or place > at])
    return Unit(name, size, period, (amount, area or "", word))


def _sunshine(words: list[str]) -> Unit | None:
    if share := first(words, ("percent", "fraction")):
        return Unit(f"{share} of the daylight", 0.01 if share == "percent" else 1.0, "daylight", (share,))
    lengths = {word: seconds for word, seconds in _PERIODS.items() if seconds <= 3600} | {"min": 60.0}
    length = first(words, lengths)
    if length == "h":  # as in "Hours of sun (h)"
        words = ["h", *(word for word in words if word != "h")]
    period, word = _period(words, length)
    name = {1.0: "seconds", 60.0: "minutes", 3600.0: "hours"}[lengths[length or "h"]]
    return Unit(name, lengths[length or "h"] / 3600, period, (length or "", word)) if length or period else None


def _speed(words: list[str]) -> Unit | None:
    if "knots" in words:
        return Unit("knots", 0.514444, words=("knots",))
    distance, period = first(words, _DISTANCES), first(words, _PERIODS)
    if distance is None or period is None:
        return None
    return Unit(f"{distance}/{period}", _DISTANCES[distance] / _PERIODS[period], words=(distance, period))


def _temperature(words: list[str]) -> Unit | None:
    """Of "°C (°F)", as over cells that give both, it is the first."""
    scale = first(words, _SCALES)
    if scale is None:
        return None
    name, size, zero = _SCALES[scale]
    return Unit(name, size, words=tuple(_SCALES), zero=zero)


def _share(words: list[str]) -> Unit | None:
    if "percent" in words:
        return Unit("%", words=("percent",))
    return Unit("fraction", 100, words=("fraction",)) if "fraction" in words else None


def _pressure(words: list[str]) -> Unit | None:
    word = first(words, _PRESSURES)
    return Unit(word.replace("pa", "Pa"), _PRESSURES[word], words=(word,)) if word else None


_READERS: dict[str, Callable[[list[str]], Unit | None]] = {
    **dict.fromkeys(("irradiation", "beam", "diffuse"), _light),
    **dict.fromkeys(("temperature", "dew_point"), _temperature),
    **dict.fromkeys(("wind_speed", "wind_east", "wind_north"), _speed),
    "sunshine_hours": _sunshine,
    "humidity": _share,
    "vapour_pressure": _pressure,
}


def unit_among(quantity: str, words: list[str]) -> Unit | None:
    """Return the unit that a heading's words state. "0.1 °C" is in tenths."""
    unit = _READERS[quantity](words) if quantity in _READERS else None
    if unit and not unit.zero and (scale := first(words, ("0.1", "0.01"))):
        return replace(unit, name=f"{scale} {unit.name}", size=unit.size * float(scale), words=(*unit.words, scale))
    return unit


def unit_named(quantity: str, text: str) -> Unit | None:
    """Return the unit that text spells, if it holds nothing else.

    >>> unit_named("wind_speed", "km/h").size * 36, unit_named("wind_speed", "km/fortnight")
    (10.0, None)
    """
    words = english_words(respelt(text))
    unit = unit_among(quantity, words)
    spare = set(words) - {"a", "per", "of", "the", "deg", "degrees", "sum", "monthly", "daily"}
    return unit if unit and unit.name and spare <= set(unit.words) else None
