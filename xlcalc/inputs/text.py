"""Names and numbers as people type them."""

import difflib
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from xlcalc.arrays import MONTHS
from xlcalc.errors import InputError, UnknownNameError

#: What is known of the decimal mark: "." or ","; "?" where either is likely; None where a point is, but not surely.
Decimal = str | None

ERROR_VALUES = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!")
_CODES = "USD|EUR|GBP|NGN|INR|ETB|KES|KSh|GHS|ZMW|ZAR|CHF|XOF|XAF|BRL|CAD|AUD|JPY|CNY|Rs\\.?|Br|US|GH|R|N|K|kr\\.?|zł"
_CURRENCY = re.compile(rf"^([-+]?)(?:{_CODES})(?=[-\d¤])|(?<=\d)(?:[A-Z]{{3}}|KSh|Rs\.?|Br|kr\.?|zł)$")
_NOT_MONEY = re.compile(r"(?:KWH|MWH|BTU|LBS|KGS|TON|GAL|PCT|MIL|MLN)$")
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_THREE_DIGITS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN_DECIMAL = re.compile(r"-?\d+([.,])(?:\d\d?|\d{4,})")
MONTH_NAMES = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip


class Percent(float):
    """A fraction that was written or shown as a percentage, so that 1.2 surely means 120%."""


def match_key(name: object) -> str:
    """Return a name with case, accents, spaces and punctuation taken out, for matching."""
    return _key_of(str(name))


