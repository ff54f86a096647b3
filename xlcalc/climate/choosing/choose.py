"""Which climate a run uses, given a site's name, a weather file, a position and figures typed in."""

from collections.abc import Mapping
from pathlib import Path

from xlcalc.arrays import MONTHS
from xlcalc.climate.choosing.towns import climate_of_town, fetched
from xlcalc.climate.inputs import CLIMATE, FIGURES, FILE, TYPED
from xlcalc.climate.places.position import distance
from xlcalc.climate.places.sites import SITES
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.spec import flag
from xlcalc.inputs.text import is_blank

#: Names that say where the climate comes from. They are not inputs, and have no cell.
SOURCES = ("weather", "lat", "lon", "fetch")

_LENT = tuple(name for name in FIGURES if name not in ("latitude", "daily_spread"))
_FAR = 300  # km
_FETCH = flag("fetch", "Fetch the climate", "no")


def _position(asked: Mapping[str, Given]) -> dict[str, float]:
    position = {}
    for short, name in CLIMATE.aliases.items():
        if short in asked:
            try:
                position[name] = CLIMATE.inputs[name].parse(asked[short].value, asked[short].decimal)
            except InputError as error:
                raise InputError(f"{asked[short].place or short}: {error}") from None
    return position


def _borrow(climate: Values, lender: Values) -> list[str]:
    """Fill a file's gaps from another climate, and return what was taken."""
    taken = []
    for name in ("latitude", "longitude", "elevation"):
        if climate.get(name) is None:
            climate[name] = lender[name]
    sun = next((name for name in ("irradiation", "sunshine_hours") if climate.get(name)), None)
    for name in _LENT:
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
    from xlcalc.climate.formats.weather import read_weather

    path, position = asked["weather"].value, _position(asked)
    name = asked["site"].value if "site" in asked else None
    lender_name, lender = SITES.find(name) if name in SITES else (None, {})
    where = {**lender, **position}
    point = (where.get("latitude"), where.get("longitude"))
    climate = read_weather(path, None if None in point else point)  # type: ignore[arg-type]
    if distance(climate, position) > _FAR:
        raise InputError(
            f"{path}: it is for {climate['latitude']:g}, {climate['longitude']:g}, far from --lat and --lon."
        )
    climate |= position
    if lender:
        apart = distance(climate, lender)
        if taken := _borrow(climate, lender):
            climate["climate_source"] += f"; {', '.join(taken)} from {lender_name}"
        if apart > _FAR:
            used = f"supplies the {', '.join(taken)}" if taken else "is not used"
            notes.append(f"{lender_name} is {apart:,.0f} km from the weather file's position, and {used}.")
        else:
            climate["site"] = lender_name
    elif name is not None:
        climate["site"] = name
    unused = f" Columns not used: {climate['unused']}." if climate["unused"] else ""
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
            lender = climate_of_town(
                str(name), notes, fetch=wants_fetch(asked)
            )  # or it says what is wrong with the name
            if lender["site"] in SITES:
                return _from_file({**asked, "site": Given(lender["site"])}, typed, notes)
        raise InputError(
            f"{path}: it has {' and '.join(lacking)}.{unused} Name a nearby town with --site to supply what is "
            "missing, or give it with --set."
        )
    notes.append(f"Read from {Path(path).name}: {climate['reading'] or 'nothing'}.{unused}")
    return climate


def wants_fetch(asked: Mapping[str, Given]) -> bool:
    try:
        return "fetch" in asked and not is_blank(asked["fetch"].value) and _FETCH.parse(asked["fetch"].value) == "yes"
    except InputError as error:
        raise InputError(f"{asked['fetch'].place or 'fetch'}: {error}") from None


def choose_climate(
    asked: Mapping[str, Given], typed: set[str], notes: list[str], *, keep: bool = True
) -> dict[str, Given]:
    """Return a whole climate for the `site`, `weather`, `lat`, `lon` and `fetch` asked for; nothing if none is.

    `typed` names the climate inputs that the user also gave, which will be laid over the result. Unless `keep` is
    false, a town that is fetched by its name is added to the library.
    """
    asked = {name: given for name, given in asked.items() if not is_blank(given.value)}
    fetch, name = wants_fetch(asked), str(asked["site"].value) if "site" in asked else None
    if "weather" in asked:
        climate, place = _from_file(asked, typed, notes) | {"climate_origin": FILE}, str(asked["weather"].value)
    elif position := _position(asked):
        if len(position) == 1:
            raise InputError("Give both lat and lon to fetch a climate from NASA POWER.")
        climate, place = fetched(position, name, notes, keep=keep and fetch), "NASA POWER"
    elif name is None:
        return {}
    elif name not in SITES and typed & {"irradiation", "sunshine_hours"} and not fetch:
        climate, place = {"site": name, "climate_origin": TYPED}, ""
    else:
        try:
            climate = climate_of_town(name, notes, fetch=fetch, keep=keep)
        except InputError as error:
            error.place(asked["site"].place or "site")
            raise
        place = f"Site {climate['site']}"
    return {name: Given(climate.get(name), place) for name in ("site", *CLIMATE.inputs)}
