"""A built file's VBA, xlwings' module included, in pyOpenVBA's interpreter. Only the system is stood in for.

The stand-ins keep the faults of the real things: Err outlives calls, files and DLLs are found by their ANSI names, and
there may be no active workbook.
"""

import re
import subprocess
from pathlib import Path
from unittest import mock

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import _preprocess
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, NOTHING, VBAArray, error

from tests.support import udf_host
from xlcalc import files

# A Declare cannot be run, and the interpreter's own functions cannot set an argument.
_DLL = """
Public Function XLPyDLLActivateAuto(ByRef Result As Variant, ByVal Config As String, ByVal mode As Long) As Long
    If IsObject(StartServer(Config)) Then
        Set Result = LatestServer()
    Else
        Result = "Could not activate Python COM server"
        XLPyDLLActivateAuto = 1
    End If
End Function
"""


def _to_python(value):
    if not isinstance(value, VBAArray):
        return None if value is EMPTY else value if isinstance(value, str) else float(value)
    return [_to_python(item) for item in value.items]


class Server(VBAObject):
    def __init__(self, host):
        self.host, self.alive = host, True

    @method
    def CallUDF(self, module, name, arguments):
        if not self.alive:
            raise error(462, "The remote server machine does not exist or is unavailable")
        assert module == udf_host.MODULE
        if self.host.reply is not None:
            return self.host.reply
        return udf_host.call(name, *_to_python(arguments))


class Shell(VBAObject):
    def __init__(self, host):
        self.host = host

    @method
    def ExpandEnvironmentStrings(self, text):
        return text

    @method
    def Run(self, command, style, wait):
        if "import pythoncom" not in command:
            self.host.commands.append(command)
            return self.host.while_running() or 0
        self.host.trials += 1
        if self.host.python == "blocked":
            raise error(70, "Permission denied")
        return 103 if self.host.python == "broken" else 0  # as a venv's launcher does when its Python has gone

    @method
    def Popup(self, text, seconds, title, style):
        self.host.messages.append(text)


