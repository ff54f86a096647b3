"""What a column's heading means, word by word. A word that is not understood is kept, so that it can be quoted."""

import re
import unicodedata
from collections.abc import Container
from dataclasses import dataclass
from functools import lru_cache

from xlcalc.climate.places.sites import built_in_sites
from xlcalc.inputs.units import sizes


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


#: The first of these that a heading names is its quantity.
_SUBJECTS = {
    "wind_speed": _words("wind winds windspeed ws wspd wnd windrun"),
    "humidity": _words("humidity hum humid rh rhum relhum"),
    "temperature": _words("temperature temperatures temp temps tmp tair tamb tdry airtemp airtc airtf drybulb t ta"),
    "irradiation": _words(
        "radiation irradiation irradiance insolation rad ghi srad rs shortwave swdown slrw slrkw slrmj pyranometer gh "
        "dni dhi dif gti poa swrad solrad"
    ),
    "sunshine_hours": _words("sunshine sun sunhours sunh ssh sunlight"),
}
_STATISTICS = {
    "maximum": _words("max maximum maxima high highs"),
    "minimum": _words("min minimum minima low lows"),
    "range": _words("range amplitude swing"),
}
#: Words that make it something else than the outside air, or all the light on the horizontal.
_ANOTHER_KIND = _words(
    "diffuse direct beam dni dhi dif gti poa tilt tilted inclined slope sloped plane optimal optimum vertical tracking "
    "tracker facing clear clearsky extraterrestrial terrestrial toa top potential possible theoretical net longwave lw "
    "reflected outgoing upward uv uva uvb par photosynthetic albedo index clearness dew dewpoint wet wetbulb soil "
    "ground earth skin sea water apparent feels chill heat module panel cell collector plate battery logger internal "
    "indoor inside inlet outlet chamber dryer tray crop greenhouse specific absolute ratio gust gusts direction dir "
    "record extreme highest lowest peak std stdev sd deviation cv error uncertainty unc anomaly flag flags source qc "
    "night nighttime daytime morning afternoon evening noon am pm elevation azimuth angle altitude height"
)
_HARMLESS = _words(
    "mean means average averages averaged avg ave av daily monthly hourly diurnal typical long term longterm normals "
    "air ambient outside outdoor external dry bulb screen shade relative rel solar global horizontal incoming "
    "incident downward down all sky allsky sfc sw dwn surface bright actual duration speed velocity run energy flux "
    "measured observed recorded estimated satellite station site local value values data unit units smp sample "
    "number month out instant instantaneous of the at on in for from a an per and above level agl deg degree degrees "
    "0 nasa power era "
    "era5 merra merra2 pvgis fao climwat cropwat solargis meteonorm"
)
_SUMS = _words("sum sums total totals tot")
#: Seconds in each period. A month's are not fixed.
_PERIODS = sizes("s", "h", "day") | {"minutes": 60.0}
_ENERGIES = sizes("mj", "kj", "j", "kwh", "wh", "btu", "cal", "kcal")
_POWERS = {word: kilowatts / 1000 for word, kilowatts in sizes("w", "kw").items()}  # MJ a second
_AREAS = sizes("m2", "cm2", "ft2")
_DISTANCES = sizes("m", "km", "mi", "ft")
_SCALES = {"c": "°C", "f": "°F", "k": "K"}
_SYNONYMS = {
    word: usual
    for usual, words in {
        "s": "sec second seconds", "minutes": "minute mins", "h": "hr hrs hour hours", "day": "d", "w": "watt watts",
        "m": "metre metres meter meters", "mi": "mile miles", "c": "celsius centigrade", "f": "fahrenheit",
        "k": "kelvin", "month": "mo mon mth",
    }.items()
    for word in words.split()
}  # fmt: skip
#: Spellings, each with the plain words that it stands for. They are applied in this order.
_SPELLINGS = (
    (r"(?<=[a-z])\^?-1(?![\d.])", " "),
    (r"(?:square|sq)\.?\s*(?:(c?m)(?:et(?:re|er)s?)?|(f)(?:t|oot|eet))\b", r" \1\2^2 "),
    (r"(cm|m|f)t?\^?-?2(?!\d|m(?![a-z]))", r" \g<1>2 "),
    (r"\bf2\b", "ft2"),
    (r"_", " "),
    (r"\b(?:19|20)\d\d(?:\s*(?:-|to|/)\s*\d{2,4})?\b|\b\d+[- ]years?\b|\b24 ?h(?:ours?|rs?)?\b", " "),
    (r"\b0 ?(?:-|to) ?1\b|\bn/n\b", " fraction "),
    (r"\b(k?w)[- ]?h(?:rs?|ours?)?\b", r"\1h"),
    (r"\b(?:ly|langleys?)\b", "cal cm2"),
    (r"\bpeak sun hours\b|\bpsh\b", "irradiation kwh day"),
    (r"\bk(?:mh|ph|mph|mhr)\b", "km h"),
    (r"\bmp/?h\b", "mi h"),
    (r"\bm(?:s|ps)\b", "m s"),
    (r"\bkmd(?:ay)?\b", "km day"),
    (r"\b(?:kn|kts?|knots?)\b", "knots"),
    (r"\b(?:deg([cfk])|o(c))\b", r"\1\2"),
    (r"\ballsky sfc sw dwn\b", "irradiation"),
    (r"\bof (?:the )?(?:maximum )?possible\b", " "),
    (r"\b(t|temp|rh)(max|min|mean|avg|ave)\b|\b(max|min|mean|avg)(t|temp|rh)\b", r"\1\4 \2\3"),
    (r"\bdtr\b", "temperature range"),
    (r"\bsun shine\b", "sunshine"),
    (r"\b(?:u|ws)(2|10)\b", r"wind \1m"),
    (r"\bslr ?(k?w|mj)\b", r"irradiation \1"),
    (r"\bair ?t([cf])\b", r"temperature \1"),
    (r"\b[gh]\(h\) m\b", "irradiation kwh month"),
    (r"\bg\(h\)", "irradiation w"),
    (r"%|\bpct\b|\bper ?cent(?:age)?\b", " percent "),
)
_HIGHEST_SCREEN = 10  # m, above which the air is not the ground's
_HEIGHT = re.compile(r"(\d+(?:\.\d+)?)[ -]?(?:m|met(?:re|er)s?|(ft|feet))\b(?!\s*/)")
_PLACE = re.compile(
    r"\b(?:at|in|for|from) (?P<name>[A-Z]\w+(?: [A-Z]\w+)*?)(?: (?P<kind>(?i:airport|station|farm)))?\b(?! [A-Z])"
)


