"""The commands for the site and material library."""

from pathlib import Path

import click

from xlcalc.arrays import MONTH_DAYS
from xlcalc.cli import options
from xlcalc.cli.common import changes_from, print_table
from xlcalc.climate.choosing.choose import choose_climate
from xlcalc.climate.choosing.towns import climate_of_town
from xlcalc.climate.inputs import irradiation_of
from xlcalc.climate.origin import record_origin
from xlcalc.climate.places.sites import CREDIT, SITES, country_of
from xlcalc.crops import CROPS
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.text import known_name, match_key
from xlcalc.library import Shelf, library_path
from xlcalc.materials import MATERIALS

library = click.Group("library", help="Add, edit and remove your own sites, crops and materials.")
_SHELVES = {SITES.kind: SITES, CROPS.kind: CROPS, **MATERIALS}

_kind = click.argument("kind", help="site, crop, cover, plate or insulation.")
_name = click.argument("name")


def _shelf(kind: str) -> Shelf:
    return _SHELVES[known_name(kind.removesuffix("s"), _SHELVES, "kind of entry")]


@click.command()
@click.argument("text", default="", help="Part of a town's or a country's name.")
def sites(text: str) -> None:
    """List the towns that --site knows."""
    _print_sites(text)


def _print_sites(text: str) -> None:
    rows = [("site", "country", "latitude", "longitude", "MJ/m²/day", "°C", "irradiation is")]
    for name in sorted(SITES.names(), key=str.casefold):
        country = "(your own)" if name in SITES.own() else country_of(name) or ""
        if match_key(text) in match_key(name) or match_key(text) in match_key(country):
            site = SITES.find(name)[1]
            means = (
                f"{MONTH_DAYS @ each / MONTH_DAYS.sum():.1f}" for each in (irradiation_of(site), site["temperature"])
            )
            position = ("" if site[each] is None else f"{site[each]:.2f}" for each in ("latitude", "longitude"))
            rows.append((name, country, *position, *means, site["climate_basis"] or "of unstated origin"))  # type: ignore[arg-type]
    if len(rows) == 1:
        nearly = climate_of_town(text, [], fetch=False)["site"]  # or it says where such a town is
        return _print_sites(nearly)
    print_table(rows, "<<>>>><")
    print(f"\n{CREDIT}")


def _entry(shelf: Shelf, base: Values, changes: dict[str, Given], sources: dict[str, Given]) -> Values:
    if shelf is not SITES:
        if sources.keys() - {"site"}:
            raise InputError(f"A {shelf.kind} has no weather or position. Give its properties with --set.")
        values = shelf.check(changes, shelf.find(sources["site"].value)[1] if sources else base)
        return values | ({} if "source" in changes or not changes else {"source": "The user's own"})
    notes: list[str] = []
    typed = {shelf.schema.resolve(name)[0]: given for name, given in changes.items()}
    if typed.keys() & {"irradiation", "sunshine_hours"} and sources.keys() <= {
        "lat",
        "lon",
    }:  # a position, not a request
        typed |= {shelf.schema.aliases[name]: given for name, given in sources.items()}
        changes, sources = sources | changes, {}
    base = {name: given.value for name, given in choose_climate(sources, typed, notes, keep=False).items()} or base
    for given, other in (("irradiation", "sunshine_hours"), ("sunshine_hours", "irradiation")):
        base = base | ({other: None} if given in typed else {})
    values = shelf.check(changes, base)
    record_origin(values, set(typed), base.get("latitude") or values["latitude"], notes)
    for note in notes:
        print(f"Note: {note}")
    return values


@library.command()
@_kind
@_name
@click.option("--like", "--site", "like", help="Start from this entry, or fill a file's gaps from it.")
@options.weather
@options.read_as
@options.latitude
@options.longitude
@options.fetch
@options.settings
def add(
    kind: str,
    name: str,
    like: str | None,
    weather: Path | None,
    read_as: str | None,
    lat: str | None,
    lon: str | None,
    fetch: bool,
    settings: tuple[str, ...],
) -> None:
    """Add an entry: from a weather file, NASA POWER or another entry, or all by --set."""
    shelf = _shelf(kind)
    name = shelf.new_name(name)
    site = like or (name if fetch else None)
    sources = changes_from(None, site=site, weather=weather, read_as=read_as, lat=lat, lon=lon, fetch=fetch or None)
    shelf.store(name, _entry(shelf, {}, changes_from(settings), sources))
    print(f"Added the {shelf.kind} '{name}' to {library_path()}")


@library.command()
@_kind
@_name
@options.weather
@options.read_as
@options.latitude
@options.longitude
@options.settings
def edit(
    kind: str,
    name: str,
    weather: Path | None,
    read_as: str | None,
    lat: str | None,
    lon: str | None,
    settings: tuple[str, ...],
) -> None:
    """Change one of your entries."""
    shelf = _shelf(kind)
    name = shelf.own_name(name)
    changes = changes_from(settings)
    sources = changes_from(None, weather=weather, read_as=read_as, lat=lat, lon=lon)
    if not changes and not sources:
        raise InputError(f"Say what to change with --set. `xlcalc library show {shelf.kind} NAME` lists the fields.")
    shelf.store(name, _entry(shelf, shelf.own()[name], changes, sources))
    print(f"Changed the {shelf.kind} '{name}'.")


@library.command()
@_kind
@_name
def remove(kind: str, name: str) -> None:
    """Remove one of your entries."""
    shelf = _shelf(kind)
    name = shelf.own_name(name)
    shelf.store(name, None)
    print(f"Removed the {shelf.kind} '{name}'.")


@library.command()
@_kind
@_name
def show(kind: str, name: str) -> None:
    """Print an entry's fields."""
    shelf = _shelf(kind)
    values = shelf.find(name)[1]
    for field, spec in shelf.schema.inputs.items():
        items = values[field] if isinstance(values[field], list) else [values[field]]
        if values[field] is not None:
            print(f"{field} = {'; '.join(map(spec.display, items))} {spec.unit}".rstrip())


@library.command("list")
def list_entries() -> None:
    """List the crops, the materials, and your own sites."""
    rows = [
        (shelf.kind, name, "your own" if name in shelf.own() else "built in")
        for shelf in _SHELVES.values()
        for name in (shelf.own() if shelf is SITES else shelf.names())
    ]
    print_table(rows, "<<<")
    print(f"\nYour entries are kept in {library_path()}")
