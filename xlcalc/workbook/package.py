"""An .xlsx or .xlsm file, edited cell by cell in its own XML.

Loading and saving through openpyxl would drop text boxes, sparklines, buttons, chart styling and more from a user's
restyled template. Here every part that is not touched is copied byte for byte, so nothing of theirs is lost.
"""

import copy
import datetime
import posixpath
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

from lxml import etree

from xlcalc import files
from xlcalc.errors import InputError
from xlcalc.inputs.sheets import is_open_document, is_strict, shows_percent
from xlcalc.workbook.book import Area, Cell, Formula, column_letters, column_number
from xlcalc.workbook.formula_text import TOKEN, area_of

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"
PLAIN_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
MACRO_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
C, F, V = f"{MAIN}c", f"{MAIN}f", f"{MAIN}v"
_TEXT, _INLINE = f"{MAIN}t", f"{MAIN}is"

Element = Any

_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)
_ARRAYS = etree.ETXPath(f"*/*/{F}[@t='array']/@ref", smart_strings=False)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TO_THE_END = re.compile(rb'<dimension ref="[A-Z\d]+:[A-Z]+1048576"/>')
_FAR_EMPTY_ROW = re.compile(rb'<row r="10\d{5}"[^>]*(?:/>|></row>)')
_LARGE_SHEET = 5_000_000  # bytes of XML, which is parsed only if it must be
_DAY_ZERO = datetime.datetime(1899, 12, 30)
_DATE_STYLES = {*range(14, 23), 45, 46, 47}


def _text(item: Element) -> str:
    if len(item) == 1 and item[0].tag == _TEXT and "_x" not in (plain := item[0].text or ""):
        return plain
    runs = [*item.findall(f"{MAIN}t"), *item.findall(f"{MAIN}r/{MAIN}t")]
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), "".join(run.text or "" for run in runs))


def _without_far_rows(sheet: bytes) -> bytes:
    """After rows are deleted, LibreOffice saves empty ones at the very end of a sheet, which formualizer refuses."""
    return _FAR_EMPTY_ROW.sub(b"", _TO_THE_END.sub(b"", sheet, count=1))


def _child_text(element: Element, tag: str) -> str | None:
    """Return a child's text, "" if it has none, or None if there is no such child. lxml's `find` is much slower."""
    for child in element:
        if child.tag == tag:
            return child.text or ""
    return None


def _copied(formula: str, down: int, right: int) -> str:
    """Return a formula as it reads when it is copied to another cell."""

    def step(found: re.Match[str]) -> str:
        if found[1]:
            return found[0]
        return str(int(found[2]) + down) if found[2].isdecimal() else column_letters(column_number(found[2]) + right)

    def token(found: re.Match[str]) -> str:
        cells = found["cells"] or ""
        return found[0].removesuffix(cells) + re.sub(r"(\$?)([A-Z]+|\d+)", step, cells)

    return TOKEN.sub(token, formula)


