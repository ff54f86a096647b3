"""The commands that appraise: appraise, new, inputs and batch."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from xlcalc import api, files
from xlcalc.appraisal.methods import DEFAULT, get_method
from xlcalc.cli import options
from xlcalc.cli.common import changes_from, print_table
from xlcalc.cli.report import print_report
from xlcalc.errors import InputError

_template_name = click.argument("template", default=DEFAULT, help=options.TEMPLATE_NAMES)


@click.command()
@click.argument("workbook", type=options.PATH, required=False, help="A filled workbook. It is not changed.")
@options.template
@click.option("--site", help="A town, with its country if need be. With --weather, it fills the file's gaps.")
@click.option("--crop", help="A crop from `xlcalc library list`. It designs a dryer for it.")
@options.weather
@options.read_as
@options.latitude
@options.longitude
@options.fetch
@options.settings
@options.workbook_to_write
@options.as_json
def appraise(
    workbook: Path | None,
    template: str | None,
    site: str | None,
    crop: str | None,
    weather: Path | None,
    read_as: str | None,
    lat: str | None,
    lon: str | None,
    fetch: bool,
    settings: tuple[str, ...],
    output: Path | None,
    as_json: bool,
) -> None:
    """Appraise a dryer, print the verdict and write the workbook. With no inputs, it runs the published case."""
    if workbook and workbook.name and output is None and not as_json:
        output = files.unused_name(workbook.with_stem(f"{workbook.stem}-appraised"))
    climate = {"site": site, "weather": weather, "lat": lat, "lon": lon, "fetch": fetch or None}
    changes = changes_from(settings, crop=crop, read_as=read_as, **climate)
    result = api.run(workbook, template, changes, output)
    if as_json:
        print(json.dumps(dict(result), allow_nan=False))
        return
    print_report(result)
    print(f"Wrote {output}" if output else "Add -o FILE.xlsx to write the workbook.")


@click.command()
@_template_name
@click.option("--output", "-o", type=options.PATH, help="The file to write.")
@click.option("--blank", is_flag=True, help="Leave out the example's town, crop and prices.")
def new(template: str, output: Path | None, blank: bool) -> None:
    """Hand out a template to fill in."""
    from xlcalc.workbook import headless

    package = headless.fresh_copy(template, blank=blank)
    output = output or Path(f"{headless.template_path(template).stem}{headless.suffix_of(package)}")
    if output.exists():
        raise InputError(f"{output}: it already exists, and is not overwritten. Choose another name with -o.")
    headless.save(package, output)
    print(f"Wrote {output}. Fill in its yellow cells, save it, and run: xlcalc appraise {output}")


@click.command()
@click.argument("workbook", type=options.PATH, help="A workbook of any earlier release. It is never changed.")
@options.workbook_to_write
def upgrade(workbook: Path, output: Path | None) -> None:
    """Carry a workbook's inputs, climate, ranges and your own sheets onto today's template."""
    from xlcalc import upgrade as upgrading
    from xlcalc.excel.build import renew_macros
    from xlcalc.workbook import headless

    package = headless.open_workbook(workbook)
    output = output or files.unused_name(workbook.with_stem(f"{workbook.stem}-upgraded"))
    if output.exists() and output.samefile(workbook):
        raise InputError(f"{output}: an upgrade never changes the old file. Give another name with -o.")
    done = upgrading.upgrade(package, renew_macros)
    headless.save(package, output)
    print_report(done.result)
    print("", *done.report(), f"Wrote {output}", sep="\n")


@click.command()
@_template_name
def inputs(template: str) -> None:
    """List a template's inputs, with their defaults and units."""
    method = get_method(template)
    defaults = method.schema.validate({})
    rows = [("name", "default", "unit", "meaning")]
    for spec in method.schema.declared.values():
        rows.append((spec.name, spec.default_text(), method.unit_text(spec.unit, defaults), spec.label.strip()))
    print_table(rows, "<<<<")


@click.command()
@click.argument(
    "table", type=options.PATH, help="A CSV, xlsx or ods table with a name column, or a folder of workbooks."
)
@click.option("--output", "-o", type=options.PATH, required=True, metavar="DIR", help="The folder to write to.")
@options.template
@click.option("--jobs", type=click.IntRange(min=1), help="Processes. The default is one for each core.")
@click.option("--summary-only", is_flag=True, help="Write no workbook for each scenario.")
@options.fetch
def batch(table: Path, output: Path, template: str | None, jobs: int | None, summary_only: bool, fetch: bool) -> None:
    """Appraise every row of a table. A second run does only what is missing or changed."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from xlcalc.batch import all_cores, execute
    from xlcalc.batch.worker import OK

    reused = 0
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Appraising", total=None)

        def advance(line: dict[str, Any], total: int) -> None:
            nonlocal reused
            reused += line.get("reused", False)
            bar.update(task, total=total, advance=1)

        frame = execute(table, output, template, summary_only, jobs or all_cores(), progress=advance, fetch=fetch)
    failed = frame["status"][frame["status"] != OK]
    for status in failed:
        print(status.removeprefix("error: "), file=sys.stderr)
    print(f"{len(frame) - len(failed) - reused} done, {reused} already up to date, {len(failed)} failed.")
    print(f"Wrote {output / 'summary.xlsx'} and {output / 'summary.csv'}")
    sys.exit(1 if len(failed) else 0)
