"""What a known kind of file declares about its table."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from xlcalc.inputs.text import match_key


@dataclass(frozen=True)
class Format:
    """`formats/formats.toml` says what each field means."""

    name: str
    signature: str = ""
    header: str = ""
    unpack: str = ""
    columns: dict[str, str | dict[str, str]] = field(default_factory=dict)
    only: bool = False
    place: list[str] = field(default_factory=list)
    words: str = ""
    refusals: dict[str, str] = field(default_factory=dict)
    source: str = ""
    basis: str = "of unstated origin"
    doubt: str = ""
    wind_beside_fahrenheit: str = ""
    closes_the_day: bool = False

    @cached_property
    def _by_key(self) -> dict[str, str | dict[str, str]]:
        return {match_key(code): meaning for codes, meaning in self.columns.items() for code in codes.split("|")}

    def code_in(self, heading: str) -> str | None:
        """Return the code that a heading consists of, but for a unit in brackets."""
        codes = heading, re.sub(r"\s*[(\[].*", "", heading)
        return next((code for code in codes if match_key(code) in self._by_key), None)

    def meaning(self, code: str, step: str) -> str:
        """Return a code's plain heading for records of an hour, a day or a month. Blank: it is of no use in these."""
        meaning = self._by_key[match_key(code)]
        return meaning if isinstance(meaning, str) else meaning.get(step, "")


#: Any other file.
TABLE = Format("table")
