"""The words of `vocabulary.toml`, and what a single cell names: a month, a part of a date, a summary."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from importlib import resources
from typing import Any

from xlcalc.inputs.text import is_blank, match_key

_WORDS = tomllib.loads(resources.files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))


def _sets(section: str) -> dict[str, frozenset[str]]:
    return {name: frozenset(words.split()) for name, words in _WORDS[section].items()}


def _months() -> dict[str, int]:
    meant: dict[str, set[int]] = {}
    for names in _WORDS["months"].values():
        for number, name in enumerate(names.split(), 1):
            for length in range(3, len(name) + 1):
                meant.setdefault(name[:length], set()).add(number)
    return {name: numbers.pop() for name, numbers in meant.items() if len(numbers) == 1} | _WORDS["other_months"]


SUBJECTS, STATISTICS, COMPASS = _sets("subjects"), _sets("statistics"), _sets("compass")
HARMLESS, ANOTHER_KIND, MISSING = (frozenset(_WORDS[name].split()) for name in ("harmless", "another_kind", "missing"))
POSITION: dict[str, str] = _WORDS["position"]
_SUMMARIES, _MONTHS = frozenset(_WORDS["summaries"].split()), _months()
_SPELLINGS = [(re.compile(pattern), plain) for pattern, plain in _WORDS["spellings"]]
_SYNONYMS = {
    word: usual
    for language in _WORDS["synonyms"].values()
    for usual, words in language.items()
    for word in words.split()
}
_FIGURE = re.compile(r"[-+−(']?[\d.,\s]*\d[%).]?(?:[eE][-+]?\d+)?(?:\s*\([-−]?[\d.,]+\))?")


def respelt(heading: str) -> str:
    """Return a heading in lower case without accents, with its usual abbreviations spelt out."""
    text = unicodedata.normalize("NFKD", heading.replace("º", "°")).replace("−", "-").replace("–", "-")
    text = re.sub(r"\boF\b", "°F", "".join(letter for letter in text if not unicodedata.combining(letter)))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-z]{3})(?=[A-Z][A-Za-z])", " ", text).lower()
    for pattern, plain in _SPELLINGS:
        text = pattern.sub(plain, text)
    return text


def english_words(text: str) -> list[str]:
    """Return the words of respelt text.

    >>> english_words(respelt("Radiación media (MJ/m²/día)"))
    ['irradiation', 'mean', 'mj', 'm2', 'day']
    """
    words = re.findall(r"\b(?:c?m2|ft2|era5|merra2)\b|[^\W\d_]+|\d+(?:\.\d+)?", text)
    return [_SYNONYMS.get(word, word) for word in words]


@lru_cache(maxsize=1024)
def month_named(cell: Any) -> int | None:
    """Return 1 to 12 for a month's name in any of the languages."""
    return _MONTHS.get(match_key(cell)) if isinstance(cell, str) else None


def month_of(cell: Any) -> int | None:
    """Return 1 to 12 for a month's number, name or date."""
    if hasattr(cell, "month"):
        return int(cell.month)
    text = str(cell).strip().removesuffix(".0").rstrip(".")
    if text.isdecimal():
        return int(text) if 1 <= int(text) <= 12 else None
    return month_named(text)


def year_of(cell: Any) -> int | None:
    found = re.fullmatch(r"((?:18|19|20|21)\d\d)(?:\.0)?", str(cell).strip())
    return int(found[1]) if found else None


def _first_match(section: str, key: str) -> str | None:
    return next((name for name, pattern in _WORDS[section].items() if re.fullmatch(pattern, key)), None)


def part_of(heading: str) -> str | None:
    """Return which part of a date or time a heading names, if any."""
    return None if "%" in heading else _first_match("parts", match_key(re.sub(r"\(.*\)|\[.*\]", "", heading)))


def label_of(heading: object) -> str | None:
    """Return "site", "variable", "unit" or the like, if a heading names that."""
    return _first_match("labels", match_key(heading))


def is_summary(cell: Any) -> bool:
    """Tell whether a row's label is "Year", "Grand Total", "2021 Total" or the like."""
    return re.sub(r"\d{4}", "", match_key(cell)) in _SUMMARIES


def is_figure(cell: Any) -> bool:
    return not is_blank(cell) and (not isinstance(cell, str) or bool(_FIGURE.fullmatch(cell)))


def cell_text(row: list[Any], place: int) -> str:
    text = "" if place >= len(row) or row[place] is None else " ".join(str(row[place]).split())
    return "" if text in ("-", "–") else text
