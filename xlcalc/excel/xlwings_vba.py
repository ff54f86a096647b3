"""xlwings' own VBA module, taken from the installed xlwings and adjusted to run under xlcalc's files.

It names the DLL of one xlwings version, so it is read afresh at each build.
"""

import importlib.util
import re
from pathlib import Path

from xlcalc.errors import XlcalcError

#: The add-in has settings of its own, which a workbook's xlwings.conf does not override.
ADDIN_PROJECT = "xlcalc"
#: xlwings' AppleScript hands the interpreter to the shell as it stands, so a space would split it.
QUOTED_INTERPRETER = """PythonInterpreter = "'" & Replace(PYTHON_MAC, "'", "'\\''") & "'\""""
# In an add-in these consult the active workbook. There may be none, and each one would start a Python of its own.
_SETTINGS_READERS = ("XLPyCommand", "GetConfig", "GetDirectoryConfigFilePath")


def xlwings_folder() -> Path:
    spec = importlib.util.find_spec("xlwings")
    if spec is None or spec.origin is None:
        raise XlcalcError("xlwings is not installed in this Python. Install xlcalc again with pip.")
    return Path(spec.origin).parent


def _only_match(pattern: str, source: str) -> str:
    found = re.findall(pattern, source, re.DOTALL | re.MULTILINE)
    if len(found) != 1:
        raise XlcalcError("The installed xlwings is not one that xlcalc can build on. Install xlcalc again with pip.")
    return str(found[0])


def adjusted(source: str, *, addin: bool) -> str:
    """Return the source of xlwings' module as xlcalc's files need it."""
    changes = {
        r"PythonInterpreter = ToPosixPath\(PYTHON_MAC\)": QUOTED_INTERPRETER,
        r"In Range\(sht\.": "In sht.Range(sht.",  # a bare Range needs an active worksheet
    }
    if addin:
        changes[r'PROJECT_NAME As String = "\w+"'] = f'PROJECT_NAME As String = "{ADDIN_PROJECT}"'
        for name in _SETTINGS_READERS:
            body = _only_match(rf"^Function {name}\(.*?^End Function", source)
            source = source.replace(body, body.replace("ActiveWorkbook", "ThisWorkbook"))
    for pattern, replacement in changes.items():
        source = source.replace(_only_match(pattern, source), replacement)
    return source
