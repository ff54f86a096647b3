"""Pressing a button, through xlwings' real classes for Windows or for the Mac."""

from tests.support import apple_excel, com_excel
from tests.support.open_excel import Excel, Workbook
from xlcalc.excel import macros

SYSTEMS = {"windows": com_excel, "mac": apple_excel}
#: Round trips in one run: COM calls, and Apple events.
MOST_CALLS = {"windows": 400, "mac": 150}


class Session:
    def __init__(self, system, path, url=None):
        self.system, self.book = system, Workbook(path, url)
        self.excel = Excel(self.book)

    def press(self, action, *typed, **options):
        """Return the kind and the text of the one message box, after any question."""
        self.excel.alerts.clear()
        with SYSTEMS[self.system].connected(self.excel, **options):
            macros.dispatch(action, *(each.encode("utf-16-be").hex() for each in typed))
        (alert,) = (each for each in self.excel.alerts if each[0] != "question")
        return alert

    @property
    def settings(self):
        return self.excel.screen_updating, self.excel.enable_events, self.excel.calculation
