"""A calculation chain: Excel's list of the cells that hold formulas.

Where a plain formula has a range in the place of one value, as in =wet_mass/1000 beside the months, Excel and
LibreOffice take the cell in the formula's own row or column. formualizer does so only for the cells of the chain, and
turns any other into an array that spills over its neighbours. Files from LibreOffice and openpyxl have no chain.
"""

import copy

from lxml import etree

from xlcalc.workbook import sheet_formulas
from xlcalc.workbook.package import CONTENT_TYPES, MAIN, RELATIONSHIP, Element, Package

_PART = "xl/xlcalcChain.xml"
_KIND = f"{RELATIONSHIP}/calcChain"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.calcChain+xml"


def _with_entry(listed: Element, tag: str, **attributes: str) -> bytes:
    """Return a list of links or of content types with one more, and with no link to an earlier chain."""
    root = copy.deepcopy(listed)
    root[:] = [entry for entry in root if entry.get("Type") != _KIND]
    etree.SubElement(root, etree.QName(etree.QName(root).namespace, tag), attributes)
    return etree.tostring(root)


def with_chain(package: Package, parts: dict[str, bytes]) -> dict[str, bytes]:
    """Return a version of a workbook's parts, with a chain of every formula in them."""
    numbers = {each.get("name"): each.get("sheetId", "") for each in package.tree(package.main).iter(f"{MAIN}sheet")}
    chain = etree.Element(f"{MAIN}calcChain", nsmap={None: MAIN.strip("{}")})
    for sheet, part in package.sheet_parts.items():
        for address in sheet_formulas.addresses(parts.get(part, b"")):
            etree.SubElement(chain, f"{MAIN}c", r=address, i=numbers[sheet])
    links = package.relations_part(package.main)
    types = package.tree(CONTENT_TYPES)
    return parts | {
        _PART: etree.tostring(chain),
        links: _with_entry(package.tree(links), "Relationship", Id="xlcalcChain", Type=_KIND, Target=f"/{_PART}"),
        CONTENT_TYPES: _with_entry(types, "Override", PartName=f"/{_PART}", ContentType=_CONTENT_TYPE),
    }
