Option Explicit
' The buttons. Each asks what it needs to, and leaves the work to xlcalc.excel.macros.

Private Working As Boolean

Public Sub RunAppraisal()
    Dispatch "run_appraisal"
End Sub

Public Sub FindBestArea()
    Dispatch "find_best_area"
End Sub

Public Sub LoadSite()
    Dim town As String
    town = InputBox("Which town, or which site of your own?", "xlcalc")
    If town <> "" Then Dispatch "load_site", town
End Sub

Public Sub LoadWeatherFile()
    Dim chosen As Variant, town As String
    chosen = Application.GetOpenFilename()
    If VarType(chosen) = vbBoolean Then Exit Sub
    town = InputBox("If the file lacks something, name a nearby town to supply it. Otherwise leave this empty.", "xlcalc")
    Dispatch "load_weather", CStr(chosen), town
End Sub

Public Sub NewAppraisal()
    Dim kind As String
    kind = InputBox("Which template: $templates?", "xlcalc", "lifecycle")
    If kind = "" Then Exit Sub
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    Dispatch "new_appraisal", kind
End Sub

Public Sub SaveMacroFreeCopy()
    Dispatch "save_macro_free_copy"
End Sub

Public Sub UpgradeWorkbook()
    Dispatch "upgrade_workbook"
End Sub

Private Sub Dispatch(ByVal macroName As String, Optional ByVal first As String = "", Optional ByVal second As String = "")
    If ActiveWorkbook Is Nothing Then
        MsgBox "Open an appraisal first, or press New appraisal.", vbInformation, "xlcalc"
        Exit Sub
    End If
    If XlcalcDefersToAddin() Then
        If HandedOver(macroName, first, second) Then Exit Sub
    End If
    XlcalcPress macroName, first, second
End Sub

Private Function HandedOver(ByVal macroName As String, ByVal first As String, ByVal second As String) As Boolean
    On Error GoTo TooOld
    ThisWorkbook.Activate
    Application.Run XlcalcInAddin("XlcalcPress"), macroName, first, second
    HandedOver = True
TooOld:
End Function

' Saved workbooks call this in the add-in, so it may not change.
Public Sub XlcalcPress(ByVal macroName As String, ByVal first As String, ByVal second As String)
    Dim trouble As String, hadEvents As Boolean
    If Working Then
        MsgBox "xlcalc is still working on the last button that you pressed. Wait for its message.", vbInformation, "xlcalc"
        Exit Sub
    End If
    Working = True
    hadEvents = Application.EnableEvents
    trouble = Attempt("import xlcalc.excel.macros as m; m.dispatch('" & macroName & "', '" & InHex(first) & "', '" & InHex(second) & "')")
    Working = False
    If trouble = "" Then Exit Sub
    Application.EnableEvents = hadEvents
    MsgBox trouble, vbExclamation, "xlcalc"
End Sub

' Returns what went wrong, if Python could not say so itself. On a Mac, RunPython does not wait to see.
Private Function Attempt(ByVal statement As String) As String
    Dim cause As String
    On Error GoTo Failed
    XlcalcForgetFailure
    cause = XlcalcObstacle(False)
    If cause = "" Then
        If RunPython(statement) = 0 Then Exit Function
        cause = XlcalcObstacle(True)
    End If
    If cause = "" Then
        Attempt = "xlcalc was stopped before it had finished, so the figures may be stale. Press the button again."
    Else
        Attempt = XlcalcCannotStart(cause)
    End If
    Exit Function
Failed:
    Attempt = XlcalcCannotStart(Err.Description & ".")
End Function

' The command passes through a shell, which would mangle quotes, ampersands and accents.
Private Function InHex(ByVal words As String) As String
    Dim position As Long, digits As String
    For position = 1 To Len(words)
        digits = digits & Right("000" & Hex(AscW(Mid(words, position, 1))), 4)
    Next position
    InHex = digits
End Function
