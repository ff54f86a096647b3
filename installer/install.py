"""Install, upgrade or repair xlcalc for someone who uses no terminal. It needs only the standard library.

All goes into `program` in the user's data folder: a Python environment, the wheels that it was made from, and a copy
of this installer. So the download is not needed again, and a repair needs no internet. The environment is made anew
each time, always at one path, which is the one that workbooks remember.
"""

import importlib.util
import os
import re
import shutil
import struct
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

HERE = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)
NEWEST_TRIED = (3, 15)
WINDOWS = sys.platform == "win32"
LAUNCHER = "install-windows.cmd" if WINDOWS else "install-mac.command"


class Stop(Exception):
    """The install cannot go on. The message is for the user."""


def is_suitable() -> bool:
    """Tell whether this Python can run xlcalc. One from the Microsoft Store hides what it writes from Excel."""
    return (
        sys.version_info[:2] >= OLDEST_PYTHON
        and struct.calcsize("P") == 8
        and sysconfig.get_platform() != "win-arm64"
        and not sysconfig.get_config_var("Py_GIL_DISABLED")
        and "PythonSoftwareFoundation.Python." not in sys.base_prefix
    )


def data_folder() -> Path:
    """As `xlcalc.files.data_folder`."""
    if chosen := os.environ.get("XLCALC_HOME"):
        return Path(chosen).absolute()
    if WINDOWS:
        return Path(os.environ["LOCALAPPDATA"]) / "xlcalc"
    return Path.home() / "Library" / "Application Support" / "xlcalc"


def python_in(environment: Path) -> Path:
    return environment / "Scripts" / "python.exe" if WINDOWS else environment / "bin" / "python"


def remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def missing_library(version: tuple[int, int]) -> str:
    python = "Python {}.{}".format(*version)
    if version > NEWEST_TRIED:
        advice = "Install Python {}.{} from python.org as well, and try again.".format(*NEWEST_TRIED)
        return f"A library could not be had for {python}, which is newer than any that xlcalc was tried on. {advice}"
    return (
        f"A library could not be had for {python} on this computer. Check the internet connection, and that an "
        "office's firewall does not block the download, and try again."
    )


def download_trouble(output: str) -> str:
    """Return the likely reason why pip could not fetch the libraries."""
    if "No space left" in output or "not enough space" in output:
        return "The disk is full. xlcalc needs about 1 GB, and twice that while it upgrades."
    if re.search("Retrying|Connection|ProxyError|SSLError|timed out|HTTP error|DO NOT MATCH THE HASHES", output):
        return "The download failed. Check the internet connection, and try again. An office's firewall may block it."
    if "No matching distribution" in output or "ResolutionImpossible" in output:
        return missing_library(sys.version_info[:2])
    last_line = output.rpartition("\n")[2]
    return f"xlcalc could not be prepared. Try again, and failing that, download and unpack it again. ({last_line})"


