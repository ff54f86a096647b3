"""The options that several commands take."""

from pathlib import Path

import click

from xlcalc.appraisal.methods import DEFAULT, method_names

TEMPLATE_NAMES = f"{', '.join(method_names()[:-1])} or {method_names()[-1]}."
#: Whatever reads or writes the path says why it cannot.
PATH = click.Path(readable=False, path_type=Path)

settings = click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="Change an input. May be repeated."
)
template = click.option(
    "--template", metavar="NAME|FILE", help=f"{DEFAULT} (the default), {', '.join(method_names()[1:])}, or a file."
)
weather = click.option(
    "--weather", type=PATH, metavar="FILE", help="A weather file, a dated series or a table of months."
)
read_as = click.option(
    "--read-as",
    multiple=True,
    metavar="WORDS",
    callback=lambda _context, _option, given: "; ".join(given) or None,
    help='What the weather file means: "wind unit=km/h". May be repeated.',
)
fetch = click.option("--fetch", is_flag=True, help="Download a town's climate from NASA POWER, and keep it.")
latitude = click.option("--lat", metavar="DEGREES", help="With --lon: fetch NASA POWER's climate.")
longitude = click.option("--lon", metavar="DEGREES", help="East is positive, as north is for --lat.")
workbook_to_write = click.option("--output", "-o", type=PATH, help="The workbook to write.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print the results as one JSON object.")
