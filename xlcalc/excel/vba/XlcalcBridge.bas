Option Explicit
Option Private Module
' Carries a worksheet function's call to Python, and turns its failures into real error values.

Private Server As Object
Private Reasons As Collection
Private LatestReason As String

' A range goes as its values, which spares Python a call back into Excel for each.
Public Function XlcalcValues(given As Variant) As Variant
    If TypeName(given) = "Range" Then
        XlcalcValues = ValuesIn(given)
    Else
        XlcalcValues = given
    End If
End Function

' Value would round a cell in a currency format to four places, but LibreOffice has no Value2.
Private Function ValuesIn(block As Variant) As Variant
    On Error GoTo Plainly
    ValuesIn = block.Value2
    Exit Function
Plainly:
    ValuesIn = block.Value
End Function

Public Function XlcalcCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim result As Variant
#If Mac Then
    result = "#N/A On a Mac, xlwings has no worksheet functions. Use the buttons, or the LAMBDA workbook."
#Else
    result = AddinsAnswer(functionName, arguments)
    If IsEmpty(result) Then result = XlcalcAnswer(functionName, arguments)
#End If
    Forget
    XlcalcCall = WithErrors(result)
End Function

' Empty if there is no add-in to ask, or it is too old to answer.
Private Function AddinsAnswer(ByVal functionName As String, ByVal arguments As Variant) As Variant
    If Not XlcalcDefersToAddin() Then Exit Function
    On Error GoTo TooOld
    AddinsAnswer = Application.Run(XlcalcInAddin("XlcalcAnswer"), functionName, arguments)
TooOld:
End Function

' Saved workbooks call this in the add-in, so it may not change.
Public Function XlcalcAnswer(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim result As Variant, wasConnected As Boolean
    wasConnected = Not (Server Is Nothing)
    result = Answer(functionName, arguments)
    ' Python may have been stopped since the last call. Connecting again starts it.
    If wasConnected And (Server Is Nothing) Then result = Answer(functionName, arguments)
    XlcalcAnswer = result
End Function

' XLPy reads all of xlwings' settings, so its result is kept. It also returns with Err still set, from looking for
' files that need not exist, so only an error that is raised counts as a failure.
Private Sub Connect()
    Dim cause As String
    If XlcalcRecentFailure() <> "" Then Exit Sub
    On Error GoTo Failed
    cause = XlcalcObstacle(True)
    If cause = "" Then
        Set Server = XLPy()
    Else
        XlcalcNoteFailure cause
    End If
    Exit Sub
Failed:
    XlcalcNoteFailure Err.Description & "."
End Sub

Private Function Answer(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim result As Variant, cause As String
    If Server Is Nothing Then Connect
    If Server Is Nothing Then
        Answer = "#VALUE! " & XlcalcRecentFailure()
        Exit Function
    End If
    On Error GoTo Failed
    result = Server.CallUDF("xlcalc.excel.udfs", functionName, arguments)
    If Not IsEmpty(result) Then
        Answer = result
        Exit Function
    End If
    Err.Clear
Failed:
    cause = Err.Description
    Set Server = Nothing
    Answer = "#VALUE! Python did not answer. If it happens again, close Excel and open Repair xlcalc. " & cause
End Function

Public Function XlcalcReason(cell As Variant) As String
    Dim shown As Variant
    shown = XlcalcValues(cell)
    If Not IsArray(shown) Then
        If Not IsError(shown) Then Exit Function
    End If
    If TypeName(cell) <> "Range" Then
        XlcalcReason = LatestReason
        Exit Function
    End If
    XlcalcReason = "No reason is on record. Point at the cell with the xlcalc function, and press F2 and Enter in it."
    On Error Resume Next
    XlcalcReason = Reasons.Item(KeyOf(cell))
End Function

Private Function WithErrors(ByVal result As Variant) As Variant
    Dim r As Long, c As Long
    If Not IsArray(result) Then
        result = AsCell(result)
    ElseIf HasColumns(result) Then
        For r = LBound(result, 1) To UBound(result, 1)
            For c = LBound(result, 2) To UBound(result, 2)
                result(r, c) = AsCell(result(r, c))
            Next c
        Next r
    Else
        For c = LBound(result) To UBound(result)
            result(c) = AsCell(result(c))
        Next c
    End If
    WithErrors = result
End Function

Private Function HasColumns(values As Variant) As Boolean
    On Error GoTo OneRow
    HasColumns = UBound(values, 2) >= LBound(values, 2)
OneRow:
End Function

Private Function AsCell(ByVal item As Variant) As Variant
    Dim gap As Long, code As Long
    AsCell = item
    If VarType(item) <> vbString Then Exit Function
    gap = InStr(item, " ")
    If Left(item, 1) <> "#" Or gap = 0 Then Exit Function
    Select Case Left(item, gap - 1)
        Case "#NULL!": code = 2000
        Case "#DIV/0!": code = 2007
        Case "#REF!": code = 2023
        Case "#NAME?": code = 2029
        Case "#NUM!": code = 2036
        Case "#N/A": code = 2042
        Case Else: code = 2015
    End Select
    Remember Mid(item, gap + 1)
    AsCell = CVErr(code)
End Function

Private Function KeyOf(cell As Variant) As String
    KeyOf = cell.Worksheet.Parent.Name & "|" & cell.Worksheet.Name & "|" & cell.Row & "|" & cell.Column
End Function

' Of several reasons in one spilled range, the first is kept.
Private Sub Remember(ByVal reason As String)
    LatestReason = reason
    If Reasons Is Nothing Then Set Reasons = New Collection
    On Error Resume Next
    Reasons.Add reason, KeyOf(Application.Caller)
End Sub

Private Sub Forget()
    If Reasons Is Nothing Then Exit Sub
    On Error Resume Next
    Reasons.Remove KeyOf(Application.Caller)
End Sub
