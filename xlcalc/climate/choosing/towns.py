"""A site that is not in the library: saying where it is, and fetching its climate if the user asks for that."""

import difflib
from contextlib import suppress

from xlcalc.climate.inputs import SERVICE
from xlcalc.climate.places import gazetteer
from xlcalc.climate.places.gazetteer import Place
from xlcalc.climate.places.position import distance, position_name
from xlcalc.climate.places.sites import SITES, built_in_sites, country_of
from xlcalc.errors import InputError, UnknownNameError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import match_key

_MOST_LISTED = 8
_SAME_PLACE = 1.0  # km


class NotFetchedError(UnknownNameError):
    """The town is known, but its climate has not been asked for. `offer` says where it is."""

    offer = ""


def _spelt_nearly(name: str) -> str:
    """Suggest a site only for a slip of the keys. A town of a merely similar name may be an ocean away."""
    by_key, typed = {match_key(each): each for each in SITES.names()}, match_key(name)
    near = difflib.get_close_matches(typed, by_key, n=2, cutoff=0.75)
    near += [key for key in by_key if len(typed) > 3 and key.startswith(typed) and key not in near]
    return f" Did you mean {' or '.join(by_key[key] for key in near)}?" if near else ""


def _listed(places: list[Place]) -> str:
    def line(place: Place) -> str:
        alike = sum((each.name, each.country) == (place.name, place.country) for each in places) > 1
        name = ", ".join([place.name, *[place.region] * (alike and bool(place.region)), place.country])
        return f'"{name}" ({position_name(place.position)}; {place.population:,} people)'

    more = f"; and {len(places) - _MOST_LISTED} smaller" * (len(places) > _MOST_LISTED)
    return "; ".join(map(line, places[:_MOST_LISTED])) + more


def _one_place(name: str) -> Place:
    places = gazetteer.find(name) if gazetteer.is_installed() else None
    if not places:
        look_up = gazetteer.NOT_INSTALLED if places is None else "The gazetteer has no such town either."
        raise UnknownNameError(
            f"there is no site '{name}'.{_spelt_nearly(name)} {look_up} `xlcalc sites` lists the library's, and "
            "--lat and --lon fetch the climate of any point."
        )
    if len(places) > 1:
        raise UnknownNameError(
            f"there is no site '{name}' in the library, and {len(places)} places have that name: {_listed(places)}."
            f"{_spelt_nearly(name)} Give one as it is quoted here, with --fetch, or give its --lat and --lon."
        )
    return places[0]


def _not_fetched(name: str, place: Place) -> NotFetchedError:
    away = {town: distance(climate, place.position) for town, climate in built_in_sites().items()}
    nearest = min(away, key=away.__getitem__)
    offer = (
        f"{place.name}, {place.country}, is at {position_name(place.position)}. The nearest built-in town is "
        f"{nearest}, {away[nearest]:,.0f} km away."
    )
    error = NotFetchedError(
        f"there is no site '{name}' in the library yet. {offer}{_spelt_nearly(name)} Add --fetch to download its "
        "climate from NASA POWER, and keep it under that name."
    )
    error.offer = offer
    return error


def fetched(position: dict[str, float], name: str | None, notes: list[str], *, keep: bool) -> Values:
    """Return NASA POWER's climate for a point. With `keep`, a name that is not yet in the library is added to it."""
    from xlcalc.climate.choosing.power_service import fetch_climatology

    climate = fetch_climatology(position["latitude"], position["longitude"], name) | {"climate_origin": SERVICE}
    if name and keep and name not in SITES:
        SITES.store(SITES.new_name(name), {field: climate.get(field) for field in SITES.schema.inputs})
        notes.append(f"{name}, at {position_name(climate)}, is now in your library, with NASA POWER's climate.")
    return climate | {"site": name or position_name(climate)}


def climate_of_town(name: str, notes: list[str], *, fetch: bool, keep: bool = True) -> Values:
    """Return the climate of a site in the library, or with `fetch` of any town."""
    town, _, country = name.partition(",")
    with suppress(InputError):  # "Kano, Nigeria"
        name = town if match_key(country_of(SITES.find(town)[0]) or "?") == match_key(country) else name
    if name in SITES:
        name, climate = SITES.find(name)
        if fetch and name not in SITES.own():
            return fetched(climate, name, notes, keep=False)
        return climate | {"site": name}
    place = _one_place(name)
    for own, entry in SITES.own().items():  # kept under another spelling
        if entry.get("longitude") is not None and distance(entry, place.position) < _SAME_PLACE and not fetch:
            return SITES.find(own)[1] | {"site": own}
    if not fetch:
        raise _not_fetched(name, place)
    return fetched(place.position, place.name if match_key(name) == match_key(place.name) else name, notes, keep=keep)
