"""Putting the add-in where Excel loads it at start, and taking it away."""

from pathlib import Path

from xlcalc import files
from xlcalc.errors import InputError, XlcalcError
from xlcalc.excel.build import SELF_TEST_NAME, build_addin, build_workbook
from xlcalc.excel.computer import X64_PYTHON, Computer
from xlcalc.excel.xlwings_vba import xlwings_folder

NO_EXCEL = (
    "Excel's add-ins run on Windows and macOS only. `xlcalc appraise` and `xlcalc batch` need no Excel, and "
    "`xlcalc excel build` makes the files anywhere."
)


def self_test_path() -> Path:
    return files.data_folder() / SELF_TEST_NAME


def install(computer: Computer) -> list[str]:
    if not computer.can_have_excel:
        raise XlcalcError(NO_EXCEL)
    if computer.has_arm_python:
        raise XlcalcError(f"This Python is for ARM. {X64_PYTHON}")
    files.write_atomic(computer.addin, build_addin(computer))
    files.write_atomic(self_test_path(), build_workbook("lifecycle", computer, self_test=True))
    if computer.system == "darwin":  # Excel may start Python only through this script of xlwings'
        for script in xlwings_folder().glob("xlwings-*.applescript"):
            files.write_atomic(computer.mac_scripts / script.name, script.read_bytes())
    first_step = "type =PWF(20, 20%, 8%), which gives 60.21" if computer.system == "win32" else "open the xlcalc tab"
    return [
        f"Installed {computer.addin}",
        f"Start Excel again, and {first_step}.",
        f"For a fuller check, open {self_test_path()}. It is replaced at each install, so keep no work in it.",
        "NPV in a cell stays Excel's own. xlcalc's is LCC_NPV.",
    ]


def uninstall(computer: Computer) -> list[str]:
    """Remove the add-in. xlwings' script on a Mac stays, as other add-ins may use it."""
    if not computer.can_have_excel or not computer.addin.exists():
        return ["The add-in is not installed."]
    try:
        computer.addin.unlink()
    except OSError:
        raise InputError(f"{computer.addin}: the file is locked. Close Excel and try again.") from None
    return [f"Removed {computer.addin}", f"Your library and the self-test workbook stay in {files.data_folder()}"]
