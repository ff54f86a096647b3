"""From the options that the user names to the inputs of a comparison. What cannot be compared is refused by name."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlcalc.appraisal.core.examples import EXAMPLE
from xlcalc.appraisal.core.method import Result
from xlcalc.appraisal.core.request import resolve
from xlcalc.appraisal.methods.comparison import METHOD
from xlcalc.appraisal.methods.comparison.inputs import (
    LINE_INPUTS,
    MAX_OPTIONS,
    MAX_YEARS,
    MONEY_LINES,
    NONE,
    OPTIONS,
    SCHEMA,
)
from xlcalc.comparing.appraisals import TEMPLATES, Appraisal
from xlcalc.comparing.likeness import unlike
from xlcalc.errors import InputError, XlcalcError
from xlcalc.files import PathLike
from xlcalc.inputs.currency import is_foreign
from xlcalc.inputs.schema import Given, Peek, Values
from xlcalc.workbook import headless
from xlcalc.workbook.book import Book
from xlcalc.workbook.edits import understand_edits
from xlcalc.workbook.formats import format_of
from xlcalc.workbook.package import Package
from xlcalc.workbook.reading import read_inputs

#: A workbook, on disk or in memory; the result of an appraisal; or typed lines by name.
Source = PathLike | Package | Result | Mapping[str, Any]
#: Options by name, or in order, to be named after their files.
Sources = Mapping[str, Source] | Iterable[Source]

_SAME_RATE = 5e-5
#: What an option that is brought in again keeps, since no appraisal gives it.
_KEPT = ("option_name", "without", "households")


def _own_name(source: Source, place: int) -> str:
    if isinstance(source, Package):
        return Path(source.label).stem
    if isinstance(source, str | os.PathLike):
        return Path(source).stem
    title = source.inputs["project"] if isinstance(source, Result) else None
    return title or f"Option {place}"


def named(sources: Sources) -> list[tuple[str, Source]]:
    """Return each option with its name. Files of one name are told apart by their folders."""
    if isinstance(sources, str | os.PathLike | Package | Result):
        sources = [sources]
    if isinstance(sources, Mapping):
        return [(str(name).strip(), source) for name, source in sources.items()]
    pairs = [(_own_name(source, place), source) for place, source in enumerate(sources, 1)]
    names = [name.casefold() for name, _ in pairs]
    return [
        (f"{Path(source).resolve().parent.name} {name}", source)
        if names.count(name.casefold()) > 1 and isinstance(source, str | os.PathLike)
        else (name, source)
        for name, source in pairs
    ]


def _typed_lines(lines: Mapping[str, Any]) -> Values:
    entries = {SCHEMA.resolve(name)[0]: value for name, value in lines.items()}
    allowed = {"units", *(spec.name for spec in OPTIONS.inputs[1:]), *(f"{line}_source" for line in MONEY_LINES)}
    if others := [name for name in entries if name not in allowed]:
        raise InputError(f"{others[0]} is not one of an option's lines, which are {', '.join(LINE_INPUTS)}.")
    return entries


def _opened(source: Source) -> Appraisal | Package | Values:
    """Return an appraisal once it has run, a comparison's workbook, or typed lines."""
    file = None
    if isinstance(source, str | os.PathLike):
        source = headless.open_workbook(source)
    if isinstance(source, Package):
        template, file = format_of(source).method.name, Path(source.label).name
        if template == METHOD.name:
            return source
        if template in TEMPLATES:
            source = headless.appraise_package(source, {}, complete=False)
    elif isinstance(source, Result):
        template = source.template
    elif isinstance(source, Mapping) and not {"template", "inputs"} <= source.keys():
        return _typed_lines(source)
    else:
        raise InputError("give a workbook's path, the result of appraise itself, or a dictionary of lines.")
    if not isinstance(source, Result) or template not in TEMPLATES:
        raise InputError(
            f"its template is {template}, and only {' and '.join(TEMPLATES)} appraisals can be brought in. "
            "Type its lines in the comparison instead."
        )
    return Appraisal(source, file)


