"""The built files, and their VBA, xlwings' included, in pyOpenVBA's interpreter."""

import re
import shlex
import sys
from dataclasses import replace
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
import xlwings
from lxml import etree
from pyopenvba import ExcelFile, check_file
from pyopenvba.interpreter import parse_module
from pyopenvba.interpreter._values import VBAArray

import xlcalc
from tests.support.vba_host import Host
from tests.support.workbooks import QUICK
from xlcalc import files
from xlcalc.excel import buttons, macros, vba_source
from xlcalc.excel.build import build_addin, build_files, build_workbook
from xlcalc.excel.computer import Computer
from xlcalc.functions import REGISTRY

pytestmark = pytest.mark.xdist_group("built")
WINDOWS = Computer("win32", Path(), Path(), "C:\\xlcalc\\Scripts\\python.exe", code_page="cp1252", temporary="C:\\Temp")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build_files(tmp_path_factory.mktemp("built"))


@pytest.fixture
def start(tmp_path):
    """Load a built file on a made-up computer, where Python's folder is reached as `folder`."""

    def load(computer=WINDOWS, folder="C:\\xlcalc", data=None):
        path = tmp_path / ("built.xlsm" if data else "xlcalc.xlam")
        path.write_bytes(data or build_addin(computer))
        existing = f"{folder}\\Scripts\\python.exe", f"{folder}\\xlwings64-{xlwings.__version__}.dll"
        return Host(path, tmp_path, existing, mac=computer.system == "darwin")

    return load


def test_packages_are_sound_and_their_vba_parses(built):
    for path in built:
        assert not check_file(path).issues
        with ExcelFile(path) as package:
            assert not package.validate()
            for name in set(package.module_names()) - {"xlwings", "Dictionary"}:  # the first is run below
                parse_module(package.get_module(name).replace("WithEvents ", ""), name=name)  # unknown to it
            source = package.get_module("XlcalcFunctions")
        assert set(re.findall(r"Public Function (\w+)", source)) == {*REGISTRY, "NPV", "DRIEDMASS", "WHYERROR"}
        assert not check_file(path).issues


def test_vba_keeps_within_its_limits():
    for source in vba_source.modules(ribbon=True).values():
        assert source.isascii()
        assert max(map(len, source.split("\r\n"))) < 1023


def test_every_button_has_its_macro(built):
    addin, workbook = (files.unzip(path.read_bytes(), "") for path in built[:2])
    sources = vba_source.modules(ribbon=True)
    actions = [button.get("onAction") for button in etree.fromstring(addin["customUI/customUI.xml"]).iter("{*}button")]
    assert len(actions) == 8
    assert all(f"Public Sub {action.split('.')[1]}(control" in sources[action.split(".")[0]] for action in actions)
    assigned = re.findall(rb'macro="\[0\]!(\w+)"', b"".join(workbook.values()))
    assert len(assigned) == 7
    assert all(f"Public Sub {macro.decode()}()" in sources["XlcalcMacros"] for macro in assigned)
    assert all(name in buttons.ACTIONS for name in re.findall(r'Dispatch "(\w+)"', sources["XlcalcMacros"]))
    assert b"addin.macroEnabled" in addin["[Content_Types].xml"]


@pytest.mark.parametrize(("name", "wanted"), [("business", True), ("budget", False)])
def test_find_best_area_is_where_there_is_an_area(name, wanted):
    assert (b"[0]!FindBestArea" in b"".join(files.unzip(build_workbook(name), "").values())) == wanted


def test_the_settings_point_at_this_python(built):
    settings = dict(openpyxl.load_workbook(built[1])["xlwings.conf"].values)
    assert settings["INTERPRETER_WIN"] == settings["INTERPRETER_MAC"] == sys.executable
    with ExcelFile(built[0]) as addin:
        assert 'PROJECT_NAME As String = "xlcalc"' in addin.get_module("xlwings")


def test_a_macro_workbook_is_filled_headless_with_its_macros_kept(built, tmp_path):
    result = xlcalc.appraise(built[1], site="Jos", output=tmp_path / "jos.xlsm", **QUICK)
    before, after = (files.unzip(path.read_bytes(), "") for path in (built[1], tmp_path / "jos.xlsm"))
    assert after["xl/vbaProject.bin"] == before["xl/vbaProject.bin"]
    assert result["warnings"] == xlcalc.appraise(site="Jos", **QUICK)["warnings"]
    with pytest.raises(xlcalc.InputError, match=r"must end in \.xlsm"):
        xlcalc.appraise(built[1], output=tmp_path / "jos.xlsx", **QUICK)


def test_only_the_self_test_starts_python_when_it_opens(built):
    assert ["Self-test" in openpyxl.load_workbook(path).sheetnames for path in built[1:]] == [False, True]


def test_the_stand_in_keeps_err_as_excel_does(start):
    assert start().run("Dim server\nOn Error Resume Next\nSet server = XLPy()\nCheck = Err.Number") == 53