def _addressed(row: list[Element], number: int) -> dict[str, Element]:
    """Give a row's cells their addresses, which may be left out where they follow from the one before."""
    for position, element in enumerate(row):
        if element.get("r") is None:
            before = Cell.at("", row[position - 1].get("r")).column if position else 0
            element.set("r", f"{column_letters(before + 1)}{number}")
    return {element.get("r"): element for element in row}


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

    def cells_of_row(self, number: int) -> dict[str, Element]:
        if number not in self._cells:
            elements = list(self.rows[number].iterchildren(C)) if number in self.rows else []
            cells = {element.get("r"): element for element in elements}
            self._cells[number] = _addressed(elements, number) if None in cells else cells
        return self._cells[number]

    @cached_property
    def array_owners(self) -> dict[Cell, Cell]:
        """For each cell that an array formula fills, the cell that holds the formula."""
        areas = (area_of(self.name, cells) for cells in _ARRAYS(self.data))
        return {cell: Cell(self.name, area.top, area.left) for area in areas for cell in area.cells}

    @cached_property
    def shared(self) -> dict[str, tuple[Cell, str]]:
        """Each formula that Excel saved once for many cells: the first of them, and its text there."""
        firsts = (each for each in self.data.iter(F) if each.get("t") == "shared" and each.text)
        return {each.get("si"): (Cell.at(self.name, each.getparent().get("r")), each.text) for each in firsts}

    def make(self, cell: Cell) -> Element:
        if cell.row not in self.rows:
            for number, row in self.rows.items():
                row.set("r", str(number))
            self.rows[cell.row] = etree.Element(f"{MAIN}row", r=str(cell.row))
            self.data.insert(sum(number < cell.row for number in self.rows), self.rows[cell.row])
        cells, row = self.cells_of_row(cell.row), self.rows[cell.row]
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
        if is_strict(self.parts) or is_open_document(self.parts):
            kind = "Strict Open XML" if is_strict(self.parts) else "OpenDocument (.ods)"
            raise InputError(
                f"{label}: it is saved as {kind}. Open it, choose File > Save As, and save it as .xlsx, with the type "
                "Excel Workbook."
            )
        self._trees: dict[str, Element] = {}
        self._sheets: dict[str, _Sheet] = {}
        main = [target for kind, target in self.related("").values() if kind == "officeDocument"]
        if not main or not main[0].endswith(".xml") or self.tree(main[0]).tag != f"{MAIN}workbook":
            raise InputError(f"{label}: this is not an .xlsx or .xlsm workbook. Save it as an Excel Workbook.")
        self.main = main[0]
        self.parts |= {
            name: _without_far_rows(part) for name, part in self.parts.items() if _TO_THE_END.search(part, 0, 2000)
        }

    def _damaged(self, cause: object) -> InputError:
        return InputError(f"{self.label}: the file is damaged ({cause}).")

    def tree(self, part: str) -> Element:
        """Return a part's XML. Changes to it are saved."""
        if part not in self._trees:
            if part not in self.parts:
                raise self._damaged(f"its part {part} is missing")
            try:
                self._trees[part] = etree.fromstring(self.parts[part], _PARSER)
            except etree.XMLSyntaxError:
                raise self._damaged(f"its part {part} cannot be read") from None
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

    def forget_structure(self) -> None:
        """Read the sheets, names and styles afresh, after they have been changed in the XML."""
        self._sheets.clear()
        for name in ("sheet_parts", "_names", "_shown_as"):
            self.__dict__.pop(name, None)

    @cached_property
    def sheet_parts(self) -> dict[str, str]:
        """Each worksheet's part, by the sheet's name."""
        links = self.related(self.main)
        targets = {
            sheet.get("name"): links.get(sheet.get(f"{{{RELATIONSHIP}}}id"), ("", ""))
            for sheet in self.tree(self.main).iter(f"{MAIN}sheet")
        }
        return {name: part for name, (kind, part) in targets.items() if kind == "worksheet"}

    def part_of_sheet(self, name: str) -> str:
        """Return the part of a worksheet, or of a sheet that is all chart."""
        entry = next(each for each in self.tree(self.main).iter(f"{MAIN}sheet") if each.get("name") == name)
        return self.related(self.main)[entry.get(f"{{{RELATIONSHIP}}}id")][1]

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

    def name_formulas(self) -> dict[str, str]:
        """Return what each defined name stands for, by its name in lower case."""
        return {name: entry.text or "" for name, entry in self._names.items()}

    def local_names(self) -> set[str]:
        """Return, in lower case, the names that some sheet has a meaning of its own for."""
        entries = self.tree(self.main).iter(f"{MAIN}definedName")
        return {entry.get("name", "").lower() for entry in entries if entry.get("localSheetId") is not None}

    @property
    def calculates_by_hand(self) -> bool:
        return bool(self.tree(self.main).findall(f"{MAIN}calcPr[@calcMode='manual']"))

    def is_large(self, sheet: str) -> bool:
        return len(self.parts.get(self.sheet_parts[sheet], b"")) > _LARGE_SHEET

    def is_at_hand(self, area: Area) -> bool:
        return area.sheet in self.sheet_parts and not self.is_large(area.sheet)

    def redefine(self, name: str, area: Area) -> None:
        self._names[name.lower()].text = area.reference

    def element(self, cell: Cell) -> Element | None:
        sheet, row, column = cell
        return self._sheet(sheet).cells_of_row(row).get(f"{column_letters(column)}{row}")

    def value(self, cell: Cell) -> Any:
        element = self.element(cell)
        if element is None:
            return None
        kind = element.get("t", "n")
        if kind == "inlineStr":
            return "".join([_text(child) for child in element if child.tag == _INLINE])
        stored = _child_text(element, V)
        if not stored:
            return "" if kind == "str" else None
        try:
            if kind == "s":
                return _text(self._strings[int(stored)])
            if kind != "n":
                return stored == "1" if kind == "b" else stored
            number, shown = float(stored), self._shown_as.get(element.get("s", "0"))
            if shown == "date":
                return _DAY_ZERO + datetime.timedelta(days=min(max(number, 0), 2e6))
        except (ValueError, IndexError):
            raise self._damaged(f"{cell} cannot be read") from None
        return number

    def has_text_numbers(self, area: Area) -> bool:
        """Tell whether any cell of a block holds text that looks like a number."""
        rows = (row for row in self._sheet(area.sheet).rows if area.top <= row <= area.bottom)
        columns = range(area.left, min(area.right, area.left + 100) + 1)
        values = (self.value(Cell(area.sheet, row, column)) for row in rows for column in columns)
        return any(isinstance(value, str) and re.fullmatch(r"[-+\s\d.,%$]*\d[\s%]*", value) for value in values)

    def is_percent(self, cell: Cell) -> bool:
        element = self.element(cell)
        return element is not None and self._shown_as.get(element.get("s", "0")) == "percent"

    def is_formula(self, cell: Cell) -> bool:
        element = self.element(cell)
        if element is None:
            return False
        return _child_text(element, F) is not None or cell in self._sheet(cell.sheet).array_owners

    def formula(self, cell: Cell) -> str | None:
        """Return a cell's formula without its equals sign, or None if it has none or is filled by an array's."""
        element = self.element(cell)
        formula = None if element is None else element.find(F)
        if formula is None or formula.text or formula.get("si") not in self._sheet(cell.sheet).shared:
            return None if formula is None else formula.text or None
        origin, text = self._sheet(cell.sheet).shared[formula.get("si")]
        return _copied(text, cell.row - origin.row, cell.column - origin.column)

    def merged_over(self, cells: Collection[Cell]) -> dict[Cell, Cell]:
        spans: dict[tuple[str, int], list[Area]] = {}  # by sheet and row
        last_row = max((cell.row for cell in cells), default=0)
        for sheet in {cell.sheet for cell in cells}:
            for entry in self.tree(self.sheet_parts[sheet]).iterfind(f"{MAIN}mergeCells/{MAIN}mergeCell"):
                span = area_of(sheet, entry.get("ref"))
                for row in range(span.top, min(span.bottom, last_row) + 1):
                    spans.setdefault((sheet, row), []).append(span)
        return {
            cell: span.first
            for cell in cells
            for span in spans.get((cell.sheet, cell.row), ())
            if span.holds(cell) and cell != span.first
        }

    def filled_cells(self, sheet: str) -> Iterator[Cell]:
        """Yield each cell that has a value or a formula."""
        for number in self._sheet(sheet).rows:
            cells = self._sheet(sheet).cells_of_row(number)
            yield from (Cell.at(sheet, address) for address, element in cells.items() if len(element))

    def formulas(self, sheet: str | None = None) -> Iterator[tuple[Cell, Element]]:
        """Yield every formula's cell and <f> element, in one sheet or in all."""
        for name in [sheet] if sheet else self.sheet_parts:
            for formula in list(self._sheet(name).data.iter(F)):
                if address := formula.getparent().get("r"):
                    yield Cell.at(name, address), formula

    def cells_with_formula(self, wanted: Callable[[str], bool]) -> list[Cell]:
        """Return the cells whose formula is wanted, with any that share it."""
        formulas = [(cell, formula.get("si"), wanted(formula.text or "")) for cell, formula in self.formulas()]
        groups = {(cell.sheet, group) for cell, group, is_wanted in formulas if group and is_wanted}
        return [cell for cell, group, is_wanted in formulas if is_wanted or (cell.sheet, group) in groups]

    def unshare(self, cell: Cell) -> None:
        """Give each cell that shares this cell's formula its own copy."""
        formula = self.element(cell).find(F)  # type: ignore[union-attr]
        if formula is not None and formula.get("t") == "shared" and formula.text:
            text, group = formula.text, formula.get("si")
            for follower in self._sheet(cell.sheet).data.iter(F):
                if follower.get("t") == "shared" and follower.get("si") == group:
                    follower.attrib.clear()
                    place = Cell.at(cell.sheet, follower.getparent().get("r"))
                    follower.text = _copied(text, place.row - cell.row, place.column - cell.column)

    def remove_formula(self, cell: Cell) -> None:
        """Leave a formula's last value in its place. An array formula goes as a whole."""
        owners = self._sheet(cell.sheet).array_owners
        if cell in owners:
            cell = owners[cell]
            del self._sheet(cell.sheet).array_owners
        element = self.element(cell)
        formula = None if element is None else element.find(F)
        if element is None or formula is None:
            return
        self.unshare(cell)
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
            if isinstance(value, Formula):
                etree.SubElement(element, F).text = value
            elif isinstance(value, str):
                element.set("t", "inlineStr")
                run = etree.SubElement(etree.SubElement(element, f"{MAIN}is"), f"{MAIN}t")
                run.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
                run.text = _ESCAPE.sub(r"_x005F_x\1_", value)
            elif isinstance(value, bool):
                element.set("t", "b")
                etree.SubElement(element, V).text = str(int(value))
            elif isinstance(value, datetime.datetime):
                etree.SubElement(element, V).text = repr((value - _DAY_ZERO) / datetime.timedelta(days=1))
            elif value is not None:
                etree.SubElement(element, V).text = repr(float(value)).removesuffix(".0")

    def write_keeping_values(self, formulas: Mapping[Cell, Formula]) -> None:
        """Give cells formulas, with what they hold now as the stored values."""
        for cell, formula in formulas.items():
            value = self.value(cell)
            self.write({cell: formula})
            element: Element = self.element(cell)
            etree.SubElement(element, V).text = "" if value is None else str(value)
            element.set("t", "n" if isinstance(value, float) else "str")

    def forget_views(self) -> None:
        """Forget which sheets were selected, before some are removed."""
        for view in self.tree(self.main).iter(f"{MAIN}workbookView"):
            view.attrib.pop("activeTab", None)
            view.attrib.pop("firstSheet", None)
        parts = self.saved_parts()
        self.replace_sheets(
            {name: re.sub(rb' tabSelected="\w+"', b"", parts[part], count=1) for name, part in self.sheet_parts.items()}
        )

    def inline_strings(self) -> None:
        """Move each shared string into its cells, so that the sheets can go to another workbook."""
        for part in self.sheet_parts.values():
            for cell in self.tree(part).iterfind(f".//{C}[@t='s']"):
                item = copy.deepcopy(self._strings[int(cell.findtext(V))])
                item.tag, cell[:] = f"{MAIN}is", [item]
                cell.set("t", "inlineStr")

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

    def replace_sheets(self, contents: Mapping[str, bytes]) -> None:
        """Give worksheets new XML, by their names."""
        for name, content in contents.items():
            self.parts[self.sheet_parts[name]] = content
            self._trees.pop(self.sheet_parts[name], None)
            self._sheets.pop(name, None)
