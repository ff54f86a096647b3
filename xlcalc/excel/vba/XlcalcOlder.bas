Option Explicit
Option Private Module
' An older appraisal's macros know nothing of the add-in, and start the Python that made it, which may have gone.

Public Sub XlcalcRepoint(ByVal book As Workbook)
    Dim settings As Worksheet, wasSaved As Boolean, position As Long, key As String
    On Error GoTo NotOurs
    If book.Names("xlcalc_template").Name = "" Then Exit Sub
    Set settings = book.Worksheets("xlwings.conf")
    wasSaved = book.Saved
    position = 1
    Do While settings.Cells(position, 1).Value <> ""
        key = settings.Cells(position, 1).Value
        If key = "INTERPRETER_WIN" Or key = "INTERPRETER_MAC" Then
            If settings.Cells(position, 2).Value <> GetConfig(key, "") Then settings.Cells(position, 2).Value = GetConfig(key, "")
        End If
        position = position + 1
    Loop
    book.Saved = wasSaved
NotOurs:
End Sub
