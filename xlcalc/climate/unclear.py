"""A refusal of a weather file that the user can answer by saying what the file means."""

from collections.abc import Sequence

from xlcalc.errors import InputError

_MOST_NAMED = 12


class UnclearFileError(InputError):
    """`cause` says what is wrong, and `words` are those to add to `read_as`. Capitals in them are to be replaced."""

    cause = ""
    words = ""


def advice(words: str) -> str:
    """Return the sentence that ends a refusal or a doubt."""
    return f'Add (as read_as in Python or a batch): --read-as "{words}"'


def unclear(place: str, cause: str, words: str) -> UnclearFileError:
    error = UnclearFileError(f"{place}: {cause} {advice(words)}")
    error.cause, error.words = f"{place}: {cause}", words
    return error


def listed(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown
