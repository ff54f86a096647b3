"""The upgrade itself. The old file's own sheets stay as they are, and the template's are replaced around them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from xlcalc.appraisal.core.findings import with_labels
from xlcalc.appraisal.core.method import Method, Result
from xlcalc.inputs.schema import Values
from xlcalc.templating.template import build_template
from xlcalc.upgrade.references import NoCounterpart, Translator
from xlcalc.upgrade.survey import Survey
from xlcalc.workbook import headless, sheet_formulas
from xlcalc.workbook.book import Cell, Formula, sheet_prefix
from xlcalc.workbook.edits import understand_edits, understand_for_upgrade
from xlcalc.workbook.filling import plan_fill
from xlcalc.workbook.formats import FORMAT_VERSION, Format, format_of, template_path
from xlcalc.workbook.lookups.cells import following_cells
from xlcalc.workbook.package import MAIN, F, Package
from xlcalc.workbook.reading import read_values
from xlcalc.workbook.sheets import insert_sheets, parts_under, remove_sheet, sheet_entries

_RULES = ("{*}formula", "{*}formula1", "{*}formula2", "{*}calculatedColumnFormula")


@dataclass
class Upgraded:
    result: Result
    #: What the old workbook had that the new one has not.
    not_carried: list[str] = field(default_factory=list)
    #: What was carried under another name or from another place.
    renamed: list[str] = field(default_factory=list)

    def report(self) -> list[str]:
        lost = ["Not carried over (the old file still has them):", *(f"  {each}" for each in self.not_carried)]
        rest = "Every input and all your own sheets were carried over. The template's sheets have today's look."
        return [*self.renamed, *(lost if self.not_carried else [rest])]


def _todays_template(form: Format, values: Values) -> Package:
    """Return the template, drawn afresh if the user has lengthened one of its tables."""
    lengths = {group: len(values[group.inputs[0].name]) for group in form.method.schema.groups if group.growable}
    longer = {group.title: rows + 5 for group, rows in lengths.items() if rows > group.capacity}
    return (
        build_template(form.method, table_rows=longer)
        if longer
        else headless.open_workbook(template_path(form.method.name))
    )


def _no_longer_needed(form: Format, values: Values) -> Values:
    """Blank the inputs that had to hold a default, and whose blank now gives the same figures and the best design."""
    had_to = form.version == 1 and values.get("parallel_rows") == 1
    return {"parallel_rows": None} if had_to else {}


class _Carrier:
    def __init__(self, old: Package, form: Format, new: Package) -> None:
        self.old, self.form, self.new, self.survey = old, form, new, Survey(old, form)
        self.own_sheets = [name for name in sheet_entries(old) if name not in self.survey.template_sheets]
        taken = {name.casefold() for name in new.sheet_parts}
        self.sheets = {name: f"{name[:25]} (own)" for name in self.own_sheets if name.casefold() in taken}
        ours = {name for name in form.template.name_formulas() if not name.startswith("_xlnm")}
        own_places = {str(place) for place, name in enumerate(sheet_entries(old)) if name in self.own_sheets}
        self.own_names = [
            entry
            for entry in old.tree(old.main).iter(f"{MAIN}definedName")
            if entry.get("localSheetId") in own_places
            or (entry.get("name").lower() not in ours and not entry.get("name").startswith("self_test_"))
        ]
        # A sheet's own name that hid one of the template's goes on hiding it. Any other that would is renamed.
        spelt = [entry.get("name") for entry in self.own_names if entry.get("name").lower() not in ours]
        self.names = {name.lower(): f"own_{name}" for name in spelt if new.area(name) and not name.startswith("_xlnm")}
        self.translator, self.lost = Translator(self.survey, new, self.sheets, self.names), list[str]()

    def inputs(self) -> None:
        """Carry the inputs that are formulas, and keep those that were moved to the user's sheets there."""
        inputs, cells = self.form.method.schema.inputs, {}
        following = following_cells(self.old, self.form, even_if_pasted=True)
        for name, area in self.survey.names.items():
            now = self.new.area(name)
            for before, after in zip(area.cells, now.cells, strict=False) if now else ():
                if before.sheet in self.own_sheets:
                    moved = Formula(sheet_prefix(self.sheets.get(before.sheet, before.sheet)) + before.address)
                    if name in inputs:
                        cells[after] = Formula(f'IF({moved}="","",{moved})')
                    elif area.size == 1 and not self.old.is_formula(before):
                        self.old.write({before: Formula(name)})
                elif before in following:
                    continue
                elif name in inputs and not inputs[name].bookkeeping and self.old.is_formula(before):
                    cells |= self._input_formula(before, after)
        self.new.write_keeping_values(cells)
        self.lost += self.survey.additions(
            {cell for name, area in self.survey.names.items() if name in inputs for cell in area.cells}
        )

    def _input_formula(self, before: Cell, after: Cell) -> dict[Cell, Formula]:
        self.old.unshare(before)
        formula = self.old.formula(before)
        try:
            if not formula or self.old.element(before).find(F).get("t"):  # type: ignore[union-attr]
                raise NoCounterpart("an array")
            return {after: Formula(self.translator.translate(formula, before.sheet))}
        except NoCounterpart as missing:
            self.lost.append(f"{before}: this input's formula, which reads {missing}. Its value is carried.")
            return {}

    def _cell_formulas(self, sheet: str) -> None:
        for cell, formula in self.old.formulas(sheet):
            if formula.text and "!" in formula.text:
                self.old.unshare(cell)
        for cell, formula in self.old.formulas(sheet):
            try:
                formula.text = formula.text and self.translator.translate(formula.text, sheet)
            except NoCounterpart as missing:
                self.lost.append(f"{cell}: its formula ={formula.text}, which reads {missing}. It is now a value.")
                self.old.remove_formula(cell)

    def _concerns_us(self, part: str) -> bool:
        words = [*self.survey.template_sheets, *self.sheets, *self.names]
        text = sheet_formulas.all_text(self.old.parts[part]).casefold().replace("''", "'")
        return any(word.casefold() in text for word in words)

    def formulas(self) -> None:
        """Point the user's cells, rules and charts at the new template."""
        for sheet in self.own_sheets:
            part = self.old.sheet_parts.get(sheet) or self.old.part_of_sheet(sheet)
            if sheet in self.old.sheet_parts and self.old.is_large(sheet) and not self._concerns_us(part):
                continue
            if sheet in self.old.sheet_parts:
                self._cell_formulas(sheet)
            for each in (part, *parts_under(self.old, part)):
                if re.search(r"/(worksheets|charts|tables)/[^/]*\.xml$", each):
                    self._other_formulas(sheet, each)
                elif "pivotCacheDefinition" in each:
                    sources = {source.get("sheet") for source in self.old.tree(each).iter(f"{MAIN}worksheetSource")}
                    self.lost += [f"{sheet}: the source of a pivot table."] * bool(
                        sources & {*self.survey.template_sheets, *self.sheets}
                    )

    def _other_formulas(self, sheet: str, part: str) -> None:
        for element in self.old.tree(part).iter("{*}f", *_RULES):
            if element.text and element.tag != F:
                try:
                    element.text = self.translator.translate(
                        element.text, sheet, references_only=element.tag.endswith("}f")
                    )
                except NoCounterpart as missing:
                    self.lost.append(f"{sheet}: a chart's or a rule's link to {missing}.")
                    element.text = "#REF!"

    def swap_sheets(self) -> None:
        old, order = self.old, list(sheet_entries(self.old))
        kept = []
        for entry in self.own_names:
            if "localSheetId" in entry.attrib and order[int(entry.get("localSheetId"))] not in self.own_sheets:
                continue
            try:
                kept.append((entry, self.translator.translate(entry.text or "", "")))
            except NoCounterpart as missing:
                self.lost.append(f"The defined name {entry.get('name')}, which reads {missing}.")
                kept.append((entry, "#REF!"))
            entry.text = ""  # or it would go with the sheet that it reads
        for entry in list(old.tree(old.main).iter(f"{MAIN}definedName")):
            if entry not in self.own_names:
                entry.getparent().remove(entry)
        for sheet in self.survey.template_sheets:
            remove_sheet(old, sheet)
        for entry, text in kept:
            entry.text = text
            entry.set("name", self.names.get(entry.get("name").lower(), entry.get("name")))
        for name, other in self.sheets.items():
            sheet_entries(old)[name].set("name", other)
        for part in old.parts_of_kind(old.main, "calcChain"):
            old.remove_part(old.main, part)
        position = (
            min(order.index(sheet) for sheet in self.survey.template_sheets) if self.survey.template_sheets else 0
        )
        old.forget_views()
        insert_sheets(old, self.new, position)
        old.tree(old.main).find(f"{MAIN}bookViews/{MAIN}workbookView").set("activeTab", str(position))


