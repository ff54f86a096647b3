"""Which of one workbook's formulas formualizer is not given, and why."""

from collections.abc import Set
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

from xlcalc.workbook.book import Cell
from xlcalc.workbook.formula_text import Uses, formula_print
from xlcalc.workbook.package import Package
from xlcalc.workbook.sheet_formulas import StoredFormula
from xlcalc.workbook.trusted import (
    ODD_CRITERION,
    WITH_CRITERIA,
    is_intersection,
    is_odd_criterion,
    is_odd_name,
    untrusted_among,
)


class Strictness(Enum):
    """What is left out, each tried in turn if formualizer refuses the whole workbook."""

    USUAL = "what it cannot be trusted with"
    STRICT = "also what it is known to refuse"
    NONE_OF_THE_USERS = "every formula that is not the template's"


@dataclass
class Doubts:
    package: Package
    #: The template's own formulas, which are tested; None if the workbook has no others.
    known: Set[str] | None
    #: Plain formulas that formualizer has taken for arrays.
    spilling: set[Cell] = field(default_factory=set)

    def _reads_text_numbers(self, used: Uses) -> bool:
        ranges = (area for area in used.areas if area.size > 1 and area.sheet in self.package.sheet_parts)
        return any(self.package.is_large(area.sheet) or self.package.has_text_numbers(area) for area in ranges)

    def _has_odd_criterion(self, used: Uses) -> bool:
        cells = (area.first for area in used.areas if area.size == 1 and self.package.is_at_hand(area))
        return any(is_odd_criterion(self.package.value(cell)) for cell in cells)

    @cached_property
    def _known_sums(self) -> set[str]:
        return {formula_print(formula) for formula in self.known or () if "SUMPRODUCT" in formula}

    def _is_users(self, formula: str) -> bool:
        """An inserted row changes a template's formula. Only its SUMPRODUCTs would be doubted for that."""
        if self.known is None or formula in self.known:
            return False
        return "SUMPRODUCT" not in formula or formula_print(formula) not in self._known_sums

    def about(self, formula: StoredFormula, used: Uses, strictness: Strictness) -> set[str]:
        """Return, in words, what keeps a formula from being calculated."""
        is_users = self._is_users(formula.text)
        doubts = untrusted_among(used.functions, formula.text if is_users else "", as_array=formula.kind == "array")
        if is_users and "SUMPRODUCT" in used.functions and self._reads_text_numbers(used):
            doubts.add("SUMPRODUCT of numbers typed as text")  # formualizer would count them, and Excel not
        if is_users and used.functions & WITH_CRITERIA and self._has_odd_criterion(used):
            doubts.add(ODD_CRITERION)
        if self.spilling and not self.spilling.isdisjoint(formula.area.cells):
            doubts.add("this use of a range in the place of one value")
        if doubts or strictness == Strictness.USUAL:
            return doubts
        if formula.kind in ("array", "dataTable") or used.unplaced:
            doubts.add("arrays or tables of this kind")
        if is_users and is_intersection(formula.text):
            doubts.add("the intersection of two ranges")
        doubts |= {f"the defined name {name}" for name in used.names & self._odd_names}
        if is_users and strictness == Strictness.NONE_OF_THE_USERS:
            doubts.add("something in one of them")
        return doubts

    @cached_property
    def _odd_names(self) -> set[str]:
        return {name for name, formula in self.package.name_formulas().items() if is_odd_name(formula)}
