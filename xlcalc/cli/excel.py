"""The commands that put xlcalc into Excel."""

from pathlib import Path
from typing import Annotated

import typer

from xlcalc.appraisal.methods import DEFAULT
from xlcalc.cli.common import TEMPLATE_NAMES, command_group
from xlcalc.excel.computer import Computer

app = command_group("Build, install and check the Excel add-in.")


@app.command()
def build(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write to.")] = Path(),
    template: Annotated[str, typer.Option(metavar="NAME", help=TEMPLATE_NAMES)] = DEFAULT,
) -> None:
    """Make the add-in, a macro-enabled appraisal and the self-test, all pointing at this Python."""
    from xlcalc.excel.build import build_files

    for path in build_files(output, template):
        print(f"Wrote {path}")


@app.command()
def install() -> None:
    """Put the add-in where Excel loads it at start."""
    from xlcalc.excel import installation

    print("\n".join(installation.install(Computer.this_one())))


@app.command()
def uninstall() -> None:
    """Take the add-in out of Excel. Your workbooks and your library stay."""
    from xlcalc.excel import installation

    print("\n".join(installation.uninstall(Computer.this_one())))


@app.command()
def doctor() -> None:
    """Look for the usual reasons why the add-in fails. The exit code is 1 if there is one."""
    from xlcalc.excel.doctor import examine

    findings = examine(Computer.this_one())
    for finding in findings:
        print(f"{'PROBLEM' if finding.remedy else 'ok':8}{finding.seen}")
        if finding.remedy:
            print(f"{'':8}{finding.remedy}")
    raise typer.Exit(int(any(finding.remedy for finding in findings)))
