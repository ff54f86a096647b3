Option Explicit
' The buttons. Each asks what it needs to, and leaves the work to xlcalc.excel.macros.

' Windows takes a command of 8,191 characters, and each letter is sent as four.
Private Const MOST_LETTERS As Long = 1700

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
    Dim chosen As Variant
    chosen = Application.GetOpenFilename()
    If VarType(chosen) <> vbBoolean Then Dispatch "load_weather", CStr(chosen)
End Sub

Public Sub CompareAppraisals()
    Dim paths As String
    paths = ChosenWorkbooks()
    If paths = "" Then Exit Sub
    If Len(paths) > MOST_LETTERS Then
        MsgBox "Choose fewer files. Press Compare again in the comparison to add the rest.", vbInformation, "xlcalc"
        Exit Sub
    End If
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    Dispatch "compare_appraisals", paths
End Sub

' One to a line. A name with no folder is in the folder of the one before.
Private Function ChosenWorkbooks() As String
    Dim chosen As Variant, paths As String, position As Long
#If Mac Then
    ' Its dialog takes one file at a time.
    Do
        chosen = Application.GetOpenFilename()
        If VarType(chosen) = vbBoolean Then Exit Do
        paths = paths & chosen & vbLf
    Loop While MsgBox("Add another appraisal to the comparison?", vbYesNo + vbQuestion, "xlcalc") = vbYes
#Else
    chosen = Application.GetOpenFilename("Workbooks (*.xlsx;*.xlsm),*.xlsx;*.xlsm", 1, "Choose the appraisals to compare. Hold Ctrl for several", , True)
    If Not IsArray(chosen) Then Exit Function
    paths = chosen(LBound(chosen))
    For position = LBound(chosen) + 1 To UBound(chosen)
        paths = paths & vbLf & Shortened(CStr(chosen(position)), CStr(chosen(position - 1)))
    Next position
#End If
    ChosenWorkbooks = paths
End Function

Private Function Shortened(ByVal path As String, ByVal before As String) As String
    Dim folder As String
    folder = Left(path, InStrRev(path, "\"))
    Shortened = path
    If folder = Left(before, InStrRev(before, "\")) Then Shortened = Mid(path, Len(folder) + 1)
End Function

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