@lru_cache(maxsize=4096)
def _key_of(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", text).casefold() if letter.isalnum())


def suggest(name: object, known: Iterable[str]) -> str:
    """Return a sentence that offers the known names nearest to `name`, or lists them if they are few."""
    by_key = {match_key(each): each for each in known}
    wanted = match_key(name)
    near = difflib.get_close_matches(wanted, by_key, n=3, cutoff=0.6)
    near += [each for each in by_key if wanted and wanted in each and each not in near]
    if near:
        return f"Did you mean {' or '.join(by_key[each] for each in near[:3])}?"
    return f"Choose from: {', '.join(by_key.values())}." if len(by_key) <= 12 else ""


def known_name(name: object, known: Iterable[str], what: str, hint: str = "") -> str:
    """Return the known name that `name` spells, or refuse it with suggestions."""
    choices = list(known)
    if name in choices:
        return str(name)
    for choice in choices:
        if match_key(choice) == match_key(name):
            return choice
    raise UnknownNameError(" ".join(filter(None, [f"there is no {what} '{name}'.", suggest(name, choices), hint])))


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def month_number(value: Any) -> int | None:
    """Return 1 to 12 for a month's number, English name or date, and None for anything else."""
    if hasattr(value, "month"):
        return int(value.month)
    text = str(value).strip().lower().removesuffix(".0").rstrip(".")
    if text.isdecimal():
        return int(text) if 1 <= int(text) <= 12 else None
    found = [number for number, name in enumerate(MONTH_NAMES, 1) if len(text) >= 3 and name.startswith(text)]
    return found[0] if found else None


def month_span(text: str) -> list[int]:
    """Return the months, from 0, of a month, a span or a list of these. A span may run over the new year.

    >>> month_span("Nov-Feb"), month_span("jan, 6 to 7")
    ([10, 11, 0, 1], [0, 5, 6])
    """
    months = []
    for part in re.split("[,;&]", text):
        ends = re.split(r"\s*(?:[-–—:]|\.\.|\bto\b)\s*", part.strip(), maxsplit=1)
        numbers = [month_number(end) or MONTHS.index(known_name(end, MONTHS, "month")) + 1 for end in ends]
        months += [(numbers[0] - 1 + step) % 12 for step in range((numbers[-1] - numbers[0]) % 12 + 1)]
    return months


def _digits(text: str) -> str:
    """Return a number's sign, digits and separators, without currency, spaces or an accountant's brackets."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").strip().lstrip("'")
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text)
    text = re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", text)
    text = "".join("¤" if unicodedata.category(letter) == "Sc" else letter for letter in text)
    if bracketed := re.fullmatch(r"¤?\((.*)\)", text):
        text = "-" + bracketed[1]
    if not _NOT_MONEY.search(text):
        text = _CURRENCY.sub(lambda found: found[1] or "", text)
    return re.sub(r"^([-+]?)¤|¤$", lambda found: found[1] or "", text)


def _grouped(text: str, thousands: str, decimal: str) -> bool:
    mark, point = re.escape(thousands), re.escape(decimal)
    return bool(
        re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(?:(?:{mark}\d{{2}})*|(?:{mark}\d{{3}})*){mark}\d{{3}}(?:{point}\d*)?", text)
    )


def decimal_mark(text: str) -> str | None:
    """Return the decimal mark that this text proves, or None if it is no number or could be read both ways."""
    if plainly := _PLAIN_DECIMAL.fullmatch(text):  # most of a long table's cells, and much quicker
        return plainly[1]
    digits = _digits(text).removesuffix("%")
    if _THREE_DIGITS.fullmatch(digits) and "%" not in text:
        return None
    for mark, other in (".,", ",."):
        plain = mark in digits and other not in digits and _PLAIN.fullmatch(digits.replace(mark, "."))
        if plain or (_grouped(digits, other, mark) and not _THREE_DIGITS.fullmatch(digits)):
            return mark
    return None


def parse_number(value: Any, decimal: Decimal = None) -> float:
    """Return the number that a cell or a piece of text holds. Text with a % sign gives a `Percent`.

    >>> parse_number("€ 1.280,50"), parse_number("8%")
    (1280.5, 0.08)
    """
    if isinstance(value, str):
        value = _parse_text(value.strip(), decimal)
    elif type(value) is not float and (isinstance(value, bool | complex) or not isinstance(value, numbers.Number)):
        raise InputError(f"{'a date' if hasattr(value, 'month') else repr(value)} is not a number.")
    number = value if isinstance(value, Percent) else float(value)
    if not math.isfinite(number):
        raise InputError(f"{value} is not a usable number.")
    return number


def _parse_text(text: str, decimal: Decimal) -> float:
    if text.upper() in ERROR_VALUES:
        raise InputError(f"the cell holds the error {text}. Mend its formula, or type a number.")
    digits = text if _PLAIN.fullmatch(text) else _digits(text)
    percent = digits.endswith("%")
    digits = digits.removesuffix("%")
    if _THREE_DIGITS.fullmatch(digits) and not percent:
        mark = decimal
        if decimal is None and ("." in digits or re.search("[$£₦₹]", text)):
            mark = "."
        if mark not in (".", ","):
            whole, fraction = re.split("[.,]", digits)
            raise InputError(
                f"'{text}' could mean {whole}{fraction} or {whole} and a fraction. "
                f"Type {whole}{fraction}, or {digits}0 for the fraction."
            )
    else:
        mark = "." if digits.isdecimal() else decimal_mark(text) or "."
    thousands = "," if mark == "." else "."
    plain = (digits.replace(thousands, "") if _grouped(digits, thousands, mark) else digits).replace(mark, ".")
    if not _PLAIN.fullmatch(plain):
        raise InputError(f"'{text}' is not a number.")
    return Percent(f"{float(plain) / 100:.15g}") if percent else float(plain)


def split_list(text: str, count: int | None = None) -> list[str]:
    """Split a typed list at semicolons or bars, else at spaces or commas.

    With `count`, text that gives fewer than three items or reads as one number (1,250,000) is left whole.
    """
    text = text.strip().strip("[]{}")
    if re.search("[;|]", text):
        return [item.strip() for item in re.split("[;|]", text.rstrip(";| "))]
    splits = [re.split(pattern, text) for pattern in (r",?\s+", r"\s*,\s*")]
    if count is None:
        return splits[1]
    for items in splits:
        if len(items) == count:
            return items
    longest = max(splits, key=len)
    return [text] if len(longest) < 3 or decimal_mark(text) or _PLAIN.fullmatch(_digits(text)) else longest


def as_quoted(value: Any) -> str:
    """Return a value as a message should quote it."""
    if isinstance(value, Percent):
        return f"{value * 100:.10g}%"
    return f"{value:,.10g}" if isinstance(value, float | int) and not isinstance(value, bool) else str(value)
