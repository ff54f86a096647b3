"""The business plan's workbook."""

from xlcalc.templating.layouts.business.sheets import TABLES, draw

__all__ = ["TABLES", "draw"]
