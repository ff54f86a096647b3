"""The comparison workbook."""

from xlcalc.templating.layouts.comparison.sheets import TABLES, draw

__all__ = ["TABLES", "draw"]
