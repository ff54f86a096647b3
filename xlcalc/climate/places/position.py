"""A point on the Earth: its name, and how far it is from another."""

import math
from collections.abc import Mapping
from typing import Any

from xlcalc.inputs.schema import Values

_EARTH_RADIUS = 6371  # km


def distance(first: Mapping[str, Any], second: Mapping[str, Any]) -> float:
    """Return the great-circle distance [km], as far as it is known: with no longitude, that from north to south."""
    angles: list[Any] = [place.get(name) for place in (first, second) for name in ("latitude", "longitude")]
    if None in angles[1::2]:
        angles[1::2] = 0, 0
    if None in angles:
        return 0.0
    lat, lon, other_lat, other_lon = map(math.radians, angles)
    cosine = math.sin(lat) * math.sin(other_lat) + math.cos(lat) * math.cos(other_lat) * math.cos(lon - other_lon)
    return _EARTH_RADIUS * math.acos(max(-1.0, min(cosine, 1.0)))


def position_name(climate: Values) -> str | None:
    """Return a name such as "7.43° N, 3.9° E" for a place that has no other."""
    lat, lon = climate.get("latitude"), climate.get("longitude")
    if lat is None or lon is None:
        return None
    return f"{round(abs(lat), 2):g}° {'S' if lat < 0 else 'N'}, {round(abs(lon), 2):g}° {'W' if lon < 0 else 'E'}"
