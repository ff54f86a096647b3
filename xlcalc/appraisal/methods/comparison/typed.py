"""Figures as people give them, by the option's name and as series of years, put into the template's tables.

sales[Hybrid]=7200             a level figure
sales[Hybrid]=0;4000;7200      from year 0. The last figure holds for the rest of the term
units[Hybrid]=50;150;300       from programme year 0
sales={"Hybrid": 7200}         any of these, from Python
"""

import re
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import Any

from xlcalc.appraisal.methods.comparison.inputs import (
    BROUGHT,
    BY_YEAR,
    LINE_INPUTS,
    MAX_OPTIONS,
    OPTIONS,
    SCHEMA,
    UNITS,
)
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Group, Peek, items_of
from xlcalc.inputs.spec import Input
from xlcalc.inputs.text import is_blank, known_name, match_key, split_list

_LINE_OF = {name: line for line, name in LINE_INPUTS.items()}
_BY_OPTION = (
    *(spec.name for spec in OPTIONS.inputs),
    *(f"{spec.name}_source" for spec in OPTIONS.inputs if spec.priced),
)
_ONE_AMOUNT = re.compile(r"[^,]*(?<!\d)[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?[^,\d]*|[^,]*\d,\d{1,2}[^,\d]*")
_BLANK = Given(None)


def _split(text: str, is_count: bool) -> list[str]:
    """Part a typed list. In money, a comma that could mark thousands or decimals parts nothing.

    >>> _split("200,000", False), _split("200000,100000", False), _split("50,150", True), _split("1,000; 50", True)
    (['200,000'], ['200000', '100000'], ['50', '150'], ['1000', '50'])
    """
    if re.search("[;|]", text):
        items = split_list(text)
    elif ", " in text:
        items = text.split(", ")
    else:
        is_one = re.fullmatch(r"[1-9]\d{0,2},0\d\d", text) if is_count else _ONE_AMOUNT.fullmatch(text)
        items = [text] if is_one else split_list(text)
    return [re.sub(r"(?<=\d),(?=\d{3}\b)", "", item) for item in items] if is_count else items


def _series(spec: Input, given: Given) -> list[Given]:
    """Return a list item by item."""
    value = given.value
    if isinstance(value, Mapping):
        raise InputError("give a list from year 0, not a dictionary of years.")
    if isinstance(value, range):
        value = list(value)
    elif isinstance(value, str) and spec.numeric:
        value = _split(value.strip("[] "), is_count=spec.kind == "whole")
    return items_of(spec, replace(given, value=value))


def _is_by_name(value: Any) -> bool:
    """Tell a pandas Series or DataFrame whose labels are names from one that is only in order."""
    return hasattr(value, "items") and all(isinstance(label, str) for label, _ in value.items())


def _is_empty(item: Given) -> bool:
    return is_blank(item.value)


