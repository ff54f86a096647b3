"""The command line. Exit 0: done. 1: some rows of a batch failed, or the doctor found a problem. 2: bad input."""

import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import xlcalc
from xlcalc.cli import appraisals, comparing, excel, library, weather
from xlcalc.cli.common import command_group
from xlcalc.cli.streams import dependable_streams
from xlcalc.errors import XlcalcError

app = command_group("Does a solar dryer pay, and how large should it be?")
for _command in (
    appraisals.appraise,
    appraisals.new,
    appraisals.batch,
    comparing.compare,
    appraisals.upgrade,
    library.sites,
    weather.weather,
    appraisals.inputs,
):
    app.command()(_command)
app.add_typer(library.app, name="library")
app.add_typer(excel.app, name="excel")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"xlcalc {xlcalc.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    pass


def main(arguments: Sequence[str] | None = None) -> None:
    # The arrays are small and a batch has a process on each core, so thread pools only get in each other's way.
    for variable in ("OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    with dependable_streams():
        try:
            # Windows' arguments would be expanded as wildcards, and plan[1].xlsx would then overwrite plan1.xlsx.
            app(arguments, prog_name="xlcalc", windows_expand_args=False)
        except XlcalcError as error:
            print(error, file=sys.stderr)
            sys.exit(2)
