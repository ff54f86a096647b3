"""What the VBA does when Python will not start, or is no longer where a workbook was told."""

import shutil
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import openpyxl
import pytest
import xlwings
from pyopenvba import ExcelFile

from tests.support.vba_host import Host
from tests.support.workbooks import named, stored
from xlcalc.excel.build import build_addin, build_workbook, renew_macros
from xlcalc.excel.computer import Computer
from xlcalc.workbook.formats import format_of
from xlcalc.workbook.package import Package

pytestmark = pytest.mark.xdist_group("built")
WHY = "Check = WHYERROR(PWF(1, 0, 0))"


def computer(folder):
    return Computer("win32", Path(), Path(), f"{folder}\\Scripts\\python.exe", code_page="cp1252", temporary="C:\\Temp")


@cache
def built(kind):
    if kind == "add-in":
        return build_addin(computer("C:\\now"))
    return build_workbook("annualised", computer("C:\\gone"), self_test=kind == "self-test")


@pytest.fixture
def load(tmp_path):
    def host(kind, data=None, **options):
        (folder := tmp_path / kind).mkdir(exist_ok=True)
        (path := folder / ("xlcalc.xlam" if kind == "add-in" else "mine.xlsm")).write_bytes(data or built(kind))
        existing = "C:\\now\\Scripts\\python.exe", f"C:\\now\\xlwings64-{xlwings.__version__}.dll"
        return Host(path, folder, existing, **options)

    return host


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("python.exe", "It is no longer at C:\\now"),
        (".dll", "Could not load xlwings64"),
        ("broken", "removed or damaged (code 103)"),
        ("blocked", "antivirus"),
    ],
)
def test_a_failure_that_can_be_foreseen_takes_no_wait(load, fault, words):
    host = load("add-in")
    host.existing = {path for path in host.existing if not path.endswith(fault)}
    host.python = fault if fault.isalpha() else "sound"
    reason = host.run(WHY)
    assert words in reason
    assert "Repair xlcalc" in reason
    assert host.run(WHY) == reason
    assert (host.seconds, host.messages) == (0, [reason])
    assert host.trials <= 1


def test_one_that_cannot_costs_one_wait_in_some_minutes(load):
    host = load("add-in")
    host.python = "mute"
    assert "Could not activate" in host.run(f"Dim i\nFor i = 1 To 20\n{WHY}\nNext i")
    assert host.seconds == 122
    host.python, host.seconds = "sound", host.seconds + 170
    assert "Could not activate" in host.run(WHY)
    host.seconds += 20
    assert host.run("Check = CRF(0, 4)") == 0.25


def test_a_button_lets_the_formulas_try_again_at_once(load):
    host = load("add-in")
    host.python = "blocked"
    host.run(WHY)
    host.python = "sound"
    assert host.run("RunAppraisal\nCheck = CRF(0, 4)") == 0.25


def test_a_workbook_from_before_a_reinstall_works_through_the_add_in(load):
    workbook = load("workbook")
    workbook.run("RunAppraisal")
    assert "It is no longer at C:\\gone" in workbook.messages[0]
    assert "open Repair xlcalc" in workbook.messages[0]
    workbook.addin = addin = load("add-in")
    assert workbook.run("Check = CRF(0, 4)") == 0.25
    assert workbook.run("Check = WHYERROR(PWF(1, 8, 0))").startswith("inflation: 8 would mean 800%")
    workbook.run("RunAppraisal")
    assert "C:\\now\\Scripts\\python.exe" in addin.commands[-1]
    assert "dispatch('run_appraisal'" in addin.commands[-1]
    assert (workbook.commands, len(workbook.messages)) == ([], 1)


def test_an_add_in_that_is_too_old_to_ask_is_passed_over(load):
    workbook = load("workbook")
    workbook.existing = {path.replace("now", "gone") for path in workbook.existing}
    workbook.addin = load("add-in")
    workbook.addin.source = ""
    assert workbook.run("RunAppraisal\nCheck = CRF(0, 4)") == 0.25
    assert len(workbook.commands) == 2


def test_the_add_in_points_a_released_workbook_at_todays_python(load, tmp_path):
    for name, is_appraisal in (("old.xlsx", True), ("other.xlsx", False)):
        book = openpyxl.Workbook()
        book.create_sheet("xlwings.conf").append(["INTERPRETER_WIN", "C:\\gone\\Scripts\\python.exe"])
        if is_appraisal:
            book.defined_names.add(
                openpyxl.workbook.defined_name.DefinedName("xlcalc_template", attr_text="Sheet!$A$1")
            )
        book.save(tmp_path / name)
    host = load("add-in")
    opening = 'Dim book\nSet book = Workbooks.Open("{}")\nXlcalcRepoint book\n'
    seen = 'Check = book.Worksheets("xlwings.conf").Range("B1").Value & "|" & book.Saved'
    assert host.run(opening.format(tmp_path / "old.xlsx") + seen) == "C:\\now\\Scripts\\python.exe|True"
    assert host.run(opening.format(tmp_path / "other.xlsx") + seen) == "C:\\gone\\Scripts\\python.exe|True"
    assert "WorkbookOpen(ByVal Wb As Workbook)\r\n    XlcalcRepoint Wb" in host.source


def test_an_upgrade_adds_the_modules_that_a_released_workbook_lacks(tmp_path):
    (path := tmp_path / "old.xlsm").write_bytes(built("workbook"))
    with ExcelFile(path) as old:
        old.vba_project().delete_module("XlcalcPython")
        old.save()
    package = Package(path.read_bytes(), "old")
    renew_macros(package, format_of(package).method)
    path.write_bytes(package.to_bytes())
    with ExcelFile(path) as new:
        assert "XlcalcObstacle" in new.get_module("XlcalcPython")


def test_the_self_test_fails_unless_the_add_in_loaded(load, tmp_path):
    host = load("self-test")
    assert host.run("Check = XLCALC_ADDIN()") == "not loaded"
    host.addin = load("add-in")
    host.addin.addin = host.addin
    assert host.run("Check = XLCALC_ADDIN()") == "loaded"
    host.addin.source = ""
    assert host.run("Check = XLCALC_ADDIN()") == "blocked or old"
    path = tmp_path / "self-test" / "mine.xlsm"
    assert named(openpyxl.load_workbook(path), "self_test_results")[0] == "=XLCALC_ADDIN()"
    assert "are not right" in named(stored(path), "self_test_state")  # as it shows with macros off


def test_a_second_press_and_a_killed_run_on_windows(load):
    host = load("add-in")

    def second_press_then_killed():
        host.app.run("RunAppraisal")
        host.run("Application.EnableEvents = False")
        return 1

    host.while_running = second_press_then_killed
    host.app.run("RunAppraisal")
    assert len(host.commands) == 1
    assert "still working" in host.messages[0]
    assert "stopped before it had finished" in host.messages[-1]
    assert host.run("Check = Application.EnableEvents") is True
    host.while_running = lambda: 0
    host.run("RunAppraisal")
    assert len(host.commands) == 2


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a Mac's kind of shell")
def test_a_button_on_a_mac_finds_that_python_has_gone(load, tmp_path):
    (python := tmp_path / "Ọlá's $1 python").symlink_to(sys.executable)
    host = load("add-in", build_addin(replace(computer(""), system="darwin", interpreter=str(python))), mac=True)
    host.shell = shutil.which("sh")
    host.run("RunAppraisal")
    assert (len(host.commands), host.messages) == (1, [])
    python.unlink()
    host.run("RunAppraisal")
    assert len(host.commands) == 1
    assert f"It does not run from {python}" in host.messages[0]