@dataclass
class _Restating:
    base: dict[str, Given]
    notes: list[str]
    #: Where a table's own columns are given, they are taken as they are.
    tables_given: Set[str]
    changes: dict[str, Given] = field(default_factory=dict)

    def column(self, name: str) -> list[Given]:
        spec = SCHEMA.inputs[name]
        return items_of(spec, self.changes.get(name) or self.base.get(name) or Given(spec.default))

    @property
    def names(self) -> list[str]:
        """The options in their places, with "" for an empty one."""
        peeked = Peek(SCHEMA, {"option_name": Given(self.column("option_name"))})["option_name"] or []
        names = [name or "" for name in peeked]
        while names and not names[-1]:
            names.pop()
        return names

    def place_of(self, typed: object) -> int:
        names, typed = self.names, str(typed).strip()
        if typed not in names and typed.isdecimal() and 1 <= int(typed) <= len(names):
            return int(typed) - 1
        hint = f"To add it, give option_name[{len(names) + 1}]={typed} as well."
        return names.index(known_name(typed, filter(None, names), "option", hint))

    def entries(self, table: Group) -> list[dict[str, Given]]:
        columns = {spec.name: self.column(spec.name) for spec in table.inputs}
        rows = range(max(map(len, columns.values())))
        found = [{name: items[row] if row < len(items) else _BLANK for name, items in columns.items()} for row in rows]
        return [entry for entry in found if not all(map(_is_empty, entry.values()))]

    def keep(self, table: Group, entries: list[dict[str, Given]]) -> None:
        for spec in table.inputs:
            self.changes[spec.name] = Given([entry.get(spec.name, _BLANK) for entry in entries])

    def put_series(self, table: Group, column: str, option: str, by_year: Mapping[int, Given]) -> None:
        """Replace all that a table of options and years holds for one option in one column."""
        name, year, *figures = (spec.name for spec in table.inputs)
        entries, left = self.entries(table), dict(by_year)
        own = [entry for entry in entries if str(entry[name].value).casefold() == option.casefold()]
        if not left and all(_is_empty(entry[column]) for entry in own):
            return

        def year_of(entry: dict[str, Given]) -> int:
            (stated,) = Peek(SCHEMA, {year: Given([entry[year]])})[year] or [None]
            return -1 if stated is None else stated

        for entry in own:
            entry[column] = left.pop(year_of(entry), _BLANK)
        start = entries.index(own[0]) if own else len(entries)
        others = [entry for entry in entries if entry not in own]
        own = [entry for entry in own if not all(_is_empty(entry[figure]) for figure in figures)]
        own += [{name: Given(option), year: Given(at, item.place), column: item} for at, item in left.items()]
        self.keep(table, [*others[:start], *sorted(own, key=year_of), *others[start:]])

    def follow_names(self, renamed: Mapping[str, str | None]) -> None:
        """Carry new names into the tables that refer to them. None drops the option's rows."""

        def followed(item: Given) -> Given:
            return replace(item, value=renamed.get(item.value, item.value))

        self.base["without"] = Given(list(map(followed, self.column("without"))))
        for table in (BY_YEAR, UNITS):
            name = table.inputs[0].name
            kept = [entry for entry in self.entries(table) if renamed.get(entry[name].value, "") is not None]
            self.keep(table, [entry | {name: followed(entry[name])} for entry in kept])
            self.base |= {spec.name: self.changes.pop(spec.name) for spec in table.inputs}

    def list_options(self, given: Given) -> None:
        """Take a new list of options. One that was there before keeps its figures, and a new one starts empty."""
        before = self.names
        self.changes["option_name"] = Given(_series(SCHEMA.inputs["option_name"], given), given.place)
        places = {name.casefold(): place for place, name in enumerate(before) if name}
        now = {name.casefold(): name for name in self.names}
        self.follow_names({name: now.get(name.casefold()) for name in before if name})
        for column in _BY_OPTION[1:]:
            old = dict(enumerate(self.column(column)))
            self.base[column] = Given([old.get(places.get(name.casefold(), -1), _BLANK) for name in self.names])

    def name_option(self, row: str, given: Given) -> None:
        names = self.names
        is_new = row.strip().isdecimal() and row not in names and 1 <= int(row) <= MAX_OPTIONS
        place = int(row) - 1 if is_new else self.place_of(row)
        items = self.column("option_name")
        items += [_BLANK] * (place + 1 - len(items))
        items[place] = given
        self.changes["option_name"] = Given(items, given.place)
        if place < len(names) and names[place] and not _is_empty(given):
            self.follow_names({names[place]: str(given.value)})

    def put_line(self, name: str, place: int, given: Given) -> None:
        option, line, items = self.names[place], _LINE_OF[name], _series(SCHEMA.inputs[name], given)
        years = Peek(SCHEMA, self.base | self.changes)["years"]
        by_year: dict[int, Given] = {}
        if len(items) <= 1:
            level = items[0] if items else _BLANK
        elif years and len(items) > years + 1:
            raise InputError(f"{len(items)} figures are too many for years 0 to {years}.")
        elif line == "investment":
            level, by_year = items[0], dict(enumerate(items[1:], 1))
            self.changes.setdefault(f"life[{place + 1}]", _BLANK)
        elif len(items) == years and not _is_zero(items[0]):
            raise InputError(f"a series starts in year 0, and this has {years} figures. Put 0 before year 1's.")
        else:
            level = items[-1]
            by_year = {at: item for at, item in enumerate(items) if at == 0 or item.value != level.value}
        self.changes[f"{name}[{place + 1}]"] = level
        if self.changes.get(f"{name}_source[{place + 1}]", _BLANK).value == BROUGHT:
            del self.changes[f"{name}_source[{place + 1}]"]
        placed = {
            year: Given(0.0) if _is_zero(item) else replace(item, place=f"{given.place} {option}, year {year}".strip())
            for year, item in by_year.items()
            if not _is_zero(item) or (year > 0 and line != "investment")  # where it is not nothing already
        }
        self.put_series(BY_YEAR, f"yearly_{line}", option, placed)

    def put_units(self, place: int, given: Given) -> None:
        option, items = self.names[place], _series(SCHEMA.inputs["units"], given)
        if isinstance(given.value, str) and re.fullmatch(r"\d{1,3},\d{3}", given.value.strip()) and len(items) == 2:
            self.notes.append(
                f"`units` of {option}: '{given.value}' was read as {items[0].value} in year 0 and {items[1].value} in "
                "year 1."
            )
        by_year = {year: item for year, item in enumerate(items) if not _is_zero(item)}
        self.put_series(UNITS, "units", option, by_year)

    def by_place(self, name: str, row: str | None, given: Given) -> Iterator[tuple[int, Given]]:
        """Yield the place of each option that a change is meant for, and its value there."""
        filled = [place for place, option in enumerate(self.names) if option]
        if row is not None:
            yield self.place_of(row), given
        elif isinstance(given.value, Mapping) or _is_by_name(given.value):
            for option, value in given.value.items():
                yield self.place_of(option), replace(given, value=value)
        elif is_blank(given.value):
            yield from ((place, given) for place in filled)
        elif name == "units":
            if len(filled) > 2:
                raise InputError(f"say which option is built, as in units[{self.names[filled[-1]]}]=50;150.")
            yield filled[-1], given
        else:
            items = _series(SCHEMA.inputs[name], given)
            if len(items) == 1 and name in ("without", "life", "households"):
                yield from ((place, items[0]) for place in filled)
            elif len(items) == len(self.names) or name.endswith("_source"):
                yield from enumerate(items)
            else:
                raise InputError(
                    f"give one figure for each of the {len(self.names)} options, or name the option, as in "
                    f"{name}[{self.names[filled[-1]]}]=…"
                )

    def take(self, name: str, row: str | None, given: Given) -> None:
        if name == "option_name":
            if row is None:
                self.list_options(given)
            else:
                self.name_option(row, given)
            return
        if not any(self.names):
            raise InputError("there are no options yet. Name them with option_name.")
        for place, value in list(self.by_place(name, row, given)):
            if name == "units":
                self.put_units(place, value)
            elif name in _LINE_OF and "yearly_option" not in self.tables_given:
                self.put_line(name, place, value)
            else:
                self.changes[f"{name}[{place + 1}]"] = value


