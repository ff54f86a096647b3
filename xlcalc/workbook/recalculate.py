"""Storing each formula's value beside it, so that Protected View, previews and pandas show numbers.

No value is better than a wrong one. A formula that formualizer cannot be trusted with gets none, nor does any that
rests on it, and Excel works them out on opening. Only an input keeps its old value, since the run needs one.
"""

import re
from collections.abc import Collection, Iterable, Set
from dataclasses import dataclass, field
from functools import cached_property

from xlcalc.errors import InputError
from xlcalc.workbook import calculator
from xlcalc.workbook import sheet_formulas as xml
from xlcalc.workbook.book import Area, Cell
from xlcalc.workbook.chain import with_chain
from xlcalc.workbook.dependents import Unknown, spread, with_names_resolved
from xlcalc.workbook.doubts import Doubts, Strictness
from xlcalc.workbook.formula_text import Uses, uses
from xlcalc.workbook.package import MAIN, Package
from xlcalc.workbook.sheet_formulas import StoredFormula
from xlcalc.workbook.trusted import in_words, needs_a_closer_look

#: The sheet of a macro-enabled workbook that calls each add-in function, and that only Excel is meant to calculate.
SELF_TEST = "Self-test"
MOST_FORMULAS = 100_000  # that formualizer takes in one workbook
_MOST_TRACED = 20_000  # formulas in a sheet, beyond which it is judged as a whole
_NAMED = 5  # cells in a warning
_UNTIL = "until Excel or LibreOffice opens the file"


def _places(cells: Iterable[Cell]) -> str:
    listed = sorted(cells)
    named = ", ".join(map(str, listed[:_NAMED]))
    return f"{named} and {len(listed) - _NAMED:,} more" if len(listed) > _NAMED else named


