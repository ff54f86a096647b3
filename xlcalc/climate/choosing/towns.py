"""A site that is not in the library: saying where it is, and fetching its climate if the user asks for that."""

import difflib

from xlcalc.climate.inputs import SERVICE
from xlcalc.climate.places import gazetteer
from xlcalc.climate.places.gazetteer import Place
from xlcalc.climate.places.position import distance, position_name
from xlcalc.climate.places.sites import SITES, built_in_sites
from xlcalc.errors import UnknownNameError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import match_key

_MOST_LISTED = 8
_SAME_PLACE = 1.0  # km
_SMALL = 50_000  # people. A bare name that only so small a place has is likelier to mean a region, or to be misspelt


class NotFetchedError(UnknownNameError):
    """The town is known, but its climate has not been asked for. `offer` says where it is.

    `site` is the name to fetch it by, which for a small place includes its country.
    """

    offer = ""
    site = ""


def _spelt_nearly(name: str) -> str:
    """Suggest a site only for a slip of the keys. A town of a merely similar name may be an ocean away."""
    by_key, typed = {match_key(each): each for each in SITES.names()}, match_key(name)
    near = difflib.get_close_matches(typed, by_key, n=2, cutoff=0.75)
    near += [key for key in by_key if len(typed) > 3 and key.startswith(typed) and key not in near]
    return f" Did you mean {' or '.join(by_key[key] for key in near)}?" if near else ""


def _rivals(place: Place, places: list[Place]) -> list[Place]:
    """Return the others that this one's name and country would also find."""
    return [
        each
        for each in places
        if each is not place
        and each.country == place.country
        and (match_key(each.name) == match_key(place.name) or each.population > place.population)
    ]


def _has_own_name(place: Place, places: list[Place]) -> bool:
    return all(place.region not in ("", each.region) for each in _rivals(place, places))


def _listed(places: list[Place]) -> str:
    def line(place: Place) -> str:
        name = ", ".join(filter(None, [place.name, place.region if _rivals(place, places) else "", place.country]))
        if _has_own_name(place, places):
            return f'"{name}" ({position_name(place.position)}; {place.population:,} people)'
        return f"{name} (--lat {place.latitude:.2f} --lon {place.longitude:.2f}; {place.population:,} people)"

    more = f"; and {len(places) - _MOST_LISTED} smaller" if len(places) > _MOST_LISTED else ""
    return "; ".join(map(line, places[:_MOST_LISTED])) + more


def _if_a_country(name: str) -> str:
    country = gazetteer.country_named(name)
    return f" If you meant the country {country}, name a town in it." if country else ""


def _one_place(name: str) -> Place:
    places = gazetteer.find(name) if gazetteer.is_installed() else None
    if not places:
        look_up = (
            gazetteer.NOT_INSTALLED
            if places is None
            else f"The gazetteer has no such town either.{_if_a_country(name)}"
        )
        raise UnknownNameError(
            f"there is no site '{name}'.{_spelt_nearly(name)} {look_up} `xlcalc sites` lists the library's, and "
            "--lat and --lon fetch the climate of any point."
        )
    if len(places) > 1:
        advice = "No name tells them apart, so give the --lat and --lon of yours in place of the site."
        if any(_has_own_name(place, places) for place in places[:_MOST_LISTED]):
            advice = "Give one that is quoted here, with --fetch, or give the --lat and --lon of yours."
        raise UnknownNameError(
            f"there is no site '{name}' in the library, and {len(places)} places have that name: {_listed(places)}."
            f"{_spelt_nearly(name)}{_if_a_country(name)} {advice}"
        )
    return places[0]


def _is_small(place: Place) -> bool:
    return place.population < _SMALL and not place.is_placed


def _is_another_country(name: str, place: Place) -> bool:
    """Benin is a country, and also a name of a city in Nigeria."""
    return gazetteer.country_named(name) not in (None, place.country)


def _not_fetched(name: str, place: Place) -> NotFetchedError:
    away = {town: distance(climate, place.position) for town, climate in built_in_sites().items()}
    nearest = min(away, key=away.__getitem__)
    offer = (
        f"{place.name}, {place.country}, is at {position_name(place.position)}. The nearest built-in town is "
        f"{nearest}, {away[nearest]:,.0f} km away."
    )
    site, advice = name, "Add --fetch to download its climate from NASA POWER, and keep it under that name."
    if _is_another_country(name, place):
        offer += _if_a_country(name)
        site = f"{place.name}, {place.country}"
        advice = f'If it is this place, give: --site "{site}" --fetch'
    elif _is_small(place):
        offer += f" It is a small place, of {place.population:,} people."
        site = f"{place.name}, {place.country}"
        advice = (
            f'If you meant a region or an island, name a town in it. If it is this place, give: --site "{site}" --fetch'
        )
    error = NotFetchedError(f"there is no site '{name}' in the library yet. {offer}{_spelt_nearly(name)} {advice}")
    error.offer, error.site = offer, site
    return error


def fetched(position: dict[str, float], name: str | None, notes: list[str], *, keep: bool, where: str = "") -> Values:
    """Return NASA POWER's climate for a point. With `keep`, a name that is not yet in the library is added to it.

    `where` is the town and country that the gazetteer gave for that name.
    """
    from xlcalc.climate.choosing.power_service import fetch_climatology

    climate = fetch_climatology(position["latitude"], position["longitude"], name) | {"climate_origin": SERVICE}
    if where:
        climate["climate_source"] += f", for {where}"
    if name and keep and name not in SITES:
        SITES.store(SITES.new_name(name), {field: climate.get(field) for field in SITES.schema.inputs})
        notes.append(
            f"{where or name}, at {position_name(climate)}, is now in your library, with NASA POWER's climate."
        )
    return climate | {"site": name or position_name(climate)}


def climate_of_town(name: str, notes: list[str], *, fetch: bool, keep: bool = True) -> Values:
    """Return the climate of a site in the library, or with `fetch` of any town."""
    if name in SITES:
        name, climate = SITES.find(name)
        if fetch and name not in SITES.own():
            return fetched(climate, name, notes, keep=False)
        return climate | {"site": name}
    place = _one_place(name)
    for own, entry in SITES.own().items():  # kept under another spelling
        if entry.get("longitude") is not None and distance(entry, place.position) < _SAME_PLACE and not fetch:
            return SITES.find(own)[1] | {"site": own}
    if not fetch or _is_small(place) or _is_another_country(name, place):
        raise _not_fetched(name, place)
    import logging  # slow to load, and wanted only here

    where = f"{place.name}, {place.country}"
    logging.getLogger("xlcalc").warning("Fetching the climate of %s, at %s.", where, position_name(place.position))
    name = place.name if match_key(name) == match_key(place.name) else name
    return fetched(place.position, name, notes, keep=keep, where=where)