class Host:
    """`existing` lists the files on the made-up computer."""

    def __init__(self, path, folder, existing=(), *, mac=False, code_page="cp1252"):
        self.commands, self.servers, self.reply, self.settings_read = [], [], None, 0
        self.python = "sound"  # or "broken", "blocked", or "mute": it starts, but its server never answers
        self.seconds, self.trials, self.messages = 0, 0, []
        self.addin, self.while_running, self.shell = None, lambda: None, None
        self.chosen, self.button = [], 1  # in a file dialog, and in a message box
        self.has_active_workbook, self.existing, self.code_page = True, set(existing), code_page
        parts = files.unzip(Path(path).read_bytes(), "")
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b".addin.macro", b".sheet.macro")
        (folder / "opened.xlsm").write_bytes(files.zip_parts(parts))
        self.app = ExcelApplication.open(folder / "opened.xlsm", with_vba=False)
        self._stand_in_for_the_system(self.app.interpreter)
        self._keep_err_across_calls(self.app.interpreter)
        with ExcelFile(path) as built, mock.patch.dict(_preprocess.DEFAULT_CONSTANTS, Mac=mac):
            self.source = "".join(map(built.get_module, built.module_names()))
            for name in built.module_names():
                if name == "xlwings" or (name.startswith("Xlcalc") and name != "XlcalcRibbon"):
                    self.app.add_module(self._runnable(built.get_module(name), mac), name=name)
        self.app.add_module(_DLL, name="Dll")

    @staticmethod
    def _runnable(source, mac):
        source = re.sub(r"(?m)^(\s*#.*?) +'.*$", r"\1", source)  # the interpreter takes no remark after a directive
        source = re.sub(r"(?m)^\s*(Private )?Declare .*$", "", source)
        source = source.replace("Application.Caller", "ActiveCell").replace("Application.Hwnd", "1234")
        source = source.replace("Workbooks(ADDIN_FILE).Name", "OpenAddin(ADDIN_FILE)")
        source = source.replace("Application.Run", "RunInAddin").replace("    Application.Volatile", "")
        source = source.replace("Application.GetOpenFilename", "ChooseFiles")
        source = source.replace("Application.Path", '"/Applications/Microsoft Excel.app"')
        source = source.replace('CONSOLE", False) = True', 'CONSOLE", False) = "True"')  # nor compares "False" to True
        source = source.replace("Kill LOG_FILE", "DeleteFile LOG_FILE")
        source = source.replace("Log = ReadFile(LOG_FILE)", 'Log = ""').replace("ReadFile(FileName)", '""')
        if mac:  # xlwings' Dictionary class only imitates this one
            source = source.replace("As Dictionary", "As Object")
            source = source.replace("New Dictionary", 'CreateObject("Scripting.Dictionary")')
        return source

    def _ansi(self, text):
        return text.encode(self.code_page, "replace").decode(self.code_page)

    def _attributes(self, path):
        if self._ansi(path) not in self.existing:
            raise error(53)
        return 0

    def _start(self, command):
        self.commands.append(self._ansi(command))
        if self.python != "sound":
            self.seconds += 122  # measured with the real DLL
            return 0
        self.servers.append(Server(self))
        return self.servers[-1]

    def _choose_files(self, *options):
        if not self.chosen:
            return False
        several = len(options) == 5 and options[4] is True
        return VBAArray([(1, len(self.chosen))], items=list(self.chosen)) if several else self.chosen.pop(0)

    def _open_addin(self, name):
        if self.addin is None:
            raise error(9)
        return name

    def _run_in_addin(self, macro, *arguments):
        """Application.Run, which reaches the other file's own interpreter."""
        name = macro.removeprefix("'xlcalc.xlam'!")
        if self.addin is None or not re.search(rf"(Sub|Function) {name}\(", self.addin.source):
            raise error(1004, f"Cannot run the macro {macro}")
        return self.addin.app.run(name, *arguments)

    def _apple_script(self, script, handler, request):
        """As xlwings' script does. With `shell` set, a trial of Python really goes to it."""
        _, interpreter, command, _, _, log = request.split("|")
        if command:
            self.commands.append(request)
        elif self.shell:
            line = f'{interpreter} -B -u -W ignore -c "import xlwings.utils" > /dev/null 2>"{log}" & '
            return "1" if subprocess.run([self.shell, "-c", line], capture_output=True).returncode else ""
        return ""

    def _stand_in_for_the_system(self, interpreter):
        functions = {
            "getattr": self._attributes,
            "dir": lambda path, kind: "",
            "environ": lambda name: "C:\\Temp",
            "deletefile": self._attributes,
            "loadlibrary": lambda path: int(self._ansi(path) in self.existing),
            "startserver": self._start,
            "macscript": lambda script: "".join(re.findall(r'\("(.*)"\)', script)),
            "applescripttask": self._apple_script,
            "latestserver": lambda: self.servers[-1],
            "openaddin": self._open_addin,
            "runinaddin": self._run_in_addin,
            "now": lambda: 46_000.5 + self.seconds / 86_400,
            "msgbox": lambda text, *more: self.messages.append(text) or self.button,
            "choosefiles": self._choose_files,
        }
        interpreter._intrinsics = interpreter._intrinsics | {
            name: lambda _, arguments, named, function=function: function(*arguments)
            for name, function in functions.items()
        }
        bridge = interpreter.host
        global_object, call_global = bridge.global_object, bridge.call_global

        def lacking(name):
            return not self.has_active_workbook and name.lower() in ("activeworkbook", "range")

        def call(name, arguments, named):
            if lacking(name) and name.lower() == "range":
                raise error(1004, "Method 'Range' of object '_Global' failed")
            return NOTHING if lacking(name) else call_global(name, arguments, named)

        bridge.global_object = lambda name: (
            NOTHING if lacking(name) and name.lower() != "range" else global_object(name)
        )
        bridge.call_global, bridge.create = call, lambda name: Shell(self)

    def _keep_err_across_calls(self, interpreter):
        """The interpreter clears Err on entering a procedure. Excel does not."""
        call, run_body, kept = interpreter.call, interpreter._run_body, []

        def calling(procedure, *arguments, **more):
            self.settings_read += procedure.name == "GetConfig"
            kept[:] = [dict(vars(interpreter.err))]
            return call(procedure, *arguments, **more)

        def running(frame):
            vars(interpreter.err).update(kept[0])
            return run_body(frame)

        interpreter.call, interpreter._run_body = calling, running

    def run(self, body):
        """Run statements as a function named Check, and return its value."""
        self.app.add_module(f"Function Check()\n{body}\nEnd Function\n", name="Test")
        return self.app.run("Check")