def _is_zero(item: Given) -> bool:
    return _is_empty(item) or str(item.value).strip() in ("0", "0.0", "-0.0")


def restate(
    base: Mapping[str, Given], changes: Mapping[str, Given], problems: list[str], notes: list[str]
) -> tuple[dict[str, Given], dict[str, Given]]:
    """Return the inputs so far and the changes to them, each as whole columns or single rows of the tables."""
    typed_keys = set(map(match_key, changes))
    tables_given = {name for name in ("yearly_option", "units_option") if match_key(name) in typed_keys}
    work = _Restating(dict(base), notes, tables_given)
    by_option: list[tuple[str, str | None, str, Given]] = []
    for typed, given in changes.items():
        try:
            name, row = SCHEMA.resolve(typed)
        except InputError:  # it is reported when the changes are laid over the rest
            work.changes[typed] = given
            continue
        if name in _BY_OPTION or (name == "units" and "units_option" not in tables_given):
            by_option.append((name, row, typed, given))
        elif name == "programme_cost" and row is None and not isinstance(given.value, Mapping):
            work.changes[name] = Given(_series(SCHEMA.inputs[name], given), given.place)
        elif name == "programme_cost":
            problems.append(f"{typed}: give the whole list from year 0, as in programme_cost=200000;100000.")
        else:
            work.changes[name if row is None and name not in work.changes else typed] = given
    # The options are named first. After that, of two changes to one figure the later wins.
    for name, row, typed, given in sorted(by_option, key=lambda each: each[0] != "option_name"):
        try:
            work.take(name, row, given)
        except InputError as error:
            problems.append(f"{given.place} ({typed}): {error}" if given.place else f"{typed}: {error}")
    return work.base, work.changes
