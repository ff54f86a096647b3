"""Handing a workbook to formualizer."""

from xlcalc import files
from xlcalc.workbook.package import CONTENT_TYPES, MACRO_TYPE, PLAIN_TYPE


def calculated(parts: dict[str, bytes]) -> dict[str, bytes] | None:
    """Return the workbook's parts with formualizer's values, or None if it cannot take the workbook."""
    import formualizer

    # It refuses a macro-enabled workbook, though only the label differs.
    types = parts.get(CONTENT_TYPES, b"").replace(MACRO_TYPE.encode(), PLAIN_TYPE.encode())
    try:
        report = formualizer.recalculate_xlsx_bytes(files.zip_parts(parts | {CONTENT_TYPES: types}, compress=False))
    except (RuntimeError, OSError, ValueError):
        return None
    return files.unzip(report["bytes"], "")
