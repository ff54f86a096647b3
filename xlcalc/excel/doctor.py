"""Finding the usual reasons why the add-in does not work."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pyopenvba import ExcelFile, PyOpenVBAError

from xlcalc.errors import InputError
from xlcalc.excel import vba_source
from xlcalc.excel.build import ADDIN_SETTINGS
from xlcalc.excel.computer import X64_PYTHON, Computer
from xlcalc.excel.installation import NO_EXCEL
from xlcalc.excel.xlwings_vba import QUOTED_INTERPRETER
from xlcalc.workbook.book import Cell
from xlcalc.workbook.headless import open_workbook

_REINSTALL = "Close Excel, and open Repair xlcalc. If you installed with pip, run: xlcalc excel install"
_SECURITY = [rf"HKCU\Software\{root}Microsoft\Office\16.0\Excel\Security" for root in ("Policies\\", "")]
_DEFENDER_RULES = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_NO_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_PROBE = "import xlwings, xlcalc.excel.udfs; print(xlwings.__version__, 'excel' in [e.name for e in xlwings.engines])"


class Finding(NamedTuple):
    seen: str
    remedy: str = ""  # none if all is well


def _excel(computer: Computer) -> Finding:
    if computer.system == "win32":
        found = computer.registry(r"HKLM\SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe", "")
    else:
        found = (computer.applications / "Microsoft Excel.app").exists()
    remedy = "Install desktop Excel: the web version runs no add-ins. `xlcalc appraise` needs no Excel."
    return Finding("Excel is installed.") if found else Finding("Excel was not found.", remedy)


def _security(computer: Computer) -> Iterator[Finding]:
    def setting(name: str) -> int:
        return next((int(value) for key in _SECURITY if (value := computer.registry(key, name)) is not None), 0)

    centre = "File > Options > Trust Center > Trust Center Settings"
    blocks = {
        Finding(
            "Excel disables unsigned macros without asking, so the buttons in a workbook will not work.",
            f"In {centre} > Macro Settings, choose to disable them with notification. Or use the xlcalc tab.",
        ): setting("VBAWarnings") in (3, 4),
        Finding(
            "Excel blocks unsigned add-ins.", f"Allow them in {centre} > Add-ins, or ask your administrator."
        ): setting("DisableAllAddins") or setting("RequireAddinSig"),
        Finding(
            "The add-in is marked as downloaded, so its macros are blocked.",
            "Right-click the file, choose Properties, and tick Unblock.",
        ): Path(f"{computer.addin}:Zone.Identifier").exists(),
        Finding(
            "Microsoft Defender forbids Office to start other programs, and Python is one.",
            "Ask your administrator for an exception. `xlcalc appraise` works without it.",
        ): str(computer.registry(_DEFENDER_RULES, _NO_CHILD_PROCESSES)) == "1",
    }
    yield from [finding for finding, applies in blocks.items() if applies] or [Finding("No setting blocks macros.")]


def _python(computer: Computer, interpreter: Path, built_for: str) -> Iterator[Finding]:
    if not interpreter.is_file():
        yield Finding(f"The add-in's Python has moved or gone: {interpreter}", _REINSTALL)
        return
    if not computer.vba_can_use(str(interpreter)):
        yield Finding(f"Excel cannot start Python at {interpreter}, because of the letters in that path.", _REINSTALL)
    if interpreter not in (Path(computer.interpreter), Path(computer.short_path(computer.interpreter))):
        yield Finding(f"The add-in uses another Python than this one: {interpreter}", _REINSTALL)
    repair = "Close Excel, and open Repair xlcalc. If you installed with pip: pip install --force-reinstall xlwings"
    try:
        probe = subprocess.run(
            [interpreter, "-c", _PROBE], capture_output=True, text=True, errors="replace", timeout=120
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        yield Finding(f"The add-in's Python does not start ({error}).", "See whether an antivirus program blocks it.")
        return
    if probe.returncode:
        yield Finding(
            f"The add-in's Python cannot load xlcalc: {probe.stderr.strip().rpartition(chr(10))[2]}", _REINSTALL
        )
        return
    version, reaches_excel = probe.stdout.split()[-2:]
    yield Finding(f"Python starts, and loads xlcalc and xlwings {version}.")
    if reaches_excel != "True":
        yield Finding(f"xlwings cannot load {'pywin32' if computer.system == 'win32' else 'appscript'}.", repair)
    if version != built_for:
        yield Finding(f"The add-in was built for xlwings {built_for}, but {version} is installed.", _REINSTALL)
    elif computer.system == "win32":
        for dll in (f"xlwings{bits}-{version}.dll" for bits in (32, 64)):
            if not any((folder / dll).exists() for folder in interpreter.parents[:2]):
                yield Finding(f"{dll} is not beside Python. An antivirus program may have removed it.", repair)
    elif not (computer.mac_scripts / f"xlwings-{version}.applescript").exists():
        yield Finding("The script through which Excel starts Python is missing.", _REINSTALL)


def _addin(computer: Computer) -> Iterator[Finding]:
    if not computer.addin.exists():
        yield Finding(f"The add-in is not installed: there is no {computer.addin}", _REINSTALL)
        return
    try:
        interpreter = Path(open_workbook(computer.addin).value(Cell(ADDIN_SETTINGS, 1, 2)))
        with ExcelFile(computer.addin) as addin:
            built_for = re.findall(r'XLWINGS_VERSION As String = "(.*)"', addin.get_module("xlwings"))[0]
            current = QUOTED_INTERPRETER in addin.get_module("xlwings") and all(
                name in addin.module_names() and code.strip() in addin.get_module(name)
                for name, code in vba_source.modules(ribbon=True).items()
            )
    except (InputError, PyOpenVBAError, LookupError, TypeError):
        yield Finding(f"The add-in is damaged: {computer.addin}", _REINSTALL)
        return
    yield Finding(f"The add-in is installed: {computer.addin}")
    if not current:
        yield Finding("Another version of xlcalc built the add-in.", _REINSTALL)
    yield from _python(computer, interpreter, built_for)


def examine(computer: Computer) -> list[Finding]:
    if not computer.can_have_excel:
        return [Finding("There is no Excel for this system.", NO_EXCEL)]
    if computer.has_arm_python:
        return [Finding("This Python is for ARM.", X64_PYTHON)]
    return [_excel(computer), *_addin(computer), *(_security(computer) if computer.system == "win32" else ())]
