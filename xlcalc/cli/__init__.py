"""The command line. Exit 0: done. 1: some rows of a batch failed, or the doctor found a problem. 2: bad input."""

import gc
import importlib
import os
import sys
from collections.abc import Sequence

import click

import xlcalc
from xlcalc.cli.streams import dependable_streams
from xlcalc.errors import XlcalcError

#: Each command's module, in the order of the help.
_COMMANDS = {
    "appraise": "appraisals",
    "new": "appraisals",
    "batch": "appraisals",
    "compare": "comparing",
    "upgrade": "appraisals",
    "sites": "library",
    "weather": "weather",
    "inputs": "appraisals",
    "library": "library",
    "excel": "excel",
}


class _Commands(click.Group):
    """Loads only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        wanted = [cmd_name] if cmd_name in _COMMANDS else _COMMANDS  # all, so that click can suggest the nearest
        for name in wanted:
            self.add_command(getattr(importlib.import_module(f"{__name__}.{_COMMANDS[name]}"), name))
        return super().get_command(ctx, cmd_name)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(xlcalc.__version__, message="xlcalc %(version)s", help="Print the version.")
def app() -> None:
    """Does a solar dryer pay, and how large should it be?"""


def main(arguments: Sequence[str] | None = None) -> None:
    # The arrays are small and a batch has a process on each core, so thread pools only get in each other's way.
    for variable in ("OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    owns_the_process = arguments is None
    if owns_the_process:
        gc.set_threshold(200_000)  # most of what a command makes is modules, which are never garbage
    with dependable_streams():
        try:
            # Windows' arguments would be expanded as wildcards, and plan[1].xlsx would then overwrite plan1.xlsx.
            app(arguments, prog_name="xlcalc", windows_expand_args=False)
        except XlcalcError as error:
            print(error, file=sys.stderr)
            sys.exit(2)
        finally:
            if owns_the_process:
                gc.freeze()  # or Python would spend a tenth of the run on tidying memory that it is about to give up
