"""Taking whole sheets out of a workbook, and putting another workbook's in."""

import copy
import posixpath
import re
from collections.abc import Iterable

from lxml import etree

from xlcalc.workbook.formula_text import TOKEN, sheet_name
from xlcalc.workbook.package import CONTENT_TYPES, MAIN, RELATIONSHIP, Element, Package

_STYLE_LISTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_FIRST_OWN_FORMAT = 164


def sheet_entries(package: Package) -> dict[str, Element]:
    return {entry.get("name"): entry for entry in package.tree(package.main).iter(f"{MAIN}sheet")}


def parts_under(package: Package, part: str) -> list[str]:
    """Return the parts that hang from one: a sheet's drawings, their charts, and so on."""
    children = [target for _, target in package.related(part).values() if target in package.parts]
    return [each for child in children for each in (child, *parts_under(package, child))]


def remove_sheet(package: Package, name: str) -> None:
    """Remove a sheet, its drawings, and the defined names that belong to it or refer to it."""
    workbook, part, entry = package.tree(package.main), package.sheet_parts[name], sheet_entries(package)[name]
    position = entry.getparent().index(entry)
    entry.getparent().remove(entry)
    for defined in list(workbook.iter(f"{MAIN}definedName")):
        scope = int(defined.get("localSheetId", -1))
        if scope == position or any(
            sheet_name(each["sheet"] or "") == name for each in TOKEN.finditer(defined.text or "")
        ):
            defined.getparent().remove(defined)
        elif scope > position:
            defined.set("localSheetId", str(scope - 1))
    own = [
        each for each in parts_under(package, part) if not re.search("/(media|pivotCache)/", each)
    ]  # these are shared
    for each in (*own, part):
        package.remove_part(package.main, each)
    package.forget_structure()


def _style_list(styles: Element, tag: str) -> Element:
    found = styles.find(f"{MAIN}{tag}")
    if found is None:
        earlier = {f"{MAIN}{each}" for each in _STYLE_LISTS[: _STYLE_LISTS.index(tag)]}
        styles.insert(sum(child.tag in earlier for child in styles), found := etree.Element(f"{MAIN}{tag}"))
    return found


def _append_styles(target: Element, source: Element) -> dict[str, int]:
    """Add one style sheet to another, and return how far each of its lists has moved."""
    shift = {tag: len(_style_list(target, tag)) for tag in ("fonts", "fills", "borders", "cellXfs", "dxfs")}
    used = [int(each.get("numFmtId")) for each in target.iter(f"{MAIN}numFmt")]
    formats = max([_FIRST_OWN_FORMAT - 1, *used]) + 1 - _FIRST_OWN_FORMAT
    for tag in ("numFmts", *shift):
        items = _style_list(target, tag)
        for item in map(copy.deepcopy, source.iterfind(f"{MAIN}{tag}/*")):
            if int(item.get("numFmtId", 0)) >= _FIRST_OWN_FORMAT:
                item.set("numFmtId", str(int(item.get("numFmtId")) + formats))
            for kind in ("font", "fill", "border") if tag == "cellXfs" else ():
                item.set(f"{kind}Id", str(int(item.get(f"{kind}Id", 0)) + shift[f"{kind}s"]))
            items.append(item)
        items.set("count", str(len(items)))
    return shift


def _restyle(sheet: Element, shift: dict[str, int]) -> None:
    for element in sheet.iter(f"{MAIN}c", f"{MAIN}row", f"{MAIN}col", f"{MAIN}cfRule"):
        for attribute, styles in (("s", "cellXfs"), ("style", "cellXfs"), ("dxfId", "dxfs")):
            if attribute in element.attrib:
                element.set(attribute, str(int(element.get(attribute)) + shift[styles]))


def _unused(pattern: str, taken: Iterable[str]) -> str:
    names = set(taken)
    return next(name for number in range(1, len(names) + 2) if (name := pattern.format(number)) not in names)


def _copy_part(target: Package, source: Package, part: str) -> str:
    """Copy a part and all that hangs from it, under names that are free, and return its own."""
    name = _unused(re.sub(r"\d*\.xml$", "{}.xml", part), target.parts)
    target.parts[name] = source.parts[part]
    override = next(each for each in source.tree(CONTENT_TYPES) if each.get("PartName") == f"/{part}")
    etree.SubElement(target.tree(CONTENT_TYPES), override.tag, dict(override.attrib) | {"PartName": f"/{name}"})
    if links := source.related(part):
        target.parts[target.relations_part(name)] = source.parts[source.relations_part(part)]
        for link in target.tree(target.relations_part(name)):
            link.set("Target", "/" + _copy_part(target, source, links[link.get("Id")][1]))
    return name


def insert_sheets(target: Package, source: Package, position: int) -> None:
    """Put all of a drawn template's sheets, with their styles and names, into a workbook before one of its sheets."""
    source.inline_strings()
    source.saved_parts()
    styles = (each.tree(each.parts_of_kind(each.main, "styles")[0]) for each in (target, source))
    shift, workbook = _append_styles(*styles), target.tree(target.main)
    sheets, names = workbook.find(f"{MAIN}sheets"), workbook.find(f"{MAIN}definedNames")
    links, added = target.tree(target.relations_part(target.main)), sheet_entries(source)
    for defined in names:
        if int(defined.get("localSheetId", -1)) >= position:
            defined.set("localSheetId", str(int(defined.get("localSheetId")) + len(added)))
    for offset, (name, entry) in enumerate(added.items()):
        part = _copy_part(target, source, source.sheet_parts[name])
        _restyle(target.tree(part), shift)
        link = _unused("rIdSheet{}", (each.get("Id") for each in links))
        place = posixpath.relpath(part, posixpath.dirname(target.main))
        etree.SubElement(links, links.tag.removesuffix("s"), Id=link, Type=f"{RELATIONSHIP}/worksheet", Target=place)
        number = _unused("{}", (each.get("sheetId") for each in sheets))
        sheets.insert(position + offset, copy.deepcopy(entry))
        sheets[position + offset].attrib.update({"sheetId": number, f"{{{RELATIONSHIP}}}id": link})
    for defined in map(copy.deepcopy, source.tree(source.main).iter(f"{MAIN}definedName")):
        if defined.get("localSheetId"):
            defined.set("localSheetId", str(int(defined.get("localSheetId")) + position))
        names.append(defined)
    target.forget_structure()
