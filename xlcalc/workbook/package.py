"""An .xlsx or .xlsm file, edited cell by cell in its own XML.

Loading and saving through openpyxl would drop text boxes, sparklines, buttons, chart styling and more from a user's
restyled template. Here every part that is not touched is copied byte for byte, so nothing of theirs is lost.
"""

import datetime
import posixpath
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from lxml import etree

from xlcalc import files
from xlcalc.errors import InputError
from xlcalc.inputs.tables import shows_percent
from xlcalc.workbook.book import Area, Cell, column_letters

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"
PLAIN_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
MACRO_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
C, F, V = f"{MAIN}c", f"{MAIN}f", f"{MAIN}v"

Element = Any

_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DATE_STYLES = {*range(14, 23), 45, 46, 47}


def _text(item: Element) -> str:
    runs = [*item.findall(f"{MAIN}t"), *item.findall(f"{MAIN}r/{MAIN}t")]
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), "".join(run.text or "" for run in runs))


class _Sheet:
    def __init__(self, name: str, root: Element) -> None:
        self.name, self.root = name, root
        self.data = root.find(f"{MAIN}sheetData")
        self.rows: dict[int, Element] = {}
        self._cells: dict[int, dict[str, Element]] = {}
        number = 0
        for row in self.data.iterchildren(f"{MAIN}row"):
            number = int(row.get("r") or number + 1)
            self.rows[number] = row

    def _row(self, number: int) -> dict[str, Element]:
        if number not in self._cells:
            elements = list(self.rows[number].iterchildren(C)) if number in self.rows else []
            for position, element in enumerate(elements):
                if element.get("r") is None:  # an address may be left out where it follows from the one before
                    before = Cell.at("", elements[position - 1].get("r")).column if position else 0
                    element.set("r", f"{column_letters(before + 1)}{number}")
            self._cells[number] = {element.get("r"): element for element in elements}
        return self._cells[number]

    def find(self, cell: Cell) -> Element | None:
        return self._row(cell.row).get(cell.address)

    def make(self, cell: Cell) -> Element:
        if cell.row not in self.rows:
            for number, row in self.rows.items():
                row.set("r", str(number))
            self.rows[cell.row] = etree.Element(f"{MAIN}row", r=str(cell.row))
            self.data.insert(sum(number < cell.row for number in self.rows), self.rows[cell.row])
        cells, row = self._row(cell.row), self.rows[cell.row]
        element = etree.Element(C, r=cell.address)
        row.insert(sum(Cell.at("", address).column < cell.column for address in cells), element)
        row.attrib.pop("spans", None)
        cells[cell.address] = element
        # Readers that stream a sheet stop at its stated extent, and work it out for themselves if there is none.
        etree.strip_elements(self.root, f"{MAIN}dimension")
        return element


