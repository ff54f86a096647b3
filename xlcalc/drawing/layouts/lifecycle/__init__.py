"""The life-cycle workbook."""

from xlcalc.drawing.layouts.lifecycle.sheets import TABLES, draw

__all__ = ["TABLES", "draw"]
