"""Drop-downs whose figures a workbook looks up by formula, so that it follows them with no run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from xlcalc.climate.inputs import CLIMATE
from xlcalc.climate.places.sites import SITES
from xlcalc.inputs.schema import Values


@dataclass(frozen=True)
class Lookup:
    #: The input that is the drop-down.
    choice: str
    #: The defined name of the workbook's table, which has a row for each entry. Several drop-downs may share one.
    table: str
    entries: Callable[[], Mapping[str, Values]]
    #: The table's fields. An entry may lack some.
    keys: tuple[str, ...]
    #: What turns a field into the name of the input that it fills.
    prefix: str = ""

    @property
    def fields(self) -> dict[str, str]:
        """The field that fills each input."""
        return {self.prefix + key: key for key in self.keys}


def _towns() -> dict[str, Values]:
    built_in, own = SITES.built_in(), SITES.own()
    return {
        name: SITES.find(name)[1] if name in own else built_in[name] for name in sorted(SITES.names(), key=str.casefold)
    }


#: Sunshine hours are only ever typed. A town that has nothing else is listed with the irradiation that they give.
TOWNS = Lookup("site", "table_of_towns", _towns, tuple(name for name in CLIMATE.inputs if name != "sunshine_hours"))
#: These say where a climate came from, and change no figure.
PROVENANCE = ("climate_source", "climate_basis", "climate_origin")
