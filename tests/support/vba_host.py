"""A built file's VBA, xlwings' module included, in pyOpenVBA's interpreter. Only the system is stood in for.

The stand-ins keep the faults of the real things: Err outlives calls, files and DLLs are found by their ANSI names, and
there may be no active workbook.
"""

import re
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
    Set Result = StartServer(Config)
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
        self.host.commands.append(command)
        return 0


class Host:
    """`existing` lists the files on the made-up computer."""

    def __init__(self, path, folder, existing=(), *, mac=False, code_page="cp1252"):
        self.commands, self.servers, self.reply, self.settings_read = [], [], None, 0
        self.has_active_workbook, self.existing, self.code_page = True, set(existing), code_page
        parts = files.unzip(Path(path).read_bytes(), "")
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b".addin.macro", b".sheet.macro")
        (folder / "opened.xlsm").write_bytes(files.zip_parts(parts))
        self.app = ExcelApplication.open(folder / "opened.xlsm", with_vba=False)
        self._stand_in_for_the_system(self.app.interpreter)
        self._keep_err_across_calls(self.app.interpreter)
        with ExcelFile(path) as built, mock.patch.dict(_preprocess.DEFAULT_CONSTANTS, Mac=mac):
            for name in built.module_names():
                if name == "xlwings" or (name.startswith("Xlcalc") and name != "XlcalcRibbon"):
                    self.app.add_module(self._runnable(built.get_module(name), mac), name=name)
        self.app.add_module(_DLL, name="Dll")

    @staticmethod
    def _runnable(source, mac):
        source = re.sub(r"(?m)^(\s*#.*?) +'.*$", r"\1", source)  # the interpreter takes no remark after a directive
        source = re.sub(r"(?m)^\s*(Private )?Declare .*$", "", source)
        source = source.replace("Application.Caller", "ActiveCell").replace("Application.Hwnd", "1234")
        source = source.replace("Application.Path", '"/Applications/Microsoft Excel.app"')
        source = source.replace('CONSOLE", False) = True', 'CONSOLE", False) = "True"')  # nor compares "False" to True
        source = source.replace("Kill LOG_FILE", "DeleteFile LOG_FILE")
        source = source.replace("Log = ReadFile(LOG_FILE)", 'Log = ""')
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
        self.servers.append(Server(self))
        return self.servers[-1]

    def _stand_in_for_the_system(self, interpreter):
        functions = {
            "getattr": self._attributes,
            "dir": lambda path, kind: "",
            "environ": lambda name: "C:\\Temp",
            "deletefile": self._attributes,
            "loadlibrary": lambda path: int(self._ansi(path) in self.existing),
            "startserver": self._start,
            "macscript": lambda script: "".join(re.findall(r'\("(.*)"\)', script)),
            "applescripttask": lambda script, handler, request: self.commands.append(request) or "0",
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
