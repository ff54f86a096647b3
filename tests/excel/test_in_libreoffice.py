"""The chain cell → our generated VBA → Python → xlwings' call_udf, with LibreOffice in Excel's place."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from pyopenvba import ExcelFile, VBAModuleKind

from tests.support.workbooks import ROOT
from xlcalc.excel.build import build_workbook
from xlcalc.functions import REGISTRY

pytestmark = pytest.mark.xdist_group("add-in")

# LibreOffice cannot compile xlwings' own module, which test_vba runs. Like it, this one returns with Err set.
STAND_IN = """Public Const XLWINGS_VERSION As String = ""
Public Function AppleScriptTask(script, handler, request)
End Function
Public Function XLPy()
    Set XLPy = New PythonServer
    On Error Resume Next
    Err.Raise 53
End Function
Public Function GetConfig(key, default)
    GetConfig = "/"  ' a path that exists, for Python's
End Function
Public Function RunPython(command As String)
End Function
"""
SERVER = """Public Function CallUDF(moduleName, functionName, arguments)
    Dim factory, script
    Set factory = CreateUnoService("com.sun.star.script.provider.MasterScriptProviderFactory")
    Set factory = factory.createScriptProvider("")
    Set script = factory.getScript("vnd.sun.star.script:host.py$call_udf?language=Python&location=user")
    Dim rows, r, c
    rows = script.invoke(Array(functionName, arguments), Array(), Array())
    If Not IsArray(rows) Then
        CallUDF = rows
        Exit Function
    End If
    Dim grid(0 To UBound(rows), 0 To UBound(rows(0)))  ' COM hands over rows as one two-dimensional array
    For r = 0 To UBound(rows)
        For c = 0 To UBound(rows(0))
            grid(r, c) = rows(r)(c)
        Next c
    Next r
    CallUDF = grid
End Function
"""
TYPED = {
    "=PWF(20;20%;8%)": (60.21, 0.005),
    "=LCC_NPV(4%;30;55100;1250;1000;5;27750)": (71043, 0.5),
    "=UNACOST(71043;4%;30)": (4108, 0.5),
    "=PAYBACK(100;{60;60;-50;20;20})": (4.5, 1e-9),
    '=SOLARFRACTION(85.46;21405.88;"Ibadan")': (0.667, 0.1),
    "=COLLECTORAREA(76.25;23.04;12.5%)": (26.48, 0.005),
    "=ENERGY_REQUIRED(50000;30%;15%;32)": (21405.9, 21.4),
    "=NPV(10%;110)": (100, 1e-9),  # still the built-in one
    "=PAYBACK(B8;B8)": (1, 1e-9),  # references, not constants
}


@pytest.fixture(scope="module")
def report(soffice, tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("LibreOffice's Python is driven on Linux only")
    folder = tmp_path_factory.mktemp("libreoffice")
    workbook = folder / "built.xlsm"
    workbook.write_bytes(build_workbook("lifecycle", self_test=True))
    with ExcelFile(workbook) as built:
        project = built.vba_project()
        project.delete_module("Dictionary")
        built.set_module("xlwings", STAND_IN.replace("\n", "\r\n"))
        project.add_module("PythonServer", SERVER.replace("\n", "\r\n"), kind=VBAModuleKind.other)
        built.save()
    scripts = folder / "profile" / "user" / "Scripts" / "python"
    scripts.mkdir(parents=True)
    shutil.copy(ROOT / "tests" / "support" / "libreoffice_script.py", scripts / "host.py")
    job = {
        "workbook": workbook.as_uri(),
        "formulas": [*TYPED, "=PWF(20;8;8%)"],
        "report": str(folder / "report.json"),
        "server": [sys.executable, str(ROOT / "tests" / "support" / "udf_host.py")],
        "environment": dict(os.environ),
    }
    command = [soffice, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--norestore"]
    script = "vnd.sun.star.script:host.py$main?language=Python&location=user"
    # LibreOffice finds its Python's library by the first python3 on the PATH, which must not be ours.
    environment = os.environ | {"XLCALC_TEST_JOB": json.dumps(job), "PATH": os.defpath}
    subprocess.run([*command, script], env=environment, check=True, capture_output=True, timeout=120)
    return json.loads((folder / "report.json").read_text(encoding="utf-8"))


def test_functions_typed_in_cells(report):
    for formula, (expected, tolerance) in TYPED.items():
        assert report["typed"][formula] == pytest.approx(expected, abs=tolerance), formula


def test_bad_input_becomes_an_error_value(report):
    assert report["typed"]["=PWF(20;8;8%)"] == "Error 2036"  # LibreOffice's spelling of CVErr(xlErrNum)


def test_self_test_sheet(report):
    states = {row[0]: row[3] for row in report["self_test"] if row[3] in ("OK", "FAILS")}
    assert len(states) == len(REGISTRY) + 3
    # LibreOffice shows VBA's error values as text, so its IFERROR cannot catch them. test_vba covers that.
    wrong = [formula for formula, state in states.items() if state != "OK"]
    assert wrong == ["XLCALC_ADDIN()", 'IFERROR(PWF(20, 8, 8%), "caught")']  # and no add-in is loaded there
