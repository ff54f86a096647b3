"""Bringing appraisals, and typed lines, together as the options of one comparison."""

from xlcalc.comparing.gathering import Source, Sources, changes_for, compare, named

__all__ = ["Source", "Sources", "changes_for", "compare", "named"]