@dataclass
class _Job:
    package: Package
    inputs: Collection[Cell]
    doubts: Doubts
    changed: Collection[Cell]
    #: Sheets that are not calculated. Their values stand if they rest on nothing else, and otherwise they get none.
    standing: set[str] = field(default_factory=set)
    emptied: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def sheets(self) -> dict[str, bytes]:
        parts = self.package.saved_parts()
        return {name: parts.get(part, b"") for name, part in self.package.sheet_parts.items()}

    @cached_property
    def counts(self) -> dict[str, int]:
        return {name: xml.count(content) for name, content in self.sheets.items()}

    @cached_property
    def defined(self) -> dict[str, Uses]:
        return {name: uses(formula, "") for name, formula in self.package.name_formulas().items()}

    def _is_self_contained(self, sheet: str) -> bool:
        text = xml.all_text(self.sheets[sheet])
        words = set(re.findall(r"(?<![\w.$])(?![A-Z]{1,3}\$?\d+\b)[^\W\d][\w.]*", text))
        reaches_out = re.search(r"[!\[]|INDIRECT", text) or {word.lower() for word in words} & self.defined.keys()
        return not reaches_out and not self.package.calculates_by_hand and xml.has_all_values(self.sheets[sheet])

    def set_aside(self, sheet: str, why: str) -> None:
        if self._is_self_contained(sheet):
            self.standing.add(sheet)
        else:
            self.emptied.add(sheet)
            self.notes.append(f"The formulas of the sheet {sheet} are kept, but show no values {_UNTIL}: {why}.")

    def set_aside_the_largest(self) -> None:
        if sum(content.count(b"<") for content in self.sheets.values()) < 3 * MOST_FORMULAS:  # <c><f/></c> at least
            return
        total = left = sum(self.counts.values())
        for sheet in sorted(self.counts, key=self.counts.__getitem__, reverse=True):
            if left > MOST_FORMULAS:
                self.set_aside(
                    sheet, f"the workbook has {total:,} formulas, and xlcalc calculates up to {MOST_FORMULAS:,}"
                )
                left -= self.counts[sheet]

    def _calculable(self) -> dict[str, bytes]:
        return {name: content for name, content in self.sheets.items() if name not in self.standing | self.emptied}

    @cached_property
    def _users_formulas(self) -> dict[str, str]:
        """By sheet, one to a line."""
        if self.doubts.known is None:
            return {}
        lines = {name: xml.all_text(content).split("\n") for name, content in self._calculable().items()}
        return {name: "\n".join(set(each) - self.doubts.known) for name, each in lines.items()}

    def _traced(self) -> dict[StoredFormula, Uses]:
        return {
            formula: with_names_resolved(formula.text, sheet, self.defined)
            for sheet, content in self._calculable().items()
            if self.counts[sheet] <= _MOST_TRACED
            for formula in xml.formulas(content, sheet)
        }

    def _trace(self, strictness: Strictness) -> tuple[Unknown, set[Cell], set[str]]:
        """Return the cells that can have no value, the inputs that rest on them, and what is to blame."""
        names = "\n".join(self.package.name_formulas().values())
        doubtful = {
            name
            for name, content in self._calculable().items()
            if b't="array"' in content or needs_a_closer_look(self._users_formulas.get(name, ""))
        }
        if strictness == Strictness.USUAL and not (
            doubtful or self.emptied or self.doubts.spilling or needs_a_closer_look(names)
        ):
            return Unknown(), set(), set()
        for sheet in self._calculable():
            if self.counts[sheet] > _MOST_TRACED and (sheet in doubtful or not self._is_self_contained(sheet)):
                self.set_aside(sheet, "it may rest on functions that xlcalc does not calculate")
        formulas = self._traced()
        unknown, held, blamed = Unknown(self.emptied), set[Cell](), set[str]()
        for formula, used in list(formulas.items()):
            if doubts := self.doubts.about(formula, used, strictness):
                del formulas[formula]
                if formula.area.sheet != SELF_TEST:
                    blamed |= doubts
                if any(cell in self.inputs for cell in formula.area.cells):
                    held.update(formula.area.cells)
                else:
                    unknown.add(formula.area)
        if unknown.cells or unknown.sheets:
            held |= spread(unknown, formulas, self.inputs)
        return unknown, held, blamed

    def _refuse_if_out_of_date(self, held: set[Cell], why: str) -> None:
        """An input that keeps its old value is wrong once the run has changed what it rests on."""
        if not (held and self.changed):
            return
        moved = Unknown()
        for cell in self.changed:
            moved.add(Area.spanning(cell, cell))
        if stale := spread(moved, self._traced(), held):
            raise InputError(
                f"{_places(stale)}: this input's formula rests on another input that the run changes, and {why}. Make "
                "that change in Excel and save the workbook, or give this input a figure too."
            )

    def _spilt(self, given: dict[str, bytes], calculated: dict[str, bytes]) -> set[Cell]:
        parts = ((sheet, self.package.sheet_parts[sheet]) for sheet in self._calculable())
        return {cell for sheet, part in parts for cell in xml.spilt(given[part], calculated[part], sheet)}

    def _calculated(self, trial: dict[str, bytes]) -> dict[str, bytes] | None:
        """Return the workbook's parts with their values, once those of `trial` have been put in."""
        if not trial and not any(self._users_formulas.values()):
            found = calculator.calculated_quickly(self.package)
            if found is None or not self._spilt(self.package.parts, found):  # as they may once a name has been moved
                return found
        return calculator.calculated(with_chain(self.package, self.package.parts | trial))

    def attempt(self, strictness: Strictness) -> bool:
        """Calculate what can be, and tell whether formualizer took the workbook."""
        unknown, held, blamed = self._trace(strictness)
        if held and strictness == Strictness.NONE_OF_THE_USERS:
            return False  # the cause may be a circle through that input, which this would hide
        why = f"xlcalc does not calculate {in_words(blamed)}" if blamed else "they rest on that sheet"
        self._refuse_if_out_of_date(held, why)
        left_out, parts = unknown.cells | held, self.package.sheet_parts
        touched = {cell.sheet for cell in left_out}
        trial = {parts[sheet]: xml.all_as_values(self.sheets[sheet]) for sheet in self.standing | self.emptied}
        # formualizer keeps a stored value that is nearly right, and an input's must be exactly what the formulas see.
        edits = dict.fromkeys(self.inputs, xml.without_value) | dict.fromkeys(left_out, xml.as_value)
        for sheet in {cell.sheet for cell in edits} & self._calculable().keys():
            trial[parts[sheet]] = xml.edited(self.sheets[sheet], sheet, edits.get)
        calculated = self._calculated(trial)
        if calculated is None:
            return False
        if spilt := self._spilt(self.package.parts | trial, calculated):
            is_news = not spilt <= self.doubts.spilling
            self.doubts.spilling |= spilt
            return is_news and self.attempt(strictness)
        final = {sheet: calculated[parts[sheet]] for sheet in self._calculable()}
        final |= {sheet: xml.all_without_values(self.sheets[sheet]) for sheet in self.emptied}
        for sheet in touched:
            final[sheet] = xml.with_cells_of(final[sheet], self.sheets[sheet], sheet, left_out)
            final[sheet] = xml.edited(
                final[sheet], sheet, lambda cell: xml.without_value if cell in unknown.cells else None
            )
        self.package.replace_sheets(final)
        if empty := [cell for cell in unknown.cells if cell.sheet != SELF_TEST]:
            self.notes.append(f"The formulas in {_places(empty)} are kept, but show no values {_UNTIL}: {why}.")
        if held:
            self.notes.append(f"The inputs in {_places(held)} are taken as Excel last saved them: {why}.")
        return True


def recalculate(
    package: Package, inputs: Collection[Cell], known: Set[str] | None, changed: Collection[Cell] = ()
) -> list[str]:
    """Bring the stored values up to date, and warn of any that could not be.

    `inputs` are the input cells that hold formulas, and `known` the template's own formulas, which are tested.
    It is None if the workbook has no others. `changed` are the input cells that this run has given new values.
    """
    settings = package.tree(package.main).find(f"{MAIN}calcPr")
    if settings is not None:
        settings.set("fullCalcOnLoad", "1")
    job = _Job(package, inputs, Doubts(package, known), changed)
    job.set_aside_the_largest()
    if any(map(job.attempt, Strictness)):
        return job.notes
    final = {sheet: xml.all_without_values(content) for sheet, content in job.sheets.items()}
    for sheet in {cell.sheet for cell in inputs}:
        final[sheet] = xml.with_cells_of(final[sheet], job.sheets[sheet], sheet, inputs)
    package.replace_sheets(final)
    return [f"The formulas could not be calculated here, so they show no values {_UNTIL}."]
