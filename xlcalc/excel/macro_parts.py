"""Putting a VBA project, a ribbon and buttons into a workbook's package."""

from collections.abc import Sequence

from lxml import etree

from xlcalc.excel.vba_source import Button
from xlcalc.templating.style import NAVY, TEAL
from xlcalc.workbook.package import CONTENT_TYPES, MAIN, Element, Package

ADDIN_TYPE = "application/vnd.ms-excel.addin.macroEnabled.main+xml"
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_OFFICE = "http://schemas.microsoft.com/office/2006/relationships"
#: The sheet in which xlwings looks for its settings.
SETTINGS_SHEET = "xlwings.conf"
_ROW_HEIGHT, _FIRST_BUTTON, _BUTTON_STEP = 15, 56, 32  # points
_EMU_PER_POINT = 12_700

_SHAPE = f"""<oneCellAnchor xmlns="{_DRAWING}/spreadsheetDrawing" xmlns:a="{_DRAWING}/main">
<from><col>6</col><colOff>180000</colOff><row>{{row}}</row><rowOff>{{offset}}</rowOff></from>
<ext cx="1650000" cy="320000"/>
<sp macro="[0]!{{macro}}" textlink="">
<nvSpPr><cNvPr id="{{number}}" name="{{label}}" descr="{{tip}}"/><cNvSpPr/></nvSpPr>
<spPr><a:prstGeom prst="roundRect"><a:avLst/></a:prstGeom>
<a:solidFill><a:srgbClr val="{{colour}}"/></a:solidFill>
<a:ln><a:noFill/></a:ln></spPr><txBody><a:bodyPr anchor="ctr"/><a:lstStyle/><a:p><a:pPr algn="ctr"/><a:r>
<a:rPr lang="en-GB" sz="1000" b="1"><a:solidFill><a:srgbClr val="FFFFFF"/></a:solidFill>
<a:latin typeface="Calibri"/></a:rPr><a:t>{{label}}</a:t></a:r>
</a:p></txBody></sp><clientData fPrintsWithSheet="0"/></oneCellAnchor>""".replace("\n", "")


def set_type(package: Package, content_type: str) -> None:
    for entry in package.tree(CONTENT_TYPES):
        if entry.get("PartName") == f"/{package.main}":
            entry.set("ContentType", content_type)


def _link(package: Package, owner: str, kind: str, target: str) -> None:
    links = package.tree(package.relations_part(owner))
    etree.SubElement(links, links.tag.removesuffix("s"), Id="rIdXlcalc", Type=f"{_OFFICE}/{kind}", Target=target)


def add_project(package: Package, project: bytes, content_type: str, sheet_modules: Sequence[str]) -> None:
    """Add a VBA project, and tie its document modules to the workbook and its first sheets."""
    package.parts["xl/vbaProject.bin"] = project
    types = package.tree(CONTENT_TYPES)
    tag = types.tag.replace("Types", "Override")
    etree.SubElement(types, tag, PartName="/xl/vbaProject.bin", ContentType="application/vnd.ms-office.vbaProject")
    _link(package, package.main, "vbaProject", "vbaProject.bin")
    set_type(package, content_type)
    package.tree(package.main).find(f"{MAIN}workbookPr").set("codeName", "ThisWorkbook")
    tie_sheets(package, sheet_modules)


def tie_sheets(package: Package, sheet_modules: Sequence[str]) -> None:
    """Give the first of the template's sheets the modules that no other sheet has."""
    saved = package.saved_parts()
    tied = b"".join(saved[part][:2000] for part in package.sheet_parts.values())
    free = [module for module in sheet_modules if f'codeName="{module}"'.encode() not in tied]
    parts = list(package.sheet_parts.values())
    start = parts.index(package.sheet_parts.get("Summary", parts[0]))
    for module, part in zip(free, parts[start:], strict=False):
        package.tree(part).find(f"{MAIN}sheetPr").set("codeName", module)


def add_ribbon(package: Package, xml: bytes) -> None:
    package.parts["customUI/customUI.xml"] = xml
    _link(package, "", "ui/extensibility", "customUI/customUI.xml")


def _anchor(sheet: Element, points: float) -> dict[str, int]:
    """Return the row, from 0, that lies so far down a sheet, and the distance into it in EMU."""
    heights = {int(row.get("r")) - 1: float(row.get("ht", _ROW_HEIGHT)) for row in sheet.iter(f"{MAIN}row")}
    row = 0
    while points >= (height := heights.get(row, _ROW_HEIGHT)):
        points, row = points - height, row + 1
    return {"row": row, "offset": round(points * _EMU_PER_POINT)}


def add_buttons(package: Package, sheet: str, buttons: Sequence[Button]) -> None:
    """Add buttons to the right of a sheet that already has charts. They do not print."""
    drawing = package.tree(package.parts_of_kind(package.sheet_parts[sheet], "drawing")[0])
    for index, button in enumerate(buttons):
        anchor = _anchor(package.tree(package.sheet_parts[sheet]), _FIRST_BUTTON + _BUTTON_STEP * index)
        look = {"number": 100 + index, "colour": TEAL if index else NAVY}
        drawing.append(etree.fromstring(_SHAPE.format(**button._asdict(), **anchor, **look)))
