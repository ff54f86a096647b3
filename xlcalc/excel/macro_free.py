"""Turning a workbook into one that needs no add-in, and that names no path of its sender's."""

import re
from urllib.parse import unquote

from xlcalc.excel.computer import ADDIN_NAME
from xlcalc.excel.macro_parts import SETTINGS_SHEET, set_type
from xlcalc.excel.vba_source import BUTTONS, FUNCTIONS_MODULE, WHY
from xlcalc.functions import REGISTRY
from xlcalc.workbook.package import MAIN, PLAIN_TYPE, RELATIONSHIP, Element, Package
from xlcalc.workbook.recalculate import SELF_TEST
from xlcalc.workbook.sheets import remove_sheet

_FORMULA_TAGS = ("{*}f", "{*}formula", "{*}formula1", "{*}formula2", "{*}definedName", "{*}calculatedColumnFormula")
_RULE_TAGS = ("{*}cfRule", "{*}dataValidation")
# Text, or a link's number: [2]Sheet!A1, '[2]My sheet'!A1 or [2]!NAME. After a letter it would be a table's column.
_LINK_NUMBER = re.compile(r'"[^"]*"|(?<![\w\]\[])\[(\d+)\]')


def _remove_buttons(package: Package) -> None:
    ours = tuple(button.macro for button in BUTTONS)
    for sheet in package.sheet_parts.values():
        for drawing in map(package.tree, package.parts_of_kind(sheet, "drawing")):
            for anchor in list(drawing):
                if any(shape.get("macro", "").endswith(ours) for shape in anchor.iterchildren("{*}sp")):
                    drawing.remove(anchor)


def _without_text(formula: str | None) -> str:
    return re.sub(r'"[^"]*"', '""', formula or "")


def _remove_add_in_names(package: Package) -> re.Pattern[str]:
    """Remove the defined names that rest on the add-in, and return a pattern for formulas that need it or them."""
    entries = list(package.tree(package.main).iter(f"{MAIN}definedName"))
    lambdas = {entry.get("name", "").upper() for entry in entries}
    bare = "|".join(name for name in (*REGISTRY, WHY) if name not in lambdas)
    every = "|".join([WHY, *(name for function in REGISTRY.values() for name in function.names)])
    pattern = rf"(?<![\w.])(?:_xl(?:udf|l)\.)?(?:{bare})\(|(?:!|{FUNCTIONS_MODULE}\.)(?:{every})\("
    while using := [entry for entry in entries if re.search(pattern, _without_text(entry.text), re.IGNORECASE)]:
        for entry in using:
            pattern += rf"|(?<![\w.]){re.escape(entry.get('name'))}(?![\w.])"
            entry.getparent().remove(entry)
            entries.remove(entry)
    return re.compile(pattern, re.IGNORECASE)


def _remove_with_empty_parent(element: Element) -> None:
    parent = element.getparent()
    parent.remove(element)
    if parent.get("count"):
        parent.set("count", str(len(parent)))
    if not len(parent):
        parent.getparent().remove(parent)


def _remove_rules(package: Package, needs_add_in: re.Pattern[str]) -> None:
    """Remove conditional formats and validations that call the add-in."""
    for sheet in package.sheet_parts.values():
        for rule in list(package.tree(sheet).iter(*_RULE_TAGS)):
            if needs_add_in.search(_without_text(" ".join(rule.itertext()))):
                _remove_with_empty_parent(rule)


def _remove_links(package: Package) -> None:
    """Remove the links to the add-in, and any that nothing uses now. Formulas count links, so the rest move up."""
    references = list(package.tree(package.main).iter(f"{MAIN}externalReference"))
    if not references:
        return
    holders = [package.main, *package.sheet_parts.values()]
    holders += [part for part in package.parts if re.fullmatch(r"xl/(charts|tables)/[^/]*\.xml", part)]
    formulas = [
        each for part in holders for each in package.tree(part).iter(*_FORMULA_TAGS) if "[" in (each.text or "")
    ]
    used = {number for formula in formulas for number in _LINK_NUMBER.findall(formula.text)}
    parts = package.related(package.main)
    kept: dict[str, str] = {}
    for number, reference in enumerate(references, 1):
        part = parts[reference.get(f"{{{RELATIONSHIP}}}id")][1]
        targets = [unquote(target).casefold() for _, target in package.related(part).values()]
        if str(number) in used and not any(target.endswith(ADDIN_NAME) for target in targets):
            kept[str(number)] = f"[{len(kept) + 1}]"
        else:
            _remove_with_empty_parent(reference)
            package.remove_part(package.main, part)
    for formula in formulas:
        formula.text = _LINK_NUMBER.sub(lambda found: kept.get(found[1], found[0]), formula.text)


def _forget_folder(package: Package) -> None:
    workbook = package.tree(package.main)
    for block in workbook.findall("{*}AlternateContent"):
        if block.find(".//{*}absPath") is not None:  # where Excel last saved it
            workbook.remove(block)


def strip_macros(package: Package) -> int:
    """Take out all that needs the add-in. Return how many of the user's formulas had to become values."""
    for name in {SELF_TEST, SETTINGS_SHEET} & set(package.sheet_parts):
        remove_sheet(package, name)
    for kind in ("vbaProject", "calcChain"):
        for part in package.parts_of_kind(package.main, kind):
            package.remove_part(package.main, part)
    set_type(package, PLAIN_TYPE)
    package.forget_views()
    _forget_folder(package)
    _remove_buttons(package)
    needs_add_in = _remove_add_in_names(package)
    frozen = package.cells_with_formula(lambda formula: bool(needs_add_in.search(_without_text(formula))))
    for cell in frozen:
        package.remove_formula(cell)
    _remove_rules(package, needs_add_in)
    _remove_links(package)
    package.blank_unused_strings()  # Excel kept the settings sheet's path to Python among them
    return len(frozen)
