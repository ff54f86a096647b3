"""On made-up Windows and Mac computers inside a scratch folder."""

import subprocess
from dataclasses import replace

import pytest
import xlwings

import xlcalc
from xlcalc.excel import doctor, installation
from xlcalc.excel.computer import Computer

VERSION = xlwings.__version__


@pytest.fixture
def windows(tmp_path, monkeypatch):
    python = tmp_path / "venv" / "Scripts" / "python.exe"
    python.parent.mkdir(parents=True)
    for path in (python, *(python.parents[1] / f"xlwings{bits}-{VERSION}.dll" for bits in (32, 64))):
        path.touch()
    monkeypatch.setattr(installation, "build_workbook", lambda *arguments, **options: b"tested in test_vba")
    answers(monkeypatch, f"{VERSION} True")
    return Computer("win32", tmp_path, tmp_path / "Roaming", str(python), registry(), tmp_path / "Applications")


def answers(monkeypatch, output, errors=""):
    monkeypatch.setattr(
        doctor.subprocess, "run", lambda *a, **k: subprocess.CompletedProcess(a, bool(errors), output, errors)
    )


def registry(**values):
    return lambda key, name: values.get("excel", "excel.exe") if key.endswith("excel.exe") else values.get(name)


def problems(computer):
    return " ".join(finding.seen for finding in doctor.examine(computer) if finding.remedy)


def test_install_and_uninstall_on_windows(windows):
    assert "not installed" in problems(windows)
    installation.install(windows)
    assert (windows.roaming / "Microsoft" / "Excel" / "XLSTART" / "xlcalc.xlam").exists()
    assert problems(windows) == ""
    installation.uninstall(windows)
    assert not windows.addin.exists()
    assert installation.uninstall(windows) == ["The add-in is not installed."]


def test_install_on_a_mac(windows):
    mac = replace(windows, system="darwin")
    installation.install(mac)
    assert "Startup.localized" in str(mac.addin)
    assert problems(mac) == "Excel was not found."
    (mac.mac_scripts / f"xlwings-{VERSION}.applescript").unlink()
    assert "script through which Excel starts Python is missing" in problems(mac)


def test_the_doctor_finds_each_cause(windows, monkeypatch, tmp_path):
    installation.install(windows)
    for values, words in (
        ({"excel": None}, "Excel was not found"),
        ({"VBAWarnings": 4}, "disables unsigned macros"),
        ({"RequireAddinSig": 1}, "blocks unsigned add-ins"),
        ({"d4f940ab-401b-4efc-aadc-ad5f3c50688a": "1"}, "Defender"),
    ):
        assert words in problems(replace(windows, registry=registry(**values)))
    assert "another Python" in problems(replace(windows, interpreter="other.exe"))
    (tmp_path / "venv" / f"xlwings64-{VERSION}.dll").unlink()
    assert f"xlwings64-{VERSION}.dll is not beside Python" in problems(windows)
    answers(monkeypatch, "9.9.9 False")
    assert f"cannot load pywin32. The add-in was built for xlwings {VERSION}, but 9.9.9" in problems(windows)
    answers(monkeypatch, "", "Traceback\nModuleNotFoundError: No module named 'xlcalc'")
    assert "No module named 'xlcalc'" in problems(windows)
    (tmp_path / "venv" / "Scripts" / "python.exe").unlink()
    assert "has moved or gone" in problems(windows)
    windows.addin.write_bytes(b"junk")
    assert "damaged" in problems(windows)


def test_the_doctor_really_starts_python(tmp_path, monkeypatch):
    monkeypatch.setattr(installation, "build_workbook", lambda *arguments, **options: b"tested in test_vba")
    computer = Computer("darwin", tmp_path, tmp_path)
    installation.install(computer)
    assert f"Python starts, and loads xlcalc and xlwings {VERSION}." in [
        finding.seen for finding in doctor.examine(computer)
    ]


def test_the_doctor_sees_a_path_that_vba_cannot_use(windows, tmp_path):
    (tmp_path / "venv").rename(tmp_path / "Ọlá")
    own = replace(windows, interpreter=str(tmp_path / "Ọlá" / "Scripts" / "python.exe"), code_page="utf-8")
    installation.install(own)
    assert problems(own) == ""
    assert "because of the letters in that path" in problems(replace(own, code_page="cp1252"))


def test_windows_on_arm(windows):
    arm = replace(windows, python_platform="win-arm64")
    assert "not the ARM64 one" in doctor.examine(arm)[0].remedy
    with pytest.raises(xlcalc.XlcalcError, match="not the ARM64 one"):
        installation.install(arm)


def test_no_excel_on_linux(tmp_path):
    with pytest.raises(xlcalc.XlcalcError, match="Windows and macOS only"):
        installation.install(Computer("linux", tmp_path, tmp_path))
    assert list(tmp_path.iterdir()) == []
