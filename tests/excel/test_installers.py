"""The double-click installers. The Mac's really runs, offline, on a tiny project that stands in for xlcalc."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support.workbooks import ROOT

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs a Mac's kind of shell")
BACKEND = """import shutil
def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    shutil.copy("built.zip", f"{wheel_directory}/xlcalc-1-py3-none-any.whl")
    return "xlcalc-1-py3-none-any.whl"
"""


@pytest.fixture(scope="module")
def install():
    spec = importlib.util.spec_from_file_location("install", ROOT / "installer" / "install.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def download(folder, main):
    """Make a download whose xlcalc does only `main`."""
    shutil.copytree(ROOT / "installer", folder / "installer")
    shutil.copy(ROOT / "install-mac.command", folder)
    (folder / "backend.py").write_text(BACKEND)
    (folder / "pyproject.toml").write_text('[build-system]\nrequires=[]\nbuild-backend="backend"\nbackend-path=["."]')
    with zipfile.ZipFile(folder / "built.zip", "w") as wheel:
        wheel.writestr("xlcalc.py", f"def main(): {main}\nif __name__ == '__main__': main()")
        wheel.writestr("xlcalc-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: xlcalc\nVersion: 1\n")
        wheel.writestr("xlcalc-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr("xlcalc-1.dist-info/entry_points.txt", "[console_scripts]\nxlcalc = xlcalc:main\n")
        wheel.writestr("xlcalc-1.dist-info/RECORD", "")
    return folder / "install-mac.command"


def run(command, home, path=f"{Path(sys.executable).parent}:{os.defpath}"):
    variables = {"HOME": str(home), "PATH": path, "PIP_NO_INDEX": "1", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(command, env=variables, capture_output=True, encoding="utf-8", cwd="/")
    return done.returncode, done.stdout + done.stderr


@posix_only
def test_install_then_repair_without_the_download(tmp_path):
    (home := tmp_path / "Ọlá's home").mkdir()
    code, said = run([download(tmp_path / "my [1] download", "print('the first')")], home)
    assert (code, "xlcalc is installed" in said) == (0, True), said
    shutil.rmtree(tmp_path / "my [1] download")
    (module,) = home.glob("Library/Application Support/xlcalc/program/python/lib/*/site-packages/xlcalc.py")
    module.unlink()
    code, said = run([home / "Applications" / "Repair xlcalc.command"], home)
    assert (code, "xlcalc is repaired" in said) == (0, True), said
    assert run(["sh", "-c", '. "$HOME/.zprofile"; xlcalc'], home, os.defpath) == (0, "the first\n")
    assert (home / ".zprofile").read_text(encoding="utf-8").count("export PATH") == 1


@posix_only
def test_no_python_and_no_download(tmp_path):
    if any(Path("/Library/Frameworks/Python.framework").glob("Versions/3*")) or Path("/opt/homebrew").exists():
        pytest.skip("this Mac has a Python where the installer looks")
    (tools := tmp_path / "tools").mkdir()
    for name in ("dirname", "cat"):
        (tools / name).symlink_to(shutil.which(name))
    code, said = run([download(tmp_path / "download", "pass")], tmp_path, str(tools))
    assert (code, "python.org/downloads/macos" in said) == (1, True)
    code, said = run([shutil.copy(ROOT / "install-mac.command", tmp_path)], tmp_path)
    assert (code, "Download xlcalc again" in said) == (1, True)
    assert not (tmp_path / "Library").exists()


@pytest.mark.parametrize("killed_before", [False, True])
def test_a_failed_install_leaves_the_one_that_worked(install, tmp_path, killed_before):
    installer = install.Installer(tmp_path)
    (tmp_path / ("python-previous" if killed_before else "python") / "works").mkdir(parents=True)
    if killed_before:
        (tmp_path / "python" / "half").mkdir(parents=True)
    with pytest.raises(install.Stop), installer.replacing_environment():
        (tmp_path / "python" / "new").mkdir(parents=True)
        raise install.Stop
    assert [path.relative_to(tmp_path).as_posix() for path in sorted(tmp_path.rglob("*"))] == ["python", "python/works"]


def test_two_installs_do_not_overlap(install, tmp_path):
    with install.only_installer(tmp_path), pytest.raises(install.Stop, match="another window"):
        install.only_installer(tmp_path).__enter__()


def test_pythons_that_cannot_serve_excel(install, monkeypatch):
    assert install.is_suitable()
    with monkeypatch.context() as patch:
        patch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.13_x64")
        assert not install.is_suitable()
    monkeypatch.setattr(install.sysconfig, "get_platform", lambda: "win-arm64")
    assert not install.is_suitable()


def test_the_launchers_are_as_their_systems_need():
    windows, mac = (ROOT / "install-windows.cmd").read_bytes(), (ROOT / "install-mac.command").read_bytes()
    assert windows.isascii()
    assert windows.count(b"\n") == windows.count(b"\r\n")
    assert set(re.findall(rb"(?:goto |call :)(\w+)", windows)) == set(re.findall(rb"(?m)^:(\w+)", windows))
    assert b"\r" not in mac
    assert sys.platform == "win32" or os.access(ROOT / "install-mac.command", os.X_OK)


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("WARNING: Retrying (Retry(total=0))\nERROR: No matching distribution found for numpy", "internet connection"),
        ("ERROR: No matching distribution found for numpy", "could not be had for Python 3."),
        ("ERROR: [Errno 28] No space left on device", "The disk is full"),
        ("Processing .\nERROR: something new", "(ERROR: something new)"),
    ],
)
def test_a_failed_download_is_put_in_plain_words(install, output, words):
    assert words in install.download_trouble(output)


def test_an_older_python_is_advised_only_when_this_one_is_too_new(install):
    assert "Install Python 3.15" in install.missing_library((3, 16))
    assert "internet connection" in install.missing_library((3, 11))