@dataclass(frozen=True)
class Unit:
    """`size` turns a value into MJ/m², hours, m/s or %. A temperature's is told by its `name`."""

    name: str
    size: float = 1.0
    #: For light and sunshine: the seconds that an amount is for, "month", or None where the heading does not say.
    period: float | str | None = None
    words: tuple[str, ...] = ()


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


def _first(words: list[str], among: Container[str]) -> str | None:
    return next((word for word in words if word in among), None)


def _period(words: list[str], taken: str | None = None) -> tuple[float | str | None, str | None]:
    rest = list(words)
    if taken:
        rest.remove(taken)
    if word := _first(rest, ("month",)):
        summed = _first(rest, _PERIODS) is None
        return ("month", word) if summed else _period([each for each in rest if each != word])
    if word := _first(rest, _PERIODS):
        return _PERIODS[word], word
    if _SUMS & set(words) and ("monthly" in words) != ("daily" in words):
        return "month" if "monthly" in words else _PERIODS["day"], None
    return None, None


def _light_unit(words: list[str]) -> Unit | None:
    amount, area = _first(words, _ENERGIES | _POWERS), _first(words, _AREAS)
    if amount is None:
        period, word = _period(words)
        return Unit("", 1.0, period, (word or "",)) if period == "month" else None
    size, spelt = (_ENERGIES | _POWERS)[amount] / _AREAS[area or "m2"], {"mj": "MJ", "kj": "kJ", "j": "J", "btu": "Btu"}
    name = f"{spelt.get(amount, amount.replace('w', 'W'))}/{(area or 'm2').replace('2', '²')}"
    if amount in _POWERS:
        return Unit(name, size, 1.0, (amount, area or ""))
    at = words.index(amount)  # before the unit, an H is the usual symbol for irradiation
    period, word = _period([word for place, word in enumerate(words) if word != "h" or place > at])
    return Unit(name, size, period, (amount, area or "", word or ""))


