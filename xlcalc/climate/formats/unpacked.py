"""What an unpacker makes of a file that is not a table with headings."""

import re
from typing import Any, NamedTuple

from xlcalc.inputs.schema import Values


class Unpacked(NamedTuple):
    header: list[str]  # plain headings, or the format's codes
    rows: list[list[Any]]
    about: Values  # the place's name, position and time zone, and the source
    words: str = ""  # what else the file says, as a user would with read_as


def numbers_in(line: str) -> list[str]:
    """Return a line's numbers. Between spaces, a comma is a decimal mark."""
    return re.findall(r"-?\d+\.?\d*", re.sub(r'(?<=\d),(?=\d+(\s|"|$))', ".", line) if " " in line.strip() else line)