@pytest.mark.parametrize("kind", ["add-in", "workbook"])
def test_a_function_through_xlwings_own_vba(start, kind):
    host = start(data=build_workbook("annualised", WINDOWS) if kind == "workbook" else None)
    host.has_active_workbook = False
    assert host.run("Check = PWF(20, 0.2, 0.08)") == pytest.approx(60.21, abs=0.005)
    assert host.commands[0].startswith(f'cmd.exe  /K ""{WINDOWS.interpreter}" -B -c')
    settings_read = host.settings_read
    assert host.run("Check = UNACOST(71043, 0.04, 30)") == pytest.approx(4108, abs=0.5)
    assert (host.settings_read, len(host.servers)) == (settings_read, 1)


def test_a_python_that_has_stopped_is_started_again(start):
    host = start()
    host.run("Check = CRF(0, 2)")
    host.servers[0].alive = False
    assert host.run("Check = CRF(0, 4)") == 0.25


def test_a_windows_path_outside_the_code_page(start):
    own = replace(WINDOWS, interpreter="C:\\Users\\Ọlá\\Scripts\\python.exe", temporary="C:\\Users\\Ọlá\\Temp")
    host = start(replace(own, short_path=lambda path: path.replace("Ọlá", "L2C8B~1")), "C:\\Users\\L2C8B~1")
    assert host.run("Check = CRF(0, 4)") == 0.25
    host.run("RunAppraisal")
    assert '2> "C:\\Users\\L2C8B~1\\Temp\\xlwings-' in host.commands[-1]
    with pytest.raises(xlcalc.XlcalcError, match="a path of plain letters"):
        build_addin(replace(own, short_path=str))  # a disk with no short names


def test_a_mac_path_with_spaces_and_quotes(start):
    mac = replace(WINDOWS, system="darwin", interpreter="/Users/ola/Ọlá's Dryers $1/.venv/bin/python")
    host = start(mac)
    host.run("RunAppraisal")
    _, interpreter, command, *_ = host.commands[0].split("|")
    assert shlex.split(f"{interpreter} -B") == [mac.interpreter, "-B"]  # as xlwings' AppleScript hands it to the shell
    assert "dispatch('run_appraisal'" in command
    assert host.run("Check = WHYERROR(PWF(20, 0.2, 0.08))").startswith("On a Mac")


@pytest.mark.parametrize(
    ("reply", "code"),
    [("#NUM! too big", 2036), ("#N/A too big", 2042), ("#VALUE! too big", 2015), ("#DIV/0! too big", 2007)],
)
def test_failures_become_real_errors_with_a_reason(start, reply, code):
    host = start()
    host.reply = reply
    shown = host.run(
        'Dim shown\nshown = PWF(1, 2, 3)\nCheck = IsError(shown) & "|" & CStr(shown) & "|" & WHYERROR(shown)'
    )
    assert shown == f"True|Error {code}|too big"


def test_errors_inside_a_grid(start):
    host = start()
    host.reply = VBAArray([(0, 1), (0, 0)], items=[5, "#N/A never"])
    body = 'Dim shown\nshown = PAYBACK(1, 2)\nCheck = shown(0, 0) & "|" & IsError(shown(1, 0)) & "|" & WHYERROR(5)'
    assert host.run(body) == "5|True|"


def test_each_cell_keeps_its_own_reason(start):
    reasons = start().run(
        'Range("D1").Select\nActiveCell.Value = PWF(1, 8, 0)\nRange("D2").Select\nActiveCell.Value = PAYBACK(1, 0)\n'
        'Check = WHYERROR(Range("D1")) & "|" & WHYERROR(Range("D2")) & "|" & WHYERROR(Range("D3"))'
    )
    assert reasons == "inflation: 8 would mean 800%. Type 8% or 0.08.|It never pays back: nothing comes in.|"


def test_what_the_user_types_reaches_python_whole(start, monkeypatch):
    typed, received, host = 'São "Tomé" & O\'Neil', [], start()
    host.app.answer_dialogs(typed)
    host.run("LoadSite")
    (command,) = re.findall(r'"\); (import xlcalc.*?)" ', host.commands[0])
    assert re.fullmatch(r"[\w .;,'()]+", command, re.ASCII)
    monkeypatch.setattr(macros, "_caller", mock.MagicMock)
    monkeypatch.setitem(buttons.ACTIONS, "load_site", lambda book, site: received.append(site) or "Done.")
    exec(command)
    assert received == [typed]


def test_the_chosen_workbooks_reach_python(start):
    host = start()
    host.chosen = ["C:\\a\\sun.xlsx", "C:\\a\\Ọlá.xlsm", "D:\\diesel.xlsx"]
    host.run("CompareAppraisals")
    (sent,) = re.findall(r"dispatch\('compare_appraisals', '(\w+)'", host.commands[0])
    assert bytes.fromhex(sent).decode("utf-16-be").split("\n") == ["C:\\a\\sun.xlsx", "Ọlá.xlsm", "D:\\diesel.xlsx"]
    host.chosen = []
    host.run("CompareAppraisals")
    assert len(host.commands) == 1


def test_a_mac_chooses_them_one_at_a_time(start):
    host = start(replace(WINDOWS, system="darwin"))
    host.chosen, host.button = ["/a/sun.xlsx", "/b/diesel.xlsx"], 6  # Yes, and at last Cancel
    host.run("CompareAppraisals")
    assert "/a/sun.xlsx\n/b/diesel.xlsx\n".encode("utf-16-be").hex().upper() in host.commands[0]
