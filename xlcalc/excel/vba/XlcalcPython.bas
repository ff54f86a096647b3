Option Explicit
Option Private Module
' Whether Python will start. xlwings' DLL would wait two minutes to find that it does not.

Private Const ADDIN_FILE As String = "xlcalc.xlam"
Private Const REST_SECONDS As Long = 180

Private Failure As String
Private FailedAt As Date
Private ProvedAt As Date

Public Function XlcalcAddinIsLoaded() As Boolean
    On Error GoTo Absent
    XlcalcAddinIsLoaded = Workbooks(ADDIN_FILE).Name <> ""
Absent:
End Function

' A workbook knows only the Python that made it. The add-in knows the one that is installed on this computer now.
Public Function XlcalcDefersToAddin() As Boolean
    If LCase(ThisWorkbook.Name) <> ADDIN_FILE Then XlcalcDefersToAddin = XlcalcAddinIsLoaded()
End Function

Public Function XlcalcInAddin(ByVal procedureName As String) As String
    XlcalcInAddin = "'" & ADDIN_FILE & "'!" & procedureName
End Function

Public Function XlcalcCannotStart(ByVal cause As String) As String
    XlcalcCannotStart = "xlcalc cannot start Python. " & cause & " Close Excel, and open Repair xlcalc, or run xlcalc's installer again."
End Function

' Returns why Python will not start, or nothing. Only a thorough look starts it on Windows, which takes a second or two.
Public Function XlcalcObstacle(ByVal thorough As Boolean) As String
    Dim interpreter As String
#If Mac Then
    interpreter = GetConfig("INTERPRETER_MAC", "")
    XlcalcObstacle = TrialOnMac(interpreter)
#Else
    interpreter = GetConfig("INTERPRETER_WIN", "")
    If Not FileExists(interpreter) Then
        XlcalcObstacle = "It is no longer at " & interpreter & "."
    ElseIf thorough And Not IsRecent(ProvedAt) Then
        XlcalcObstacle = TrialOnWindows(interpreter)
    End If
#End If
End Function

#If Mac Then
' Excel may not look at files outside its sandbox. xlwings' script may, and gives the shell whatever stands for Python.
Private Function TrialOnMac(ByVal interpreter As String) As String
    Dim trial As String
    trial = "'" & Replace(interpreter, "'", "'\''") & "' -S -c pass; if [ $? != 0 ]; then exit 1; fi; true"
    On Error GoTo NoScript
    If AppleScriptTask("xlwings-" & XLWINGS_VERSION & ".applescript", "VbaHandler", ";|" & trial & "||||/dev/null") = "1" Then
        TrialOnMac = "It does not run from " & interpreter & "."
    End If
    Exit Function
NoScript:
    TrialOnMac = "The script through which Excel starts it is missing."
End Function
#Else
Private Function TrialOnWindows(ByVal interpreter As String) As String
    Dim runner As Object, exitCode As Long
    On Error GoTo CannotTell
    Set runner = CreateObject("WScript.Shell")
    On Error GoTo Blocked
    exitCode = runner.Run("""" & interpreter & """ -B -c ""import pythoncom, xlcalc.excel.udfs""", 0, True)
    If exitCode = 0 Then
        ProvedAt = Now
    Else
        TrialOnWindows = "It has been removed or damaged (code " & exitCode & ")."
    End If
    Exit Function
Blocked:
    TrialOnWindows = "Windows or an antivirus program does not let Excel run " & interpreter & "."
CannotTell:
End Function
#End If

Private Function IsRecent(ByVal moment As Date) As Boolean
    IsRecent = Abs(CDbl(Now) - CDbl(moment)) * 86400 < REST_SECONDS
End Function

' Returns why Python failed to start in the last few minutes, if it did.
Public Function XlcalcRecentFailure() As String
    If IsRecent(FailedAt) Then XlcalcRecentFailure = Failure
End Function

' A cell can show only #VALUE!, so the first failure also gets a message.
Public Sub XlcalcNoteFailure(ByVal cause As String)
    Dim isFirst As Boolean
    isFirst = Failure = ""
    Failure = XlcalcCannotStart(cause)
    If isFirst And Application.DisplayAlerts Then MsgBox Failure, vbExclamation, "xlcalc"
    FailedAt = Now
End Sub

Public Sub XlcalcForgetFailure()
    Failure = ""
    ProvedAt = 0
End Sub
