"""Currency signs beside typed amounts. Nothing is ever converted, so a foreign one is worth a warning."""

import re
import unicodedata

from xlcalc.inputs.text import match_key

#: The currencies that a sign or a name may stand for.
_STANDS_FOR = {
    "$ dollar": "USD CAD AUD NZD SGD HKD MXN CLP COP ARS BRL ZWL LRD NAD JMD GYD FJD TTD BZD",
    "us$": "USD", "€ euro": "EUR", "£ pound": "GBP EGP SSP", "₦ n naira": "NGN", "₹": "INR",
    "rs ₨ rupee": "INR PKR LKR NPR MUR", "ksh": "KES", "shilling": "KES UGX TZS", "br birr": "ETB",
    "gh₵ gh¢ ₵ ¢ cedi": "GHS", "r rand": "ZAR", "r$": "BRL", "k kwacha": "ZMW MWK", "¥ yen yuan": "JPY CNY",
    "₱ peso": "PHP MXN CLP COP ARS", "₫": "VND", "฿": "THB", "৳ taka": "BDT", "kr": "SEK NOK DKK ISK", "zł": "PLN",
    "cfa fcfa": "XOF XAF",
}  # fmt: skip
_CODES = {sign: set(codes.split()) for signs, codes in _STANDS_FOR.items() for sign in signs.split()}


def sign_in(amount: str) -> str:
    """Return the currency sign or code that a readable amount carries, if any."""
    return re.sub(r"(?<=\d)[eE][-+]?\d+|[-+−–\d\s.,()'’%]", "", amount)


def is_currency(word: str) -> bool:
    has_sign = any(unicodedata.category(letter) == "Sc" for letter in word)
    return has_sign or word.casefold() in _CODES or bool(re.fullmatch("[A-Z]{3}", word))


def _currencies(word: str) -> set[str]:
    folded = word.casefold().strip(". ")
    return _CODES.get(folded) or _CODES.get(folded.removesuffix("s")) or {match_key(word).upper() or word}


def is_foreign(sign: str, currency: str | None) -> bool:
    """Tell whether a sign cannot be that of the appraisal's currency.

    >>> is_foreign("$", "KES"), is_foreign("KSh", "KES"), is_foreign("NGN", "₦"), is_foreign("$", None)
    (True, False, False, False)
    """
    return bool(sign and currency) and not any(_currencies(sign) & _currencies(word) for word in str(currency).split())
