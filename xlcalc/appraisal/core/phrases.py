"""Sentences with figures in them, written once and worded alike by Python and by a sheet's formula.

A figure is `{name}` or `{name:style}`, where the name is that of an input, a result or a fact, and so of a cell.

| Style | Gives |
| --- | --- |
| none | The text as it is |
| `0` to `4` | A number to so many decimals, with its thousands grouped |
| `money`, `money2`, `money4` | The currency and the amount |
| `amount` | The same as `money` without its sign, to follow "gains" or "loses" |
| `%`, `%1` | A percentage |
| `short` | Two decimals of a ratio that falls short of 1, so that 0.999 never reads 1.00 |
| `years` | "1 year", "20 years" |
| `area` | In m² |
"""

import re
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

_FIGURE = re.compile(r"\{(\w+)(?::([a-z%]*)(\d?))?\}")
_LONGEST_TEXT = 250  # characters between quotes in a formula; Excel allows 255
_ANY_SIZE = Context(prec=400)


def fixed(number: float, digits: int = 0) -> str:
    """Return a number as a spreadsheet's FIXED does, which rounds a half away from zero.

    >>> fixed(1234.5), fixed(0.125, 2), fixed(-0.2)
    ('1,235', '0.13', '0')
    """
    rounded = Decimal(f"{number:.15g}").quantize(Decimal(1).scaleb(-digits), ROUND_HALF_UP, _ANY_SIZE)
    return f"{rounded or abs(rounded):,f}"


def _worded(known: Mapping[str, Any], name: str, style: str | None, digits: int) -> str:
    value = known[name]
    match style:
        case None:
            return str(value or "")
        case "":
            return fixed(value, digits)
        case "money" | "amount":
            return f"{known['currency'] or ''} {fixed(abs(value) if style == 'amount' else value, digits)}".strip()
        case "%":
            return f"{fixed(100 * value, digits)}%"
        case "short":
            return fixed(min(value, 0.99), 2)
        case "years":
            return "1 year" if value == 1 else f"{fixed(value)} years"
        case "area":
            return f"{fixed(value, 2 if value < 1 else 1)} m²"
    raise ValueError(f"{name} has the unknown style {style}")


def _as_formula(name: str, style: str | None, digits: int) -> str:
    """FIXED, unlike TEXT, works whatever the language of Excel."""
    return {
        None: name,
        "": f"FIXED({name},{digits})",
        "money": f'TRIM(currency&" "&FIXED({name},{digits}))',
        "amount": f'TRIM(currency&" "&FIXED(ABS({name}),{digits}))',
        "%": f'FIXED(100*{name},{digits})&"%"',
        "short": f"FIXED(MIN({name},0.99),2)",
        "years": f'FIXED({name},0)&IF({name}=1," year"," years")',
        "area": f'FIXED({name},IF({name}<1,2,1))&" m²"',
    }[style]


def phrase_text(phrase: str, known: Mapping[str, Any]) -> str:
    """Return a phrase with its figures filled in.

    >>> phrase_text("It loses {npv:amount} in {years:years}.", {"npv": -1500.0, "years": 1, "currency": "KES"})
    'It loses KES 1,500 in 1 year.'
    """
    return _FIGURE.sub(lambda found: _worded(known, found[1], found[2], int(found[3] or 0)), phrase)


def _quoted(text: str) -> list[str]:
    parts = (text[start : start + _LONGEST_TEXT] for start in range(0, len(text), _LONGEST_TEXT))
    return ['"{}"'.format(part.replace('"', '""')) for part in parts]


def phrase_formula(phrase: str) -> str:
    """Return the formula that words a phrase.

    >>> phrase_formula("It takes {payback:1} years.")
    '"It takes "&FIXED(payback,1)&" years."'
    """
    pieces, end = [], 0
    for found in _FIGURE.finditer(phrase):
        pieces += [*_quoted(phrase[end : found.start()]), _as_formula(found[1], found[2], int(found[3] or 0))]
        end = found.end()
    return "&".join([*pieces, *_quoted(phrase[end:])]) or '""'
