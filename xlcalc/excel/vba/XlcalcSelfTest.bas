Option Explicit
' This workbook has macros of its own, so its other formulas would be right even with no add-in.

Public Function XLCALC_ADDIN() As String
    Application.Volatile
    XLCALC_ADDIN = "not loaded"
    If Not XlcalcAddinIsLoaded() Then Exit Function
    XLCALC_ADDIN = "blocked or old"
    On Error GoTo Silent
    If Application.Run(XlcalcInAddin("XlcalcAddinIsLoaded")) Then XLCALC_ADDIN = "loaded"
Silent:
End Function