@dataclass
class _Gathered:
    options: dict[str, Appraisal | Values] = field(default_factory=dict)
    #: A comparison that was among the sources, to which the rest are added.
    start: Package | None = None

    @classmethod
    def of(cls, sources: Iterable[tuple[str, Source]]) -> "_Gathered":
        found, problems = cls(), list[str]()
        for name, source in sources:
            try:
                found._add(name, _opened(source))
            except XlcalcError as error:
                problems += [f"Option '{name}': {problem}" for problem in error.problems]
        if problems:
            raise InputError(*problems)
        if not found.options and found.start is None:
            raise InputError("There is nothing to compare. Give at least one appraisal.")
        return found

    def _add(self, name: str, opened: Appraisal | Package | Values) -> None:
        if isinstance(opened, Package):
            if self.start is not None:
                raise InputError(f"it is a comparison, as {self.start.label} is. Options can be added to only one.")
            self.start = opened
        elif not name or name.casefold() in (NONE, *map(str.casefold, self.options)):
            raise InputError("that name is empty or already taken. Give each option its own.")
        else:
            self.options[name] = opened

    @property
    def appraisals(self) -> dict[str, Appraisal]:
        return {name: each for name, each in self.options.items() if isinstance(each, Appraisal)}


def _by_name(changes: Mapping[str, Given]) -> dict[str, Given]:
    """Return the changes with each whole input under its own name."""
    spelt = {}
    for typed, given in changes.items():
        name = typed
        with suppress(InputError):  # it is reported with any other faults, when the comparison runs
            found, row = SCHEMA.resolve(typed)
            name = found if row is None and found not in spelt else typed
        spelt[name] = given
    return spelt


def _own_options(held: Values) -> dict[str, str | None]:
    """Return the template of each option that a comparison holds, but for those that are only its examples."""

    def entry(column: str, row: int) -> Any:
        return dict(enumerate(held[column] or [])).get(row)

    found = {}
    for row, name in enumerate(held["option_name"] or []):
        sources = {entry(f"{line}_source", row) for line in MONEY_LINES if entry(line, row)}
        if name and sources != {EXAMPLE}:
            found[name] = entry("option_template", row)
    return found


def _currency(appraisals: Mapping[str, Appraisal], wanted: str | None) -> str | None:
    """Return the one currency of all the options, which must be the comparison's if it has one."""
    stated = {name: each.inputs["currency"] for name, each in appraisals.items() if each.inputs["currency"]}
    whose, currency = ("the comparison", wanted) if wanted else next(iter(stated.items()), ("", None))
    if foreign := [name for name, own in stated.items() if own != currency and is_foreign(own, currency)]:
        raise InputError(
            *(
                f"Option '{name}': it is in {stated[name]}, and {whose} is in {currency}. Nothing is converted, so "
                "appraise them all in one currency."
                for name in foreign
            )
        )
    return currency


def _shared_rate(appraisals: Mapping[str, Appraisal]) -> dict[str, Any]:
    """Return the appraisals' real discount rate, if they agree on one that is credible."""
    rates = [each.real_rate for each in appraisals.values()]
    if not rates or max(rates) - min(rates) > _SAME_RATE or not 0 <= rates[0] <= 1:
        return {}
    is_example = any(each.inputs["discount_rate_source"] == EXAMPLE for each in appraisals.values())
    return {"discount_rate": rates[0], "discount_rate_source": EXAMPLE if is_example else "the appraisals"}


def _settings(gathered: _Gathered, asked: Mapping[str, Given], held: Values | None, has_own: bool) -> Values:
    """Return the term, the currency and the discount rate: as asked for, as held, or else as in the appraisals."""
    appraisals = gathered.appraisals
    given = {name: asked[name] for name in ("years", "currency") if name in asked}
    typed = {name: value for name, value in SCHEMA.validate(given).items() if name in given}
    terms = [each.inputs["years"] for each in appraisals.values()] or [SCHEMA.defaults["years"]]
    held_currency = held["currency"] if held is not None and has_own else None
    settings = {
        "years": typed.get("years") or (None if held is None else held["years"]) or min(max(terms), MAX_YEARS),
        "currency": _currency(appraisals, typed.get("currency") or held_currency),
    }
    has_rate = held is not None and held["discount_rate"] is not None and held["discount_rate_source"] != EXAMPLE
    if "discount_rate" not in asked and not has_rate:
        settings |= _shared_rate(appraisals)
    return settings


