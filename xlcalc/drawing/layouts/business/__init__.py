"""The business plan's workbook."""

from xlcalc.drawing.layouts.business.sheets import TABLES, draw

__all__ = ["TABLES", "draw"]