class Installer:
    def __init__(self, program: Path) -> None:
        self.program, self.log = program, program / "install.log"
        self.environment, self.wheels = program / "python", program / "wheels"
        self.python = python_in(self.environment)
        self.download = HERE.parent if (HERE.parent / "pyproject.toml").is_file() else None

    def run(self, *command: object, folder: Path | None = None) -> tuple[bool, str]:
        """Return whether a command succeeded, and what it printed. That also goes to the log."""
        variables = {name: value for name, value in os.environ.items() if not name.upper().startswith("PYTHON")}
        variables |= {"PYTHONIOENCODING": "utf-8", "PIP_USER": "0", "PIP_REQUIRE_VIRTUALENV": "0"}
        variables |= {"PIP_DISABLE_PIP_VERSION_CHECK": "1", "PIP_NO_INPUT": "1"}
        words = list(map(str, command))
        done = subprocess.run(
            words,
            cwd=folder or self.program,
            env=variables,
            input=b"",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        output = done.stdout.decode("utf-8", "replace").replace("\r\n", "\n")
        with self.log.open("a", encoding="utf-8") as log:
            log.write(f"> {' '.join(words)}\n{output}\n")
        return done.returncode == 0, output.strip()

    def make_environment(self, folder: Path, *options: str) -> None:
        remove(folder)
        if not self.run(sys.executable, "-m", "venv", *options, folder)[0]:
            raise Stop(f"The Python at {sys.executable} is damaged. Install it again from python.org, and try again.")

    @cached_property
    def pip(self) -> list[object]:
        """This Python's own pip. If it was installed without one, an environment is made for the sake of its pip."""
        if importlib.util.find_spec("pip"):
            return [sys.executable, "-m", "pip"]
        self.make_environment(self.program / "tools")
        return [python_in(self.program / "tools"), "-m", "pip"]

    def fetch(self, wanted: str, folder: Path, wheels: Path) -> None:
        """Put xlcalc and every library that it needs into `wheels`."""
        print("Downloading the libraries that xlcalc needs, about 130 MB. This can take several minutes.")
        remove(wheels)
        command = *self.pip, "wheel", "--only-binary=:all:", "--wheel-dir", wheels, f"{wanted}[places]"
        fetched, output = self.run(*command, folder=folder)
        if not fetched:
            remove(wheels)
            raise Stop(download_trouble(output))

    def unpack(self, wheels: Path) -> bool:
        """Make the environment from these wheels, and tell whether they would go into it."""
        print("Installing. This takes a minute or two.")
        self.make_environment(self.environment, "--without-pip")
        names = sorted(wheel.name for wheel in wheels.glob("*.whl"))
        command = *self.pip, "--python", self.python, "install", "--no-index", "--no-deps", *names
        return self.run(*command, folder=wheels)[0]

    @contextmanager
    def replacing_environment(self) -> Iterator[None]:
        """Set the environment aside, and put it back unless the new one is finished."""
        previous = self.program / "python-previous"
        try:
            if previous.exists():  # an install was killed, so this is the last one that worked
                remove(self.environment)
            elif self.environment.exists():
                self.environment.rename(previous)
        except OSError:
            raise Stop("xlcalc is in use. Close Excel and any window that runs xlcalc, and try again.") from None
        try:
            yield
        except BaseException:
            remove(self.environment)
            if previous.exists():
                previous.rename(self.environment)
            raise
        if previous.exists():  # renamed first, so that a part which cannot be deleted is never taken for the whole
            remove(discarded := self.program / "python-discarded")
            remove(previous.rename(discarded))

    def install(self) -> str:
        """Make the environment and the add-in, and return what the add-in's install says."""
        fresh = self.program / "wheels-new"
        remove(fresh)
        if self.download:
            self.fetch(".", self.download, fresh)
        elif not (kept := list(self.wheels.glob("xlcalc-*.whl"))):
            raise Stop(f"The copy that a repair needs is gone. Download xlcalc again, and open {LAUNCHER} in it.")
        with self.replacing_environment():
            unpacked = self.unpack(fresh if self.download else self.wheels)
            if not unpacked and not self.download:
                print("The libraries that were kept are damaged, or are for another Python.")
                self.fetch(str(kept[0]), self.program, fresh)
                unpacked = self.unpack(fresh)
            if not unpacked:
                raise Stop("The libraries could not be installed. The disk may be full, or an antivirus in the way.")
            print("Putting the add-in into Excel.")
            added, said = self.run(self.python, "-m", "xlcalc", "excel", "install")
            if not added:
                raise Stop(said.rpartition("\n")[2] if "Traceback" in said else said)
        if fresh.exists():
            remove(self.wheels)
            fresh.rename(self.wheels)
        return said

    def keep_a_copy(self) -> None:
        """Copy contents alone: the marks that make Windows and macOS distrust a download stay behind."""
        if self.download:
            (self.program / HERE.name).mkdir(exist_ok=True)
            for file in (*HERE.glob("*.py"), self.download / LAUNCHER):
                shutil.copyfile(file, self.program / file.relative_to(self.download))

    def finish(self) -> list[str]:
        """Return what there is to say of the shortcuts, and of any setting that would stop the add-in."""
        self.keep_a_copy()
        made, said = self.run(self.python, "-B", HERE / "shortcuts.py", self.program)
        lines = [said if made else f"No shortcuts could be made. To repair xlcalc, open {self.program / LAUNCHER}"]
        healthy, findings = self.run(self.python, "-m", "xlcalc", "excel", "doctor")
        if not healthy:
            problems = [f"  {line[8:]}" for line in findings.splitlines() if not line.startswith("ok ")]
            lines += ["", "Before it will work in Excel, see to this:", *problems]
        return lines


@contextmanager
def only_installer(program: Path) -> Iterator[None]:
    with (program / "install.lock").open("a") as lock:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise Stop("xlcalc is being installed in another window. Wait for that one to finish.") from None
        yield


def require_excel_closed() -> None:
    """On Windows, Excel holds the add-in's file while it runs."""
    if WINDOWS:
        addin = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "xlcalc.xlam")
        try:
            addin.open("r+b").close()
        except FileNotFoundError:
            pass
        except PermissionError:
            raise Stop("Excel is open. Save your work, close Excel, and try again.") from None


def main() -> int:
    if "--suitable" in sys.argv:
        return 0 if is_suitable() else 1
    sys.stdout.reconfigure(errors="replace", line_buffering=True)  # type: ignore[union-attr]
    installer = Installer(data_folder() / "program")
    was_installed = installer.wheels.exists()
    print(f"xlcalc goes into {installer.program}, with Python {sys.version.split()[0]}.")
    try:
        installer.program.mkdir(parents=True, exist_ok=True)
        with only_installer(installer.program):
            if installer.log.exists():  # a failed install is often followed by a repair
                installer.log.replace(installer.log.with_stem("install-before"))
            require_excel_closed()
            lines = [installer.install(), *installer.finish()]
    except (Stop, OSError, KeyboardInterrupt) as error:
        print(f"\nThe install did not finish. {str(error) or 'It was interrupted.'}")
        if was_installed:
            print("The xlcalc that you had is still there.")
        if installer.log.exists() and installer.log.stat().st_size:
            print(f"The details are in {installer.log}")
        return 1
    if not was_installed:
        outcome = "xlcalc is installed. You may delete the download."
    elif installer.download:
        outcome = "xlcalc is now the one in this download. Your workbooks and your library are as they were."
    else:
        outcome = "xlcalc is repaired. Your workbooks and your library are as they were."
    print("", outcome, "", *lines, sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