def _withouts(templates: Mapping[str, str | None], common: str | None) -> dict[str, Any]:
    """Return the withouts that are not to be the first option. A change is never set against a whole business."""
    wholes = [name for name, template in templates.items() if template != "lifecycle"]
    withouts: dict[str, Any] = {} if common is None else dict.fromkeys(templates, common)
    if len(templates) == 1:
        return withouts or dict.fromkeys(templates, NONE)
    if wholes and len(wholes) < len(templates):
        first = wholes[0] if len(wholes) > 1 else NONE
        return {name: withouts.get(name, first) if name in wholes else NONE for name in templates}
    return withouts


def _entries(gathered: _Gathered, kept: Iterable[str], settings: Values) -> dict[str, Values]:
    """Return what is to stand in the table for each option that is given. One that is there keeps its spelling."""
    spelling, entries = {name.casefold(): name for name in kept}, {}
    for name, option in gathered.options.items():
        if isinstance(option, Appraisal):
            currency = settings["currency"]
            option = option.as_option(settings["years"], currency, unlike(name, gathered.appraisals, currency))
        is_new = name.casefold() not in spelling
        cleared = {spec.name: None for spec in OPTIONS.inputs[1:] if is_new or spec.name not in _KEPT}
        entries[spelling.get(name.casefold(), name)] = cleared | option
    return entries


def _take_common_without(asked: dict[str, Given]) -> str | None:
    """Take out a without that is one name for all the options, and return it."""
    name = asked["without"].value if "without" in asked else None
    if not isinstance(name, str) or ";" in name:
        return None
    del asked["without"]
    return name


def _changes(gathered: _Gathered, asked: Mapping[str, Given], book: Book | None) -> dict[str, Given]:
    asked = _by_name(asked)
    held = None if book is None else Peek(SCHEMA, read_inputs(book, format_of(book)))
    kept = {} if held is None else _own_options(held)
    settings = _settings(gathered, asked, held, bool(kept))
    entries = _entries(gathered, kept, settings)
    templates = kept | {name: entry["option_template"] for name, entry in entries.items()}
    if len(templates) > MAX_OPTIONS:
        raise InputError(f"A comparison takes {MAX_OPTIONS} options, and this would have {len(templates)}.")
    common = _take_common_without(asked)
    for name, without in _withouts(templates, common).items():
        if common is not None or name not in kept:
            entry = entries.setdefault(name, {})
            entry["without"] = entry.get("without") or without
    changes = {name: Given(value) for name, value in settings.items()} | {"option_name": Given(list(templates))}
    for name, entry in entries.items():
        changes |= {f"{key}[{name}]": Given(value) for key, value in entry.items()}
    return {name: given for name, given in changes.items() if name not in asked} | asked


def changes_for(book: Book, sources: Sources, asked: Mapping[str, Given]) -> dict[str, Given]:
    """Return the changes that add options to a comparison's workbook. One of a name that is there takes its place."""
    gathered = _Gathered.of(named(sources))
    if gathered.start is not None:
        raise InputError(f"{gathered.start.label} is a comparison too. Choose the appraisals that are in it.")
    return _changes(gathered, asked, book)


def compare(
    sources: Iterable[tuple[str, Source]], asked: Mapping[str, Given], *, fill: bool = True
) -> tuple[Result, Package | None]:
    """Compare named options, with `asked` changes to the inputs. With `fill`, return the finished workbook too.

    If one of them is itself a comparison, the others are added to it.
    """
    gathered = _Gathered.of(sources)
    package, edits = gathered.start, list[str]()
    if package is not None:
        edits = understand_edits(package, format_of(package))
        edits += headless.refresh_inputs(package, format_of(package))
    changes = _changes(gathered, asked, package)
    if package is None and not fill:
        notes: list[str] = []
        return METHOD.run(resolve(METHOD, {}, changes, notes), notes), None
    if package is None:
        package = headless.open_workbook(headless.template_path(METHOD.name))
        return headless.fill_template(package, changes), package
    return headless.appraise_package(package, changes, complete=fill, edits=edits), package if fill else None