def upgrade(package: Package, renew_macros: Callable[[Package, Method], None]) -> Upgraded:
    """Turn a workbook in memory into one of today's format, run with the inputs that it had.

    `renew_macros` is called if the workbook has any.
    """
    form, edits = understand_for_upgrade(package, format_of(package))
    doubts = headless.refresh_inputs(package, form)
    values = read_values(package, form, {}, [])
    values |= _no_longer_needed(form, values)
    new = _todays_template(form, values)
    plan_fill(new, Format(form.method, FORMAT_VERSION), form.method.run(values)).apply()
    carrier = _Carrier(package, form, new)
    carrier.formulas()
    carrier.inputs()
    carrier.swap_sheets()
    if package.parts_of_kind(package.main, "vbaProject"):
        renew_macros(package, form.method)
    renamed = [with_labels(form.method.schema, note) for note in edits]
    renamed += [
        f"Your sheet {name} is now {other}, as the template has one of that name."
        for name, other in carrier.sheets.items()
    ]
    renamed += [
        f"Your defined name {other[4:]} is now {other}, as the template uses it." for other in carrier.names.values()
    ]
    notes = [*understand_edits(package, format_of(package)), *doubts]
    result = headless.appraise_package(package, {}, edits=notes)
    return Upgraded(result, list(dict.fromkeys(carrier.lost)), renamed)
