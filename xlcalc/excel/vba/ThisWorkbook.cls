Option Explicit

Private WithEvents Watched As Application

Private Sub Workbook_Open()
    Dim book As Workbook
    Set Watched = Application
    For Each book In Workbooks
        XlcalcRepoint book
    Next book
End Sub

Private Sub Watched_WorkbookOpen(ByVal Wb As Workbook)
    XlcalcRepoint Wb
End Sub
