"""What a column's heading means, word by word. A word that is not understood is kept, so that it can be quoted."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from xlcalc.climate.places.sites import built_in_sites
from xlcalc.climate.tables.units import Unit, first, is_of_light, unit_among
from xlcalc.climate.tables.vocabulary import ANOTHER_KIND, HARMLESS, STATISTICS, SUBJECTS, english_words, respelt
from xlcalc.inputs.units import sizes

_HIGHEST_SCREEN = 10  # m, above which the air is not the ground's
_HEIGHT = re.compile(r"(\d+(?:\.\d+)?)[ -]?(?:m|met(?:re|er|ro)s?|(ft|feet))\b(?!\s*/)")
_PLACE = re.compile(
    r"\b(?:at|in|for|from) (?P<name>[A-Z]\w+(?: [A-Z]\w+)*?)(?: (?P<kind>(?i:airport|station|farm)))?\b(?! [A-Z])"
)
_OWN_LABEL = re.compile(r"LBL:([^)]*)")  # what a logger's owner called the sensor
_WINDS = ("wind_speed", "wind_east", "wind_north")
#: Beside its own subjects, the words that may stand in each quantity's heading.
_ALSO = {
    "irradiation": {"sum", "sun", "sunshine", "insolation", "h", "n"},
    "sunshine_hours": {"sum", "insolation", "h", "n"},
    "dew_point": SUBJECTS["temperature"],
    "wind_east": SUBJECTS["wind_speed"],
    "wind_north": SUBJECTS["wind_speed"],
}


@dataclass(frozen=True)
class Heading:
    text: str
    quantity: str | None = None
    statistic: str = "mean"
    unit: Unit | None = None
    height: float | None = None  # m
    another_kind: str | None = None  # the word that says so
    unknown: str | None = None  # the first word that is not understood
    is_instant: bool = False
    is_daily: bool = False
    is_named: bool = False  # by the user
    is_declined: bool = False  # the user said to do without it
    #: Another unit, and the spans of dates in which the user says that it holds.
    exception: tuple[Unit, str] | None = None


def _quantity(words: list[str]) -> str | None:
    named = next((name for name, subjects in SUBJECTS.items() if subjects & set(words)), None)
    if is_of_light(words) and (named == "sunshine_hours" or (named is None and {"solar", "global"} & set(words))):
        return "irradiation"
    if named == "irradiation" and "insolation" in words and not is_of_light(words) and {"h", "duration"} & set(words):
        return "sunshine_hours"  # as in French
    if named is None and {"c", "f"} & set(words) and len(words) > 1:  # such as "Average high °C"
        return "temperature" if set(words) <= HARMLESS.union(*STATISTICS.values(), "cf") else None
    return "temperature" if named is None and set(words) - {"k"} == {"daily", "range"} else named


def words_and_height(heading: str) -> tuple[list[str], float | None]:
    """Return a heading's words in English, and the height [m] that it states."""
    text = _PLACE.sub(lambda found: " " if found["kind"] or found["name"] in built_in_sites() else found[0], heading)
    text = _OWN_LABEL.sub(lambda found: " ".join(ANOTHER_KIND.intersection(english_words(respelt(found[1])))), text)
    text = respelt(text)
    height = _HEIGHT.search(text)
    words = english_words(_HEIGHT.sub(" ", text, count=1))
    if height is None:
        return words, None
    return words, float(height[1]) * sizes("ft")["ft"] if height[2] else float(height[1])


def _as_written(word: str | None, heading: str) -> str | None:
    """Return a heading's own word for one in English, so that it can be quoted."""
    written = re.findall(r"[^\W\d_]+", heading.lower())
    phrases = [*written, *map(" ".join, pairwise(written))]  # a pivot table's "max of" is one word
    return next((each for each in phrases if english_words(respelt(each)) == [word]), word)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Heading:
    """Return what a heading says.

    >>> meaning = meaning_of("wind_speed_2m_max (km/h)")
    >>> meaning.quantity, meaning.statistic, meaning.unit.name, meaning.height
    ('wind_speed', 'maximum', 'km/h', 2.0)
    >>> meaning_of("Radiation on the roof").unknown
    'roof'
    """
    words, height = words_and_height(heading)
    quantity = _quantity(words)
    if quantity is None or heading.startswith("#"):
        return Heading(heading)
    unit = unit_among(quantity, words)
    rest = [word for word in words if word not in (unit.words if unit else ())]
    stated = [name for name, spellings in STATISTICS.items() if spellings & set(rest)]
    known = HARMLESS.union(SUBJECTS[quantity], *STATISTICS.values(), ANOTHER_KIND, _ALSO.get(quantity, ()))
    other = first([word for word in rest if not (word in ("ground", "height") and height)], ANOTHER_KIND)
    if height and height > _HIGHEST_SCREEN and quantity not in _WINDS:
        other = f"{height:g}m"
    if quantity == "irradiation" and "normal" in rest:
        other = other or "normal"
    return Heading(
        heading,
        quantity,
        "range" if "range" in stated else next(iter(stated), "mean"),
        unit,
        height,
        _as_written(other, heading),
        _as_written(next((word for word in rest if word not in known), None), heading),
        is_instant="instant" in rest,
        is_daily="daily" in rest,
    )
