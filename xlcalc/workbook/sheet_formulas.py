"""A sheet's formulas, read and edited in its XML as text. A parsed sheet would take thirty times the memory."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from xlcalc.workbook.book import Area, Cell
from xlcalc.workbook.formula_text import area_of

_CELL = re.compile(rb"(<(?:\w+:)?c(?: [^>]*[^/>])?>)(.*?)(</(?:\w+:)?c>)", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f(?: ([^>]*?))?(?:/>|>([^<]*)</(?:\w+:)?f>)")
_OPENING_AND_TEXT = re.compile(rb"(<(?:\w+:)?f(?: [^>]*)?(?<!/)>)([^<]*)")
_WITH_NO_PREFIX = re.compile(rb"(<f(?: [^>]*)?(?<!/)>)([^<]*)")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:/>|>[^<]*</(?:\w+:)?v>)")
_FILLED = re.compile(rb"<(?:\w+:)?v>[^<]")
_ATTRIBUTE = re.compile(rb'(\w+)="([^"]*)"')
_ADDRESS = re.compile(rb' r="([A-Z]+\d+)"')
_ADDRESS_OF_FORMULA = re.compile(rb' r="([A-Z]+\d+)"[^<>]*>\s*<(?:\w+:)?f[ />]')
_ESCAPES = {"&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&amp;": "&"}  # the ampersand comes last

#: Takes a cell's opening tag, its content and its closing tag, and returns its new XML.
Edit = Callable[[bytes, bytes, bytes], bytes]


class StoredFormula(NamedTuple):
    """One formula, with every cell that shares it or that its array fills."""

    text: str
    area: Area
    kind: str  # "normal", "shared", "array" or "dataTable"


def _unescaped(raw: bytes) -> str:
    text = raw.decode("utf-8", "replace")
    if "&#" in text:
        import html  # seldom needed, and its table of entities is slow to load

        return html.unescape(text)
    for escape, character in _ESCAPES.items():  # many times quicker, where there are thousands
        text = text.replace(escape, character)
    return text


def count(xml: bytes) -> int:
    return sum(1 for _ in _FORMULA.finditer(xml))


class Wording:
    """A sheet, cut on each side of every formula's text."""

    def __init__(self, xml: bytes) -> None:
        pattern = _OPENING_AND_TEXT if b":f>" in xml else _WITH_NO_PREFIX  # which is several times quicker
        self._pieces = pattern.split(xml)
        #: Each formula as the XML has it.
        self.formulas: list[bytes] = self._pieces[2::3]

    def sheet_with(self, formulas: list[bytes]) -> bytes:
        """Return the sheet with as many other formulas in place of its own."""
        pieces = self._pieces.copy()
        pieces[2::3] = formulas
        return b"".join(pieces)

    def reworded(self, reword: Callable[[bytes], bytes]) -> bytes:
        """Return the sheet with its formulas changed. `reword` is given them all at once, with plain quotes."""
        if not self.formulas:
            return self.sheet_with([])
        joined = b"\0".join(self.formulas)  # XML never holds that character
        return self.sheet_with(reword(joined.replace(b"&quot;", b'"').replace(b"&apos;", b"'")).split(b"\0"))


def all_text(xml: bytes) -> str:
    """Return every formula of a sheet, one to a line."""
    return _unescaped(b"\n".join(Wording(xml).formulas))


def has_all_values(xml: bytes) -> bool:
    cells = (cell for cell in _CELL.finditer(xml) if _FORMULA.search(cell[2]))
    return all(_FILLED.search(cell[2]) or b't="str"' in cell[1] for cell in cells)


def addresses(xml: bytes) -> list[str]:
    """Return the address of every cell that has a formula."""
    return [address.decode() for address in _ADDRESS_OF_FORMULA.findall(xml)]


def spilt(before: bytes, after: bytes, sheet: str) -> set[Cell]:
    """Return the cells whose plain formulas a calculation has turned into arrays, or has found no room for as such."""
    if after.count(b't="array"') == before.count(b't="array"') and b"#SPILL!" not in after:
        return set()

    def arrays(xml: bytes) -> set[Cell]:
        return {formula.area.first for formula in formulas(xml, sheet) if formula.kind == "array"}

    blocked = b"".join(cell[0] for cell in _CELL.finditer(after) if b"v>#SPILL!<" in cell[2])
    return (arrays(after) | {Cell.at(sheet, address) for address in addresses(blocked)}) - arrays(before)


def formulas(xml: bytes, sheet: str) -> Iterator[StoredFormula]:
    for cell in _CELL.finditer(xml):
        if (formula := _FORMULA.search(cell[2])) and (address := _ADDRESS.search(cell[1])):
            about = {name.decode(): value.decode() for name, value in _ATTRIBUTE.findall(formula[1] or b"")}
            if formula[2] or "ref" in about:
                text = _unescaped(formula[2] or b"")
                yield StoredFormula(
                    text, area_of(sheet, about.get("ref") or address[1].decode()), about.get("t", "normal")
                )


def edited(xml: bytes, sheet: str, edit_for: Callable[[Cell], Edit | None]) -> bytes:
    """Return the sheet with each cell changed by the edit chosen for it."""

    def replace(cell: re.Match[bytes]) -> bytes:
        address = _ADDRESS.search(cell[1])
        edit = edit_for(Cell.at(sheet, address[1].decode())) if address else None
        return edit(*cell.groups()) if edit else cell[0]

    return _CELL.sub(replace, xml)


def with_cells_of(xml: bytes, other: bytes, sheet: str, cells: Collection[Cell]) -> bytes:
    """Return the sheet with some of its cells as another version of it has them."""
    wanted = {cell.address.encode() for cell in cells if cell.sheet == sheet}

    def address(cell: re.Match[bytes]) -> bytes:
        found = _ADDRESS.search(cell[1])
        return found[1] if found else b""

    theirs = {address(cell): cell[0] for cell in _CELL.finditer(other) if address(cell) in wanted}
    return _CELL.sub(lambda cell: theirs.get(address(cell), cell[0]), xml)


def all_as_values(xml: bytes) -> bytes:
    return _FORMULA.sub(b"", xml)


def all_without_values(xml: bytes) -> bytes:
    """Return a sheet with no value in any formula's cell, nor in any that an array formula fills."""
    if b't="array"' in xml:
        filled = {cell for formula in formulas(xml, "") if formula.kind == "array" for cell in formula.area.cells}
        xml = edited(xml, "", lambda cell: without_value if cell in filled else None)
    return _CELL.sub(lambda cell: without_value(*cell.groups()) if _FORMULA.search(cell[2]) else cell[0], xml)


def as_value(opening: bytes, content: bytes, closing: bytes) -> bytes:
    return re.sub(rb' cm="\d+"', b"", opening) + _FORMULA.sub(b"", content) + closing


def without_value(opening: bytes, content: bytes, closing: bytes) -> bytes:
    return re.sub(rb' (t|vm)="\w+"', b"", opening) + _VALUE.sub(b"", content) + closing