class Package:
    """A workbook in memory. It meets `Book`."""

    def __init__(self, data: bytes, label: str) -> None:
        self.label = label
        self.parts = files.unzip(data, label)
        self._trees: dict[str, Element] = {}
        self._sheets: dict[str, _Sheet] = {}
        main = [target for kind, target in self.related("").values() if kind == "officeDocument"]
        if not main or not main[0].endswith(".xml") or self.tree(main[0]).tag != f"{MAIN}workbook":
            raise InputError(f"{label}: this is not an .xlsx or .xlsm workbook. Save it as an Excel Workbook.")
        self.main = main[0]

    def _damaged(self, cause: object) -> InputError:
        return InputError(f"{self.label}: the file is damaged ({cause}).")

    def tree(self, part: str) -> Element:
        """Return a part's XML. Changes to it are saved."""
        if part not in self._trees:
            if part not in self.parts:
                raise self._damaged(f"its part {part} is missing")
            try:
                self._trees[part] = etree.fromstring(self.parts[part], _PARSER)
            except etree.XMLSyntaxError as error:
                raise self._damaged(f"{part}: {error.msg}") from None
        return self._trees[part]

    @staticmethod
    def relations_part(part: str) -> str:
        return posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the name of each part that `part` refers to, by relationship id."""
        if self.relations_part(part) not in self.parts:
            return {}
        return {
            link.get("Id"): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", posixpath.dirname(part), link.get("Target", ""))).lstrip("/"),
            )
            for link in self.tree(self.relations_part(part)).iterchildren("{*}Relationship")
        }

    def parts_of_kind(self, owner: str, kind: str) -> list[str]:
        return [target for each, target in self.related(owner).values() if each == kind]

    def remove_part(self, owner: str, part: str) -> None:
        """Remove a part, its content type and `owner`'s link to it."""
        links = {key for key, (_, target) in self.related(owner).items() if target == part}
        for root in (self.tree(self.relations_part(owner)), self.tree(CONTENT_TYPES)):
            for entry in list(root):
                if entry.get("Id") in links or entry.get("PartName") == f"/{part}":
                    root.remove(entry)
        for name in (part, self.relations_part(part)):
            self.parts.pop(name, None)
            self._trees.pop(name, None)
        self.__dict__.pop("sheet_parts", None)

    @cached_property
    def sheet_parts(self) -> dict[str, str]:
        """Each worksheet's part, by the sheet's name."""
        links = self.related(self.main)
        targets = {
            sheet.get("name"): links.get(sheet.get(f"{{{RELATIONSHIP}}}id"), ("", ""))
            for sheet in self.tree(self.main).iter(f"{MAIN}sheet")
        }
        return {name: part for name, (kind, part) in targets.items() if kind == "worksheet"}

    def _sheet(self, name: str) -> _Sheet:
        if name not in self._sheets:
            try:
                self._sheets[name] = _Sheet(name, self.tree(self.sheet_parts[name]))
            except (AttributeError, TypeError):
                raise self._damaged(f"the sheet {name} has no cells") from None
        return self._sheets[name]

    @cached_property
    def _names(self) -> dict[str, Element]:
        entries = self.tree(self.main).iter(f"{MAIN}definedName")
        by_scope = sorted(entries, key=lambda entry: entry.get("localSheetId") is None)  # the workbook's own come last
        return {entry.get("name", "").lower(): entry for entry in by_scope}

    @cached_property
    def _strings(self) -> list[Element]:
        parts = self.parts_of_kind(self.main, "sharedStrings")
        return self.tree(parts[0]).findall(f"{MAIN}si") if parts else []

    @cached_property
    def _shown_as(self) -> dict[str, str]:
        """The styles that show a number as a "percent" or a "date", by style number."""
        shown = {}
        for part in self.parts_of_kind(self.main, "styles"):
            styles = self.tree(part)
            formats = {
                int(each.get("numFmtId")): each.get("formatCode") for each in styles.iterfind(f"{MAIN}numFmts/*")
            }
            for position, style in enumerate(styles.iterfind(f"{MAIN}cellXfs/*")):
                number = int(style.get("numFmtId", 0))
                code = re.sub(r'"[^"]*"|\\.|\[[^\]]*\]|General', "", formats.get(number, ""), flags=re.IGNORECASE)
                if number in (9, 10) or shows_percent(code):
                    shown[str(position)] = "percent"
                elif number in _DATE_STYLES or re.search("[dmy]", code, re.IGNORECASE):
                    shown[str(position)] = "date"
        return shown

    def area(self, name: str) -> Area | None:
        entry = self._names.get(name.lower())
        area = None if entry is None else Area.parse(entry.text or "")
        return area if area and area.sheet in self.sheet_parts else None

    def redefine(self, name: str, area: Area) -> None:
        self._names[name.lower()].text = area.reference

    def element(self, cell: Cell) -> Element | None:
        return self._sheet(cell.sheet).find(cell)

    def value(self, cell: Cell) -> Any:
        element = self.element(cell)
        if element is None:
            return None
        kind, stored = element.get("t", "n"), element.findtext(V)
        if kind == "inlineStr":
            return "".join(map(_text, element.iterchildren(f"{MAIN}is")))
        if not stored:
            return "" if kind == "str" else None
        try:
            if kind == "s":
                return _text(self._strings[int(stored)])
            if kind != "n":
                return stored == "1" if kind == "b" else stored
            number, shown = float(stored), self._shown_as.get(element.get("s", "0"))
            if shown == "date":
                return datetime.datetime(1899, 12, 30) + datetime.timedelta(days=min(max(number, 0), 2e6))
        except (ValueError, IndexError):
            raise self._damaged(f"{cell} cannot be read") from None
        return number

    def is_percent(self, cell: Cell) -> bool:
        element = self.element(cell)
        return element is not None and self._shown_as.get(element.get("s", "0")) == "percent"

    def is_formula(self, cell: Cell) -> bool:
        element = self.element(cell)
        return element is not None and element.find(F) is not None

    def formulas(self) -> Iterator[tuple[Cell, Element]]:
        """Yield every formula's cell and <f> element."""
        for name in self.sheet_parts:
            for formula in list(self._sheet(name).data.iter(F)):
                if address := formula.getparent().get("r"):
                    yield Cell.at(name, address), formula

    def remove_formula(self, cell: Cell) -> None:
        """Leave a formula's last value in its place."""
        element = self.element(cell)
        formula = None if element is None else element.find(F)
        if element is None or formula is None:
            return
        if formula.get("t") == "shared" and formula.text:  # its followers would be left with no formula to share
            from openpyxl.formula.translate import Translator

            source, group = Translator(f"={formula.text}", cell.address), formula.get("si")
            for follower in self._sheet(cell.sheet).data.iter(F):
                if follower.get("t") == "shared" and follower.get("si") == group:
                    follower.attrib.clear()
                    follower.text = source.translate_formula(follower.getparent().get("r"))[1:]
        element.remove(formula)
        element.attrib.pop("cm", None)
        for chain in self.parts_of_kind(self.main, "calcChain"):  # it would list this cell; Excel builds it anew
            self.remove_part(self.main, chain)

    def write(self, values: Mapping[Cell, Any]) -> None:
        for cell, value in values.items():
            element = self.element(cell)
            if element is None and value is None:
                continue
            self.remove_formula(cell)
            element = self._sheet(cell.sheet).make(cell) if element is None else element
            del element[:]
            element.attrib.pop("t", None)
            if isinstance(value, str):
                element.set("t", "inlineStr")
                run = etree.SubElement(etree.SubElement(element, f"{MAIN}is"), f"{MAIN}t")
                run.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
                run.text = _ESCAPE.sub(r"_x005F_x\1_", value)
            elif value is not None:
                etree.SubElement(element, V).text = repr(float(value)).removesuffix(".0")

    def blank_unused_strings(self) -> None:
        """Empty the shared strings that no cell shows."""
        cells = (cell for part in self.sheet_parts.values() for cell in self.tree(part).iter(C))
        used = {cell.findtext(V) for cell in cells if cell.get("t") == "s"}
        for number, item in enumerate(self._strings):
            if str(number) not in used:
                item[:] = [etree.Element(f"{MAIN}t")]

    def mend_views(self, sheet: str) -> None:
        """Leave one selection to a pane. Format 1's budget had more, which Excel would offer to repair."""
        for view in self.tree(self.sheet_parts[sheet]).iterfind(f"{MAIN}sheetViews/{MAIN}sheetView"):
            selections = view.findall(f"{MAIN}selection")
            last = {selection.get("pane"): selection for selection in selections}
            for selection in selections:
                if last[selection.get("pane")] is not selection:
                    view.remove(selection)

    def saved_parts(self) -> dict[str, bytes]:
        for part, root in self._trees.items():
            self.parts[part] = etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=True)
        return self.parts

    def to_bytes(self, *, compress: bool = True) -> bytes:
        return files.zip_parts(self.saved_parts(), compress=compress)

    def take_sheets(self, data: bytes) -> None:
        """Replace the worksheets with those of another version of this same workbook."""
        others = files.unzip(data, self.label)
        for part in self.sheet_parts.values():
            self.parts[part] = others[part]
            self._trees.pop(part, None)
        self._sheets.clear()
