Option Explicit
' The buttons. Each asks what it needs to, and leaves the work to xlcalc.excel.macros.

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
    On Error GoTo Failed
    RunPython "import xlcalc.excel.macros as m; m.dispatch('" & macroName & "', '" & InHex(first) & "', '" & InHex(second) & "')"
    Exit Sub
Failed:
    MsgBox "Python could not be started. Run: xlcalc excel doctor. " & Err.Description, vbExclamation, "xlcalc"
End Sub

' The command passes through a shell, which would mangle quotes, ampersands and accents.
Private Function InHex(ByVal words As String) As String
    Dim position As Long, digits As String
    For position = 1 To Len(words)
        digits = digits & Right("000" & Hex(AscW(Mid(words, position, 1))), 4)
    Next position
    InHex = digits
End Function
