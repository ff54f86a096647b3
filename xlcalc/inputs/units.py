"""The one table of units, and units as people type them, such as t/day, m3/h or per litre."""

import re
import unicodedata
from typing import NamedTuple

_HOUR, _DAY = 3600.0, 86_400.0
_SPELLINGS: dict[str, dict[str, float]] = {
    "mass": {"kg kilo kilogram": 1, "g gram": 1e-3, "t tonne": 1e3, "lb pound": 0.45359237},
    "volume": {"m3 cubicmetre cubicmeter": 1, "l ltr litre liter": 1e-3, "gal gallon": 3.785411784e-3,
    "ft3": 0.028316846592},
    "area": {"m2 sqm squaremetre squaremeter": 1, "ft2 sqft": 0.09290304, "ha": 1e4, "cm2": 1e-4},
    "length": {"m metre meter": 1, "cm": 1e-2, "mm": 1e-3, "micron μm": 1e-6, "km": 1e3, "ft feet": 0.3048,
    "in inch inches": 0.0254, "mi mile": 1609.344},
    "time": {"s sec second": 1, "min minute": 60, "h hr hour": _HOUR, "d day": _DAY, "wk week": 7 * _DAY,
             "mo month": 365 / 12 * _DAY, "y yr year annum": 365 * _DAY},
    "energy": {"kj": 1e-3, "mj": 1, "gj": 1e3, "wh": 3.6e-3, "kwh": 3.6, "mwh": 3600, "therm": 105.506,
               "btu": 1.05506e-3, "mmbtu millionbtu": 1055.06, "j": 1e-6, "cal": 4.184e-6, "kcal": 4.184e-3},
    "power": {"w": 1e-3, "kw": 1, "hp": 0.7457},
    "pressure": {"pa": 1, "kpa": 1e3, "mbar": 100},
    "bushel": {"bu bushel": 1},
    "bag": {"bag sack": 1},
    "angle": {"° deg degree": 1},
    "money": {"¤": 1},
}  # fmt: skip


class Measure(NamedTuple):
    kind: str
    size: float


_MEASURES = {
    word: Measure(kind, size)
    for kind, units in _SPELLINGS.items()
    for words, size in units.items()
    for word in words.split()
}
HOUR, DAY, WEEK, MONTH, BAG = (_MEASURES[word] for word in ("hour", "day", "week", "month", "bag"))
_SHORT_FOR = {"cfm": "ft3/min", "cmh": "m3/h", "kph": "km/h"}
_DIVIDER = re.compile(r"\s*/\s*|(?:^|\s+)(?:per|an?|each)\s+")
_BAG = re.compile(
    r"(?:(?P<before>\d+(?:\.\d+)?)[\s-]*(?P<unit_before>[a-z]+)[\s-]*)?(?:bag|sack)s?\b"
    r"(?:\s+of\s+(?P<after>\d+(?:\.\d+)?)\s*(?P<unit_after>[a-z]+))?",
    re.IGNORECASE,
)
_QUANTITY = re.compile(r"(.*?\d(?:[\d.,' ]*\d)?%?)\s*((?![eE][-+]?\d)[/°\w¤$€£₦₹].*)", re.DOTALL)


def sizes(*words: str) -> dict[str, float]:
    """Return each unit in kg, m³, m², m, s, MJ, kW or Pa.

    >>> sizes("kWh", "tonne")
    {'kWh': 3.6, 'tonne': 1000.0}
    """
    return {word: float(_MEASURES[word.lower()].size) for word in words}


def split_quantity(text: str) -> tuple[str, str] | None:
    """Return the number and the unit of text such as "10 t/day", or None if it has no unit."""
    found = _QUANTITY.fullmatch(text.strip())
    return (found[1], found[2]) if found and not found[2][0].isdigit() else None


def without_bag_weight(unit: str) -> tuple[str, float | None]:
    """Return a unit with a plain "bag" in it, and the bag's kg if the unit gives them.

    >>> without_bag_weight("per 90 kg bag"), without_bag_weight("/sack of 2.5 kg"), without_bag_weight("/bag")
    (('per bag', 90.0), ('/bag', 2.5), ('/bag', None))
    """
    found = _BAG.search(unit)
    if found is None or (found["before"] and found["after"]):
        return unit, None
    measure = measure_of(found["unit_before"] or found["unit_after"] or "")
    if measure is None or measure.kind != "mass":
        return unit, None
    return unit.replace(found[0], "bag"), float(found["before"] or found["after"]) * measure.size


def unit_words(unit: str) -> list[str]:
    """Return a unit's numerator, which may be empty, and then what it is divided by."""
    unit = unicodedata.normalize("NFKC", unit).strip()
    return [re.sub(r"[\s^.]", "", word) for word in _DIVIDER.split(_SHORT_FOR.get(unit.lower(), unit))]


def measure_of(word: str) -> Measure | None:
    """A bare "ton" is left unknown, since there are three."""
    return _MEASURES.get(word.lower()) or (
        _MEASURES.get(word.lower()[:-1]) if len(word) > 2 and word[-1] == "s" else None
    )


def factor(typed: list[Measure], declared: list[Measure]) -> float | None:
    """Return what turns one unit into another of the same kinds. What the typed one leaves out is taken as declared.

    >>> factor([measure_of("t")], [measure_of("kg"), MONTH]), factor([DAY, WEEK], [measure_of("kg")])
    (1000.0, None)
    """
    if len(typed) > len(declared) or any(own.kind != other.kind for own, other in zip(typed, declared, strict=False)):
        return None
    result = typed[0].size / declared[0].size
    for own, other in zip(typed[1:], declared[1:], strict=False):
        result *= other.size / own.size
    return result
