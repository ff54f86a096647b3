"""The position, name and source that stand around a table, or in columns of it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from xlcalc.climate.read_as import Said
from xlcalc.climate.tables.vocabulary import COMPASS, POSITION, label_of
from xlcalc.climate.unclear import unclear
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import Decimal, is_blank, match_key, parse_number
from xlcalc.inputs.units import sizes

_TEXTS = ("site", "climate_source", "climate_basis", "zone")
_LABEL = re.compile(
    "|".join(rf"(?<![a-z])(?P<{name}>{words})(?![a-z]|[- ]term)" for name, words in POSITION.items()), re.IGNORECASE
)
_COMPASS = {
    "latitude": dict.fromkeys(COMPASS["north"], 1) | dict.fromkeys(COMPASS["south"], -1),
    "longitude": dict.fromkeys(COMPASS["east"], 1) | dict.fromkeys(COMPASS["west"], -1),
}
_LIMITS = {"latitude": (-90, 90), "longitude": (-180, 360), "elevation": (-450, 6000)}
_TO_REPLACE = {"latitude": "DEGREES", "longitude": "DEGREES", "elevation": "METRES"}
_HEIGHTS = sizes("ft", "feet", "km")
_PLAIN = re.compile(
    r"deg|degrees?|decimal|dd|l|of|the|equator|greenwich|hemisphere|is|in|for|and|wgs|gps|approx|m|met(re|er)s?|a|s|asl|"
    r"amsl|masl|msl|above|mean|sea|level|graus|grados|degres|msnm"
)
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)*")


def field_of(heading: str) -> str | None:
    """Return what a heading or a label names of the place, if anything."""
    if (found := _LABEL.match(heading.strip("# "))) and found.lastgroup != "coordinates":
        return found.lastgroup
    return label if (label := label_of(heading)) in _TEXTS else None


def _figure(name: str, text: str, decimal: Decimal) -> float | None:
    """Read an angle with its hemisphere, perhaps in degrees and minutes; or a height with its unit."""
    text = unicodedata.normalize("NFKC", re.sub(r"º|(?<=\d)o\b", "°", text)).replace("−", "-")
    text = re.sub(r"^(\D*)(?:\(([\d.,]+)\)|([\d.,]+)-)\s*$", r"\1-\2\3", text)  # an accountant's negative
    text = re.sub(r"\d\.\d+[eE][-+]0\d\b", lambda found: f"{float(found[0]):f}", text)
    numbers, words = _NUMBER.findall(text), re.findall(r"[^\W\d_]+", text.lower())
    if not numbers:
        return None
    known = _COMPASS.get(name, _HEIGHTS)
    only_a_convention = {"positive", "negative"} & set(words) or len({known[w] for w in words if w in known}) > 1
    odd = [word for word in words if word not in known and not _PLAIN.fullmatch(word)]
    if (odd and not only_a_convention) or len(numbers) > (1 if name == "elevation" else 3):
        raise InputError(f"in '{text.strip()}', '{(odd or numbers[-1:])[0]}' is not understood.")
    mark = decimal if name == "elevation" else "," if "," in numbers[0] else "."
    first, *parts = (parse_number(number, mark) for number in numbers)
    factor = 1 if only_a_convention else next((known[word] for word in words if word in known), None)
    if name == "elevation":
        return None if first in (-999, -9999, 9999) else first * (factor or 1)
    size, signed = abs(first) + sum(abs(part) / 60**at for at, part in enumerate(parts, 1)), numbers[0][0] == "-"
    if signed and factor == 1 and not only_a_convention:
        raise InputError(f"'{text.strip()}' is negative, and yet says north or east.")
    return -size if signed or factor == -1 else size


def figure_of(name: str, text: str, place: str, decimal: Decimal = None) -> float | None:
    """Return a latitude, a longitude or an elevation."""
    try:
        figure = _figure(name, text, decimal)
        if figure is not None and not _LIMITS[name][0] <= figure <= _LIMITS[name][1]:
            raise InputError(f"{figure:g} is not possible.")
    except InputError as error:
        raise unclear(f"{place} ({name})", str(error), f"{name}={_TO_REPLACE[name]}") from None
    return figure - 360 if name == "longitude" and figure and figure > 180 else figure


def _with_next_cells(rest: str, following: Sequence[str]) -> str:
    """Return what follows a label, with the cells that hold its value and its unit or hemisphere."""
    for place, cell in enumerate(following):
        is_a_label = (
            _LABEL.match(cell) or "=" in cell or (place + 1 < len(following) and len(cell) > 7 and _NUMBER.search(rest))
        )
        words = re.findall(r"[^\W\d_]+", cell.lower())
        is_a_remark = len(words) > 1 and not {"south", "west", "feet", "ft", "s", "w"} & set(words)
        if is_a_label or (_NUMBER.search(rest) and is_a_remark):
            break
        rest += f" {cell}"
    return rest


def _stated(rows: Sequence[tuple[int, list[Any]]]) -> Iterator[tuple[str, str, int]]:
    """Yield each field that the lines around a table state, with its text and its row."""
    for at, (number, row) in enumerate(rows):
        cells = [str(cell).strip("# ") for cell in row if not is_blank(cell)]
        below = rows[at + 1][1] if at + 1 < len(rows) else []
        if len(cells) > 1 and not _NUMBER.search(" ".join(cells[:9])):
            fields = [(field_of(str(cell)), cell, value) for cell, value in zip(row, below, strict=False)]
            if sum(name in POSITION for name, *_ in fields) > 1:  # labels in one row, and their values in the next
                for name, cell, value in (each for each in fields if each[0]):
                    yield (
                        str(name),
                        str(value) if name in _TEXTS else f"{_LABEL.sub('', str(cell))} {value}",
                        number + 1,
                    )
                continue
        for place, cell in enumerate(cells):
            label, _, value = (part.strip() for part in cell.replace("=", ":", 1).partition(":"))
            if (name := field_of(label)) in _TEXTS and (value or cells[place + 1 :]):
                yield str(name), _LABEL.split(value or cells[place + 1])[0].strip(" ,-") or value, number
            labels = list(_LABEL.finditer(cell)) if ":" in cell or _LABEL.match(cell) or place == 0 else []
            for found, after in zip(labels, [*labels[1:], None], strict=False):
                rest, ended, _ = cell[found.end() : after.start() if after else None].partition(";")
                if found.start() == 0 or re.match(r"\s*(\(.*\))?\s*[:=]|\s*-?\d", rest):
                    following = [] if after or ended else cells[place + 1 :]
                    yield str(found.lastgroup), _with_next_cells(rest, following), number


def _coordinates(text: str) -> dict[str, str]:
    """Split "7.5 N, 4 E". In "20.59-78.96" the dash may or may not be a sign, so the longitude is left out."""
    found = re.match(r"\W*?(-?\d+\.?\d*\s*°?\s*[NS]?)([\s,;/]*)(-?\d+\.?\d*\s*°?\s*[EW]?)", text)
    return {"latitude": found[1]} | ({"longitude": found[3]} if found[2] else {}) if found else {}


def statements(around: Sequence[tuple[int, list[Any]]], label: str) -> list[tuple[str, str, str]]:
    """Return each field of the place that the lines around a table state: its name, its text, and where it stands."""
    found = []
    for name, text, number in _stated(around):
        for each, part in (_coordinates(text) if name == "coordinates" else {name: text}).items():
            if each in _TEXTS or each == "hemisphere" or _NUMBER.search(part):
                found.append((each, part, f"{label} row {number}"))
    return found


def with_heading(name: str, heading: str, value: object) -> str:
    """Return a cell of a column such as "Latitude (°S)" as it would be stated in a line."""
    return str(value) if name in _TEXTS else f"{_LABEL.sub('', heading)} {value}".strip()


def _site_name(text: str) -> str:
    name = text.strip("'\" ").replace("_", " ")
    return name.title() if name.isupper() or name.islower() else name


def place_of(stated: Sequence[tuple[str, str, str]], said: Said, decimal: Decimal) -> Values:
    """Return the place's fields. The user's word counts first, and then the first statement."""
    texts: dict[str, tuple[str, str]] = {}
    for name, text, where in stated:
        is_a_name = re.search(r"[^\W\d_]", text) and match_key(text) not in ("unknown", "nosite", "none")
        if name != "site" or is_a_name:
            texts.setdefault(name, (_site_name(text) if name == "site" else text.strip("'\" "), where))
    if (hemisphere := texts.pop("hemisphere", None)) and "latitude" in texts:
        texts["latitude"] = f"{texts['latitude'][0]} {hemisphere[0]}", texts["latitude"][1]
    for name in _LIMITS.keys() & said.keys():
        if not _NUMBER.search(said[name]):
            raise unclear("read_as", f"'{said[name]}' stands for a number.", f"{name}={_TO_REPLACE[name]}")
        texts[name] = said[name], "read_as"
    return {name: text if name in _TEXTS else figure_of(name, text, at, decimal) for name, (text, at) in texts.items()}
