"""The computer that Excel runs on: its folders, its registry, and the paths that its VBA can handle."""

import locale
import os
import sys
import sysconfig
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlcalc.errors import XlcalcError

ADDIN_NAME = "xlcalc.xlam"
X64_PYTHON = (
    "Install the Windows installer (64-bit) from python.org, not the ARM64 one, and install xlcalc with it. "
    "Windows on ARM runs it, and xlwings has no DLL for the other."
)
_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"


def _windows_registry(key: str, name: str) -> Any:
    """Return a value under HKCU or HKLM, or None if it is not there."""
    if sys.platform != "win32":
        return None
    import winreg

    hive, _, path = key.partition("\\")
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER if hive == "HKCU" else winreg.HKEY_LOCAL_MACHINE, path) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except OSError:
        return None


def _windows_short_path(path: str) -> str:
    """Return a path's 8.3 form, or the path itself on a disk that keeps none."""
    if sys.platform != "win32":
        return path
    import ctypes

    short = ctypes.create_unicode_buffer(32768)
    return short.value if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)) else path


@dataclass(frozen=True)
class Computer:
    system: str  # as sys.platform
    home: Path
    roaming: Path  # Windows' APPDATA
    interpreter: str = sys.executable
    registry: Callable[[str, str], Any] = _windows_registry
    applications: Path = Path("/Applications")
    code_page: str = field(default_factory=locale.getencoding)
    short_path: Callable[[str], str] = _windows_short_path
    temporary: str = field(default_factory=tempfile.gettempdir)
    python_platform: str = field(default_factory=sysconfig.get_platform)

    @classmethod
    def this_one(cls) -> "Computer":
        return cls(sys.platform, Path.home(), Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"))

    @property
    def can_have_excel(self) -> bool:
        return self.system in ("win32", "darwin")

    @property
    def has_arm_python(self) -> bool:
        return self.python_platform == "win-arm64"

    @property
    def addin(self) -> Path:
        folder = (
            self.roaming / "Microsoft" / "Excel" / "XLSTART" if self.system == "win32" else self.home / _MAC_STARTUP
        )
        return folder / ADDIN_NAME

    @property
    def mac_scripts(self) -> Path:
        return self.home / _MAC_SCRIPTS

    def vba_can_use(self, path: str) -> bool:
        """Windows' VBA opens files and DLLs by their names in the ANSI code page. A Mac's splits its request at |."""
        if self.system == "win32":
            return path.encode(self.code_page, "replace").decode(self.code_page) == path
        return "|" not in path

    def _for_vba(self, path: str) -> str | None:
        return next((each for each in (path, self.short_path(path)) if self.vba_can_use(each)), None)

    def xlwings_settings(self) -> dict[str, Any]:
        """Return the settings that make xlwings start this Python. A blank one overrides the user's own set-up too."""
        interpreter = self._for_vba(self.interpreter)
        if interpreter is None:
            example = "C:\\xlcalc" if self.system == "win32" else "~/xlcalc"
            raise XlcalcError(
                f"Excel cannot start Python at {self.interpreter}, because of the letters in that path. Set the "
                f"environment variable XLCALC_HOME to a path of plain letters, such as {example}, and run xlcalc's "
                "installer again."
            )
        settings = {
            "INTERPRETER_WIN": interpreter,
            "INTERPRETER_MAC": interpreter,
            "ADD_WORKBOOK_TO_PYTHONPATH": "false",
            "USE UDF SERVER": False,
            "DEBUG UDFS": False,
            "SHOW CONSOLE": False,
            "CONDA PATH": None,
            "CONDA ENV": None,
            "PYTHONPATH": None,
        }
        if not self.vba_can_use(self.temporary):  # a button's messages are logged there
            settings["TEMP DIR"] = self._for_vba(self.temporary) or str(Path(interpreter).parent)
        return settings
