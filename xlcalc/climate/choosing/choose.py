"""Which climate a run uses, given a site's name, a weather file, a position and figures typed in."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

from xlcalc.climate.choosing.towns import climate_of_town, fetched
from xlcalc.climate.inputs import CLIMATE, FILE, TYPED
from xlcalc.climate.places.sites import SITES
from xlcalc.climate.read_as import parse_words
from xlcalc.climate.unclear import unclear
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.spec import flag
from xlcalc.inputs.text import is_blank

#: Names that say where the climate comes from. They are not inputs, and have no cell.
SOURCES = ("weather", "read_as", "lat", "lon", "fetch")

_FETCH = flag("fetch", "Fetch the climate", "no")


def position_asked(asked: Mapping[str, Given]) -> dict[str, float]:
    position = {}
    for short, name in CLIMATE.aliases.items():
        if short in asked:
            try:
                position[name] = CLIMATE.inputs[name].parse(asked[short].value, asked[short].decimal)
            except InputError as error:
                raise InputError(f"{asked[short].place or short}: {error}") from None
    return position


def _typed_position(typed: Collection[str]) -> dict[str, float]:
    """Return the latitude and longitude among the inputs typed. A faulty one is reported with the other inputs."""
    position = {}
    for name in ("latitude", "longitude"):
        if isinstance(typed, Mapping) and name in typed and not is_blank(typed[name].value):
            with suppress(InputError):
                position[name] = CLIMATE.inputs[name].parse(typed[name].value, typed[name].decimal)
    return position


def with_town_as_site(asked: Mapping[str, Given]) -> dict[str, Given]:
    """Return what is asked with `read_as` parsed, and a town that it names as the site."""
    said = parse_words(asked["read_as"].value if "read_as" in asked else None)
    town = said.pop("town", None)
    if town == "NAME":
        raise unclear("read_as", "NAME stands for a nearby town, such as Kano.", "town=NAME")
    return {**asked, "read_as": Given(said), **({"site": Given(town, "read_as")} if town else {})}


def place_in_mind(asked: Mapping[str, Given], typed: Collection[str]) -> tuple[Values, tuple[str, Values] | None]:
    """Return the position that goes with a weather file, as far as it is known, and the library's town for its gaps."""
    town = SITES.find(asked["site"].value) if "site" in asked and asked["site"].value in SITES else None
    near = {field: town[1][field] for field in ("latitude", "longitude")} if town else {}
    return near | _typed_position(typed) | position_asked(asked), town


def _from_file(asked: Mapping[str, Given], typed: Collection[str], notes: list[str]) -> Values:
    """A site that is not in the library is only the climate's name, unless the file needs its figures."""
    from xlcalc.climate.choosing.from_file import completed, lack_of
    from xlcalc.climate.formats.weather import read_weather

    path, (near, town) = Path(asked["weather"].value), place_in_mind(asked, typed)
    weather = read_weather(path, asked["read_as"].value, near)
    own_notes: list[str] = []
    climate = completed(weather, path, position_asked(asked), town, typed, own_notes)
    refusal = lack_of(weather, climate, typed)
    if "site" in asked and not town:
        climate["site"] = str(asked["site"].value)
        if refusal:  # the town is fetched, or we say what is wrong with its name
            found = climate_of_town(climate["site"], notes, fetch=wants_fetch(asked))["site"]
            if found in SITES:
                return _from_file({**asked, "site": Given(found)}, typed, notes)
    if refusal:
        raise refusal
    notes += own_notes
    return climate


def wants_fetch(asked: Mapping[str, Given]) -> bool:
    try:
        return "fetch" in asked and not is_blank(asked["fetch"].value) and _FETCH.parse(asked["fetch"].value) == "yes"
    except InputError as error:
        raise InputError(f"{asked['fetch'].place or 'fetch'}: {error}") from None


def choose_climate(
    asked: Mapping[str, Given], typed: Collection[str], notes: list[str], *, keep: bool = True
) -> dict[str, Given]:
    """Return a whole climate for the `site`, `weather`, `lat`, `lon` and `fetch` asked for; nothing if none is.

    `typed` names the climate inputs that the user also gave, which will be laid over the result. If it maps them
    to their `Given`, a typed latitude is used to check a weather file. Unless `keep` is false,
    a town that is fetched by its name is added to the library.
    """
    asked = {name: given for name, given in asked.items() if not is_blank(given.value)}
    fetch, name = wants_fetch(asked), str(asked["site"].value) if "site" in asked else None
    if "weather" in asked:
        climate = _from_file(with_town_as_site(asked), typed, notes) | {"climate_origin": FILE}
        place = str(asked["weather"].value)
    elif "read_as" in asked:
        raise InputError("read_as says what a weather file means, and no weather file is given.")
    elif position := position_asked(asked):
        if len(position) == 1:
            raise InputError("Give both lat and lon to fetch a climate from NASA POWER.")
        climate, place = fetched(position, name, notes, keep=keep and fetch), "NASA POWER"
    elif name is None:
        return {}
    elif name not in SITES and {"irradiation", "sunshine_hours"} & set(typed) and not fetch:
        climate, place = {"site": name, "climate_origin": TYPED}, ""
    else:
        try:
            climate = climate_of_town(name, notes, fetch=fetch, keep=keep)
        except InputError as error:
            error.place(asked["site"].place or "site")
            raise
        place = f"Site {climate['site']}"
    return {name: Given(climate.get(name), place) for name in ("site", *CLIMATE.inputs)}
