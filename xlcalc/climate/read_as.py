"""The words with which a user says what a weather file means, such as "wind unit=km/h; dates=DD/MM/YYYY"."""

import re
from collections.abc import Mapping

from xlcalc.errors import InputError
from xlcalc.inputs.text import is_blank, match_key, suggest

#: What the user said, by the names below.
Said = dict[str, str]

#: Each of these names a column, and gives it a quantity and a statistic.
COLUMNS = {
    "irradiation": ("irradiation", "mean"),
    "sunshine": ("sunshine_hours", "mean"),
    "temperature": ("temperature", "mean"),
    "maximum temperature": ("temperature", "maximum"),
    "minimum temperature": ("temperature", "minimum"),
    "daily range": ("temperature", "range"),
    "humidity": ("humidity", "mean"),
    "dew point": ("dew_point", "mean"),
    "wind": ("wind_speed", "mean"),
}
#: Each of these names the column that holds a part of the date or time.
PARTS = ("date", "time", "year", "month", "day", "day of year", "hour", "minute")
#: The word for each of a climate's quantities.
WORD_FOR = {
    "irradiation": "irradiation",
    "sunshine_hours": "sunshine",
    "temperature": "temperature",
    "daily_range": "daily range",
    "humidity": "humidity",
    "wind_speed": "wind",
    "daily_spread": "spread of the days",
}
_UNITS = tuple(f"{word} unit" for word in ("irradiation", "sunshine", "temperature", "humidity", "wind"))
_OTHERS = (
    "wind height", "dates", "time zone", "place", "latitude", "longitude", "elevation", "town", "period", "leave out",
    "missing", "decimal", "trust", "swapped dates",
)  # fmt: skip
NAMES = (*COLUMNS, *PARTS, *_UNITS, *_OTHERS)
_ADDED_UP = ("leave out", "missing", "trust")
_OTHER_SPELLINGS = {
    "radiation": "irradiation", "sunshinehours": "sunshine", "windspeed": "wind", "windspeedunit": "wind unit",
    "radiationunit": "irradiation unit", "maxtemperature": "maximum temperature", "tmax": "maximum temperature",
    "mintemperature": "minimum temperature", "tmin": "minimum temperature", "lat": "latitude", "lon": "longitude",
    "station": "place", "dateformat": "dates", "years": "period",
}  # fmt: skip
_BY_KEY = {match_key(name): name for name in NAMES} | _OTHER_SPELLINGS


def parse_words(words: object) -> Said:
    """Return what text, a list of texts or a dictionary says. Of two for one name, the later wins.

    >>> parse_words("Wind_unit = km/h; tmax=TX")
    {'wind unit': 'km/h', 'maximum temperature': 'TX'}
    """
    if isinstance(words, Mapping):
        pairs = [(str(name), str(value)) for name, value in words.items() if not is_blank(value)]
    else:
        text = ";".join(map(str, words)) if isinstance(words, list | tuple) else str(words or "")
        text = re.sub(
            r"(?:\bAdd\b[^:;=]*:\s*)?--read-as\s*|\bread_as\s*=", ";", text
        )  # a refusal's last words, pasted whole
        phrases = (phrase.strip(' "“”') for phrase in re.split(r"[;\n]", text))
        pairs = [(phrase.partition("=")[0], phrase.partition("=")[2]) for phrase in phrases if phrase]
    said: Said = {}
    for typed, value in pairs:
        name, value = _BY_KEY.get(match_key(typed)), value.strip()
        if name is None:
            hint = suggest(typed, NAMES) or f"It knows: {', '.join(NAMES)}."
            raise InputError(f"read_as: '{typed.strip()}' is not one of its words. Write NAME=VALUE. {hint}")
        if not value:
            raise InputError(f"read_as: '{name}' has no value. Write it as {name}=VALUE.")
        said[name] = f"{said[name]}, {value}" if name in _ADDED_UP and name in said else value
    return said


def is_none(value: str | None) -> bool:
    """Tell whether the user asked for a quantity to be left out."""
    return value is not None and match_key(value) in ("none", "ignore")


def quantities_named(text: str, given_for: str) -> frozenset[str]:
    """Return the words for the quantities in a list such as "wind and humidity"."""
    words = [word.strip() for word in re.split(r",| and ", text) if word.strip()]
    known = [_BY_KEY.get(match_key(word)) for word in words]
    for word, name in zip(words, known, strict=True):
        if name not in WORD_FOR.values():
            raise InputError(
                f"read_as: {given_for} takes irradiation, sunshine, temperature, humidity or wind, not '{word}'."
            )
    return frozenset(map(str, known))


def trusted(said: Said) -> frozenset[str]:
    """Return the words for the quantities that the user vouches for, however unlikely they look."""
    return quantities_named(said.get("trust", ""), "trust")
