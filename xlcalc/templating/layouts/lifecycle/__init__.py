"""The life-cycle workbook."""

from xlcalc.templating.layouts.lifecycle.sheets import TABLES, draw

__all__ = ["TABLES", "draw"]
