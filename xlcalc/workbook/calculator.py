"""Handing a workbook to formualizer."""

import re
from collections.abc import Mapping
from functools import partial

from xlcalc import files
from xlcalc.workbook.package import CONTENT_TYPES, MACRO_TYPE, PLAIN_TYPE, Package
from xlcalc.workbook.sheet_formulas import Wording

_FIXED_BLOCK = re.compile(r"(?:'[^'&<]+'|\w+)!\$[A-Z]+\$\d+(?::\$[A-Z]+\$\d+)?")
_DEFINED_NAMES = re.compile(rb"<definedNames>.*</definedNames>", re.DOTALL)
# The templates write names in small letters, and functions and cells in capitals. A sheet's name ends in a quote or !,
# and an escape in a semicolon.
_TEXT_OR_NAME = re.compile(rb"""("[^"]*"|'[^']*'|[a-z][\w.\x80-\xff]*[!;]?)""")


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


def _references(package: Package) -> dict[bytes, bytes] | None:
    """Return the cells that each name stands for; or None unless all stand for fixed cells, on every sheet alike."""
    names = {name: text for name, text in package.name_formulas().items() if not name.startswith("_xlnm.")}
    if names.keys() & package.local_names() or not all(map(_FIXED_BLOCK.fullmatch, names.values())):
        return None
    return {name.encode(): text.encode() for name, text in names.items()}


def _spelled_out(references: Mapping[bytes, bytes], formulas: bytes) -> bytes:
    """Return the XML of a template's formulas with references in place of their names.

    >>> _spelled_out({b"area": b"Inputs!$B$4", b"gt": b"Mine!$A$1"}, b'IF(area&gt;0,area_cost*area,"no area")')
    b'IF(Inputs!$B$4&gt;0,area_cost*Inputs!$B$4,"no area")'
    """
    pieces = _TEXT_OR_NAME.split(formulas)
    words = pieces[1::2]
    pieces[1::2] = map(references.get, words, words)
    return b"".join(pieces)


def calculated_quickly(package: Package) -> dict[str, bytes] | None:
    """Return what `calculated` does, for a saved workbook whose formulas are all a template's own.

    formualizer reads a formula again for each name in it, which takes up to half of its time. So it is given a copy
    with references and no names.
    """
    references, parts = _references(package), package.parts
    if references is None:
        return calculated(parts)
    sheets = {part: Wording(parts[part]) for part in package.sheet_parts.values() if part in parts}
    copy = {part: sheet.reworded(partial(_spelled_out, references)) for part, sheet in sheets.items()}
    found = calculated(parts | copy | {package.main: _DEFINED_NAMES.sub(b"", parts[package.main])})
    if found is None:
        return None
    return parts | {part: Wording(found[part]).sheet_with(sheet.formulas) for part, sheet in sheets.items()}
