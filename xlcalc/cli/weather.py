"""The command that shows what was understood of a weather file."""

import json
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from xlcalc import files
from xlcalc.arrays import MONTHS
from xlcalc.cli import options
from xlcalc.cli.common import changes_from, print_table
from xlcalc.climate.choosing.choose import SOURCES, place_in_mind, position_asked, with_town_as_site
from xlcalc.climate.choosing.towns import climate_of_town
from xlcalc.climate.inputs import CLIMATE, MONTHLY
from xlcalc.climate.places.position import position_name
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.unclear import advice, listed
from xlcalc.inputs.schema import Given, Values

if TYPE_CHECKING:
    from xlcalc.climate.formats.weather import Weather
    from xlcalc.climate.tables.reading import Recognised

_WIDTH = 100
_MOST_UNUSED = 12  # columns, beyond which those that mean nothing to a climate are listed in one paragraph
_DIGITS = {"daily_spread": 2, "humidity": 0}


def _paragraph(text: str) -> None:
    print(textwrap.fill(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False))


def _print_file(file: "Recognised") -> None:
    about = file.about
    latitude = None if about.get("latitude") is None else f"latitude {about['latitude']:g}"
    height = None if about.get("elevation") is None else f"{about['elevation']:g} m"
    place = ", ".join(filter(None, [about.get("site"), position_name(about) or latitude, height]))
    print_table([("File", file.records.label), ("Kind", file.kind), ("Place", place or "not stated"),
                 ("Records", file.records.timeline.described)], "<<")  # fmt: skip
    idle = [column for column in file.columns if not column.use and not column.why_not]
    shown = [column for column in file.columns if len(idle) <= _MOST_UNUSED or column not in idle]
    rows = [("Column", "Heading", "Read as")]
    for column in shown:
        why_not = f"not used: {column.why_not}" if column.why_not else "not used"
        rows.append((column.letter, textwrap.shorten(column.heading, 52, placeholder=" …"), column.use or why_not))
    print()
    print_table(rows, "<<<")
    if len(idle) > _MOST_UNUSED:
        _paragraph(f"Not used: {'; '.join(f'{column.letter} {column.heading}' for column in idle)}.")
    print()


def _print_months(weather: "Weather") -> None:
    means, counts = weather.months.means, weather.months.counts
    counted = "rows" if weather.file.records.timeline.step == "month" else "days"
    rows: list[tuple[str, ...]] = [("", "", *MONTHS)]
    for spec in MONTHLY.inputs:
        if spec.name in means or spec.name in counts:
            digits, twelve = _DIGITS.get(spec.name, 1), means.get(spec.name, [None] * len(MONTHS))
            figures = ("-" if mean is None else f"{mean:.{digits}f}" for mean in twelve)
            rows.append((WORD_FOR[spec.name].capitalize(), spec.unit, *figures))
        if spec.name in counts:
            rows.append(("", f"from {counted}", *map(str, counts[spec.name])))
    print_table(rows, "<<" + ">" * len(MONTHS))
    print()


def _as_json(weather: "Weather", notes: list[str], lack: object) -> dict[str, Any]:
    columns = [
        {"column": each.letter, "heading": each.heading, "read_as": each.use or None, "why_not": each.why_not or None}
        for each in weather.file.columns
    ]
    return {
        "kind": weather.file.kind,
        **weather.climate,
        "days": weather.months.counts,
        "columns": columns,
        "doubts": notes,
        "lacks": str(lack) if lack else None,
    }


def _unread_columns(file: "Recognised") -> list[str]:
    """Return a doubt if a quantity is lacking while a column of figures is not understood."""
    unknown = [column.name for column in file.columns if column.is_unknown]
    lacking = [WORD_FOR[name] for name in ("humidity", "wind_speed") if name not in file.records.series]
    if not unknown or not lacking:
        return []
    words = f"{lacking[0]}={unknown[0] if len(unknown) == len(lacking) == 1 else 'HEADING'}"
    return [
        f"No {' or '.join(lacking)} was found, and these columns are not understood: "
        f"{listed([repr(name) for name in unknown])}. If one holds it, say which. {advice(words)}"
    ]


def _town(asked: dict[str, Given]) -> dict[str, Given]:
    """Refuse a town that is not in the library, as it could fill no gap."""
    if "site" in asked:
        return asked | {"site": Given(climate_of_town(str(asked["site"].value), [], fetch=False)["site"])}
    return asked


@click.command()
@click.argument("file", type=options.PATH, help="A weather file, a dated series or a table of months.")
@options.read_as
@click.option("--site", help="A town of the library, to fill the file's gaps.")
@click.option("--lat", metavar="DEGREES", help="The latitude. North is positive.")
@click.option("--lon", metavar="DEGREES", help="With --lat, it picks among several places.")
@options.settings
@click.option("--json", "as_json", is_flag=True, help="Print it all as one JSON object.")
def weather(
    file: Path,
    read_as: str | None,
    site: str | None,
    lat: str | None,
    lon: str | None,
    settings: tuple[str, ...],
    as_json: bool,
) -> None:
    """Show what is understood of a weather file: its columns, its twelve months, and each doubt."""
    from xlcalc.climate.choosing.from_file import completed, lack_of
    from xlcalc.climate.formats.recognise import recognise
    from xlcalc.climate.formats.weather import Weather
    from xlcalc.climate.records.months import verified

    changes = changes_from(settings, site=site, lat=lat, lon=lon, read_as=read_as)
    asked = _town(with_town_as_site({name: given for name, given in changes.items() if name in ("site", *SOURCES)}))
    typed = {CLIMATE.resolve(name)[0]: given for name, given in changes.items() if name not in asked}
    near, town = place_in_mind(asked, typed)
    recognised = recognise(files.read_bytes(file), file.name, asked["read_as"].value, near)
    if not as_json:
        _print_file(recognised)  # which helps most when a check then refuses it
    understood = Weather(recognised, verified(recognised.records))
    if not as_json:
        _print_months(understood)
    notes: list[str] = []
    climate: Values = completed(understood, file, position_asked(asked), town, typed, notes)
    doubts = [note.removeprefix(f"{file.name}: ") for note in notes if not note.startswith("Read from")]
    if recognised.records.latitude is None:
        doubts.append("With no latitude, the light could not be held against the sun.")
    doubts += _unread_columns(recognised)
    lack = lack_of(understood, climate, typed)
    if as_json:
        print(json.dumps(_as_json(understood, doubts, lack), allow_nan=False))
        return
    for doubt in doubts:
        _paragraph(f"Doubt: {doubt}")
    if lack:
        print(f"An appraisal would refuse {lack}")
    else:
        print("It is fit for an appraisal." if doubts else "It passed every check, and is fit for an appraisal.")
