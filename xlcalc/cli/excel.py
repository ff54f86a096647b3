"""The commands that put xlcalc into Excel."""

import sys
from pathlib import Path

import click

from xlcalc.appraisal.methods import DEFAULT
from xlcalc.cli import options
from xlcalc.excel.computer import Computer

excel = click.Group("excel", help="Build, install and check the Excel add-in.")


@excel.command()
@click.option("--output", "-o", type=options.PATH, default=".", metavar="DIR", help="The folder to write to.")
@click.option("--template", default=DEFAULT, show_default=True, metavar="NAME", help=options.TEMPLATE_NAMES)
def build(output: Path, template: str) -> None:
    """Make the add-in, a macro-enabled appraisal and the self-test, all pointing at this Python."""
    from xlcalc.excel.build import build_files

    for path in build_files(output, template):
        print(f"Wrote {path}")


@excel.command()
def install() -> None:
    """Put the add-in where Excel loads it at start."""
    from xlcalc.excel import installation

    print("\n".join(installation.install(Computer.this_one())))


@excel.command()
def uninstall() -> None:
    """Take the add-in out of Excel. Your workbooks and your library stay."""
    from xlcalc.excel import installation

    print("\n".join(installation.uninstall(Computer.this_one())))


@excel.command()
def doctor() -> None:
    """Look for the usual reasons why the add-in fails. The exit code is 1 if there is one."""
    from xlcalc.excel.doctor import examine

    findings = examine(Computer.this_one())
    for finding in findings:
        print(f"{'PROBLEM' if finding.remedy else 'ok':8}{finding.seen}")
        if finding.remedy:
            print(f"{'':8}{finding.remedy}")
    sys.exit(int(any(finding.remedy for finding in findings)))