def _sunshine_unit(words: list[str]) -> Unit | None:
    if share := _first(words, ("percent", "fraction")):
        return Unit(f"{share} of the daylight", 0.01 if share == "percent" else 1.0, "daylight", (share,))
    lengths = {word: seconds for word, seconds in _PERIODS.items() if seconds <= 3600} | {"min": 60.0}
    length = _first(words, lengths)
    period, word = _period(words, length)
    name = {1.0: "seconds", 60.0: "minutes", 3600.0: "hours"}[lengths[length or "h"]]
    return Unit(name, lengths[length or "h"] / 3600, period, (length or "", word or "")) if length or period else None


def _speed_unit(words: list[str]) -> Unit | None:
    if "knots" in words:
        return Unit("knots", 0.514444, words=("knots",))
    distance, period = _first(words, _DISTANCES), _first(words, _PERIODS)
    if distance is None or period is None:
        return None
    return Unit(f"{distance}/{period}", _DISTANCES[distance] / _PERIODS[period], words=(distance, period))


def _unit(quantity: str, words: list[str]) -> Unit | None:
    if quantity == "temperature":
        scale = _first(words, _SCALES)
        return Unit(_SCALES[scale], words=(scale,)) if scale else None
    if quantity == "humidity":
        share = _first(words, ("percent", "fraction"))
        return (
            Unit("%" if share == "percent" else share, 1 if share == "percent" else 100, words=(share,))
            if share
            else None
        )
    return {"irradiation": _light_unit, "sunshine_hours": _sunshine_unit, "wind_speed": _speed_unit}[quantity](words)


def _quantity(words: list[str]) -> str | None:
    named = next((name for name, subjects in _SUBJECTS.items() if subjects & set(words)), None)
    has_light_unit = _first(words, _ENERGIES | _POWERS) and _first(words, _AREAS)
    if has_light_unit and (named == "sunshine_hours" or (named is None and {"solar", "global"} & set(words))):
        return "irradiation"
    if named == "irradiation" and "insolation" in words and not has_light_unit and "h" in words:
        return "sunshine_hours"  # as in French and Spanish
    if named is None and _first(words, _SCALES) in ("c", "f") and len(words) > 1:  # such as "Average high °C"
        known = _HARMLESS.union(*_STATISTICS.values(), _SCALES)
        return "temperature" if set(words) <= known else None
    return "temperature" if named is None and set(words) - {"k"} == {"daily", "range"} else named


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Heading:
    """Return what a heading says.

    >>> meaning = meaning_of("wind_speed_2m_max (km/h)")
    >>> meaning.quantity, meaning.statistic, meaning.unit.name, meaning.height
    ('wind_speed', 'maximum', 'km/h', 2.0)
    >>> meaning_of("Radiation on the roof").unknown
    'roof'
    """
    text = unicodedata.normalize("NFKC", heading.replace("º", "°")).replace("−", "-").replace("–", "-")
    text = re.sub(r"\boF\b", "°F", text)
    text = _PLACE.sub(lambda found: " " if found["kind"] or found["name"] in built_in_sites() else found[0], text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-z]{3})(?=[A-Z][A-Za-z])", " ", text).lower()
    for pattern, plain in _SPELLINGS:
        text = re.sub(pattern, plain, text)
    height = _HEIGHT.search(text)
    words = re.findall(r"\b(?:c?m2|ft2|era5|merra2)\b|[^\W\d_]+|\d+(?:\.\d+)?", _HEIGHT.sub(" ", text, count=1))
    words = [_SYNONYMS.get(word, word) for word in words]
    quantity = _quantity(words)
    if quantity is None or heading.startswith("#"):
        return Heading(heading)
    unit = _unit(quantity, words)
    rest = [word for word in words if word not in (unit.words if unit else ())]
    said = [name for name, spellings in _STATISTICS.items() if spellings & set(rest)]
    known = _HARMLESS.union(_SUBJECTS[quantity], *_STATISTICS.values(), _ANOTHER_KIND)
    if quantity in ("irradiation", "sunshine_hours"):
        known |= _SUMS | {"sun", "sunshine", "insolation", "h", "n"}
    metres = height and float(height[1]) * (_DISTANCES["ft"] if height[2] else 1)
    other = _first([word for word in rest if not (word in ("ground", "height") and metres)], _ANOTHER_KIND)
    if height and (metres or 0) > _HIGHEST_SCREEN and quantity != "wind_speed":
        other = height[0]
    return Heading(
        heading,
        quantity,
        "range" if "range" in said else said[0] if said else "mean",
        unit,
        metres,
        other or ("normal" if "normal" in rest and quantity == "irradiation" else None),
        next((word for word in rest if word not in known | {"normal"}), None),
        any(word.startswith("instant") for word in rest),
    )
