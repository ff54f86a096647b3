"""The user's own sites and materials: one JSON file in their data folder."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from xlcalc import files
from xlcalc.errors import InputError
from xlcalc.inputs import spec
from xlcalc.inputs.schema import Given, Schema, Values
from xlcalc.inputs.text import known_name, match_key

FORMAT_VERSION = 3


def library_path() -> Path:
    return files.data_folder() / "library.json"


def _load() -> dict[str, Any]:
    path = library_path()
    try:
        status = path.stat()
    except OSError:
        return {"format": FORMAT_VERSION}
    return _parse(path, status.st_mtime_ns, status.st_size, status.st_ino)


@lru_cache(maxsize=1)
def _parse(path: Path, *version: int) -> dict[str, Any]:
    from xlcalc.inputs.tables import decode

    advice = "Mend the file or move it away; it has not been changed."
    try:
        content = json.loads(decode(files.read_bytes(path), str(path)))
    except json.JSONDecodeError as error:
        raise InputError(f"{path} line {error.lineno}: your library is damaged ({error.msg}). {advice}") from None
    if not isinstance(content, dict) or not isinstance(content.get("format"), int):
        raise InputError(f"{path}: this is not an xlcalc library, as it has no format number. {advice}")
    if content["format"] > FORMAT_VERSION:
        raise InputError(f"{path}: a newer xlcalc wrote this library (format {content['format']}). Upgrade xlcalc.")
    return content


@dataclass(frozen=True)
class Shelf:
    """One kind of entry: those built in, followed by the user's own."""

    kind: str
    schema: Schema
    built_in: Callable[[], Mapping[str, Values]]
    #: Brings a stored entry of any format up to date.
    migrate: Callable[[Values], Values] = lambda entry: entry
    #: Gives the built-in entry that another name stands for, if any.
    meant: Callable[[object], str | None] = lambda name: None

    def own(self) -> dict[str, Any]:
        entries = _load().get(self.kind, {})
        if not isinstance(entries, dict) or not all(isinstance(entry, dict) for entry in entries.values()):
            raise InputError(f"{library_path()}: the section '{self.kind}' is damaged. Mend the file or move it away.")
        return {name: self.migrate(entry) for name, entry in entries.items()}

    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.built_in(), *self.own()]))

    def _is_taken(self, name: object) -> bool:
        return match_key(name) in map(match_key, self.names())

    def __contains__(self, name: object) -> bool:
        return self._is_taken(name) or self.meant(name) is not None

    def find(self, name: object) -> tuple[str, Values]:
        """Return an entry's proper name and its values. The user's own wins over a built-in one of a later release."""
        hint = "`xlcalc sites` lists them." if self.kind == "site" else ""
        own = self.own()
        if not own and isinstance(name, str) and name in self.built_in():
            return name, dict(self.built_in()[name])
        if not self._is_taken(name):
            name = self.meant(name) or name
        found = known_name(name, [*own, *self.built_in()], self.kind, hint)
        if found not in own:
            return found, dict(self.built_in()[found])
        place = f"{library_path()}, {self.kind} '{found}'"
        return found, self.check({field: Given(value, place) for field, value in own[found].items()})

    def check(self, given: Mapping[str, Given], base: Values | None = None) -> Values:
        """Return an entry's clean values. No default stands in for a missing one."""
        problems: list[str] = []
        start = {name: Given((base or {}).get(name)) for name in self.schema.inputs}
        return self.schema.validate(self.schema.layer(start, given, problems), problems)

    def own_name(self, name: str) -> str:
        """Return the proper name of one of the user's entries."""
        if match_key(name) not in map(match_key, self.own()) and name in self:
            raise InputError(f"'{name}' is built in and cannot be changed. Add your own under another name.")
        return known_name(name, self.own(), f"{self.kind} of your own named")

    def new_name(self, name: str) -> str:
        """Return a name that is fit for a new entry."""
        name = spec.text("name", "Name", None).parse(name)
        if not match_key(name):
            raise InputError(f"'{name}' has no letter or digit, so it cannot name a {self.kind}.")
        if self._is_taken(name):
            raise InputError(f"there is already a {self.kind} '{name}'. Choose another name, or edit that one.")
        return name

    def store(self, name: str, values: Values | None) -> None:
        """Save one of the user's entries, or with None remove it."""
        entries = dict(self.own())
        if values is None:
            del entries[name]
        else:
            entries[name] = {field: value for field, value in values.items() if value is not None}
        text = json.dumps(_load() | {"format": FORMAT_VERSION, self.kind: entries}, indent=1, ensure_ascii=False)
        files.write_atomic(library_path(), f"{text}\n".encode())
