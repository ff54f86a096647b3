"""Which climate a run uses, given a site's name, a weather file, a position and figures typed in."""

import math
from collections.abc import Mapping
from typing import Any

from xlcalc.arrays import MONTHS
from xlcalc.climate.inputs import CLIMATE, CLIMATE_NAMES, FIGURES, FILE, SERVICE, TYPED
from xlcalc.climate.sites import SITES
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.text import is_blank

#: Names that say where the climate comes from. They are not inputs, and have no cell.
SOURCES = ("weather", "lat", "lon")

_FAR = 300  # km


def _position(asked: Mapping[str, Given]) -> dict[str, float]:
    position = {}
    for short, name in CLIMATE.aliases.items():
        if short in asked:
            try:
                position[name] = CLIMATE.inputs[name].parse(asked[short].value, asked[short].decimal)
            except InputError as error:
                raise InputError(f"{asked[short].place or short}: {error}") from None
    return position


def _distance(first: Values, second: Values) -> float:
    """Return the great-circle distance [km], or 0 if a position is not known."""
    angles: list[Any] = [place.get(name) for place in (first, second) for name in ("latitude", "longitude")]
    if None in angles:
        return 0.0
    lat, lon, other_lat, other_lon = map(math.radians, angles)
    cosine = math.sin(lat) * math.sin(other_lat) + math.cos(lat) * math.cos(other_lat) * math.cos(lon - other_lon)
    return 6371 * math.acos(max(-1.0, min(cosine, 1.0)))


def _borrow(climate: Values, lender: Values) -> list[str]:
    """Fill a file's gaps from another climate, and return what was taken."""
    taken = []
    for name in ("latitude", "longitude", "elevation"):
        if climate.get(name) is None:
            climate[name] = lender[name]
    sun = next((name for name in ("irradiation", "sunshine_hours") if climate.get(name)), None)
    for name in FIGURES[1:]:
        own = climate.get(name) or [None] * len(MONTHS)
        other_kind_of_sun = name in ("irradiation", "sunshine_hours") and sun not in (None, name)
        if None in own and lender[name] and not other_kind_of_sun:
            gaps = [month for month, value in zip(MONTHS, own, strict=True) if value is None]
            taken.append(name.replace("_", " ") + ("" if len(gaps) == len(MONTHS) else f" for {', '.join(gaps)}"))
            climate[name] = [lent if value is None else value for value, lent in zip(own, lender[name], strict=True)]
            if name == "irradiation":
                climate["climate_basis"] = lender["climate_basis"]
    return taken


def _from_file(asked: Mapping[str, Given], typed: set[str], notes: list[str]) -> Values:
    from xlcalc.climate.weather import read_weather

    path, position = asked["weather"].value, _position(asked)
    name = asked["site"].value if "site" in asked else None
    lender_name, lender = SITES.find(name) if name in SITES else (None, {})
    where = {**lender, **position}
    point = (where.get("latitude"), where.get("longitude"))
    climate = read_weather(path, None if None in point else point)  # type: ignore[arg-type]
    if _distance(climate, position) > _FAR:
        raise InputError(
            f"{path}: it is for {climate['latitude']:g}, {climate['longitude']:g}, far from --lat and --lon."
        )
    climate |= position
    if lender:
        apart = _distance(climate, lender)
        if taken := _borrow(climate, lender):
            climate["climate_source"] += f"; {', '.join(taken)} from {lender_name}"
        if apart > _FAR:
            used = f"supplies the {', '.join(taken)}" if taken else "is not used"
            notes.append(f"{lender_name} is {apart:,.0f} km from the weather file's position, and {used}.")
        else:
            climate["site"] = lender_name
    elif name is not None:
        climate["site"] = name
    lacking = ["no latitude"] if climate.get("latitude") is None and "latitude" not in typed else []
    sun = "sunshine_hours" if climate.get("sunshine_hours") else "irradiation"
    for field in (sun, "temperature", "daily_range", "humidity", "wind_speed"):
        values = climate.get(field) or [None] * len(MONTHS)
        gaps = [month for month, value in zip(MONTHS, values, strict=True) if value is None]
        if not gaps or field in typed or (field == sun and "sunshine_hours" in typed):
            continue
        what = field.replace("_", " ") + ("" if len(gaps) == len(MONTHS) else f" for {', '.join(gaps)}")
        if field in (sun, "temperature"):
            lacking.append(f"no {what}")
        elif climate.get(field):
            notes.append(f"The weather file has no {what}, so none of that column is used.")
            climate[field] = None
    if lacking:
        if name is not None and not lender:
            SITES.find(name)  # a misspelt town is then the likelier fault
        raise InputError(
            f"{path}: it has {' and '.join(lacking)}. Name a nearby town with --site to supply what is missing, "
            "or give it with --set."
        )
    return climate


def choose_climate(asked: Mapping[str, Given], typed: set[str], notes: list[str]) -> dict[str, Given]:
    """Return a whole climate for the `site`, `weather`, `lat` and `lon` asked for; nothing if none is.

    `typed` names the climate inputs that the user also gave, which will be laid over the result.
    """
    asked = {name: given for name, given in asked.items() if not is_blank(given.value)}
    if "weather" in asked:
        climate, place = _from_file(asked, typed, notes) | {"climate_origin": FILE}, str(asked["weather"].value)
    elif position := _position(asked):
        from xlcalc.climate.power_service import fetch_climatology

        if len(position) == 1:
            raise InputError("Give both lat and lon to fetch a climate from NASA POWER.")
        climate, place = fetch_climatology(**position) | {"climate_origin": SERVICE}, "NASA POWER"
        climate["site"] = asked["site"].value if "site" in asked else climate["site"]
    elif "site" not in asked:
        return {}
    elif asked["site"].value not in SITES and typed & {"irradiation", "sunshine_hours"}:
        climate, place = {"site": asked["site"].value, "climate_origin": TYPED}, ""
    else:
        try:
            name, climate = SITES.find(asked["site"].value)
        except InputError as error:
            raise type(error)(f"{asked['site'].place or 'site'}: {error}") from None
        climate, place = climate | {"site": name}, f"Site {name}"
    return {name: Given(climate.get(name), place) for name in ("site", *CLIMATE_NAMES)}
