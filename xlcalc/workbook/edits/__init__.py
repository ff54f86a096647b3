"""What people do to a workbook besides typing in it: inserting, deleting, sorting and moving its cells.

A defined name does not always follow such an edit. So before a workbook is read, its names are checked against what
a person sees, which is a value beside a label or under a heading. They are brought into line, or the run is refused.
"""

from xlcalc.workbook.edits.understanding import understand_edits, understand_for_upgrade

__all__ = ["understand_edits", "understand_for_upgrade"]
