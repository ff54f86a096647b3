"""Reading a weather file: recognise it, then verify its records."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from xlcalc import files
from xlcalc.climate.formats.recognise import from_grids, recognise
from xlcalc.climate.places.position import position_name
from xlcalc.climate.read_as import WORD_FOR, Said
from xlcalc.climate.records.months import Months, verified
from xlcalc.climate.tables.declared import TABLE
from xlcalc.climate.tables.reading import Column, Recognised
from xlcalc.climate.unclear import UnclearFileError, listed
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values


@dataclass(frozen=True)
class Weather:
    """All that was understood of a file."""

    file: Recognised
    months: Months

    @property
    def climate(self) -> Values:
        """A quantity that the file lacks is absent, and a month that it lacks is None."""
        return self.file.about | {name: list(means) for name, means in self.months.means.items()}

    def taken(self, names: list[str]) -> str:
        """Say which columns these quantities came from."""
        series = self.file.records.series
        return "; ".join(f"{WORD_FOR[name]} from {series[name].as_read}" for name in names if name in series)

    @property
    def unused(self) -> str:
        columns = [column for column in self.file.columns if not column.use]
        columns.sort(key=lambda column: not column.why_not)
        names = [f"'{each.heading or each.name}'" + (f" ({each.why_not})" if each.why_not else "") for each in columns]
        return listed(names)

    def unclear_column(self, *quantities: str) -> Column | None:
        """Return a column that would have given one of these, but for a word that is not understood."""
        return next((each for each in self.file.columns if each.cure and each.cure[0] in quantities), None)


@lru_cache(maxsize=8)  # a batch often names one file in every row
def _understood(data: bytes, label: str, said: tuple[Any, ...], near: tuple[Any, ...]) -> Weather:
    file = recognise(data, label, dict(said), dict(near))
    return Weather(file, verified(file.records))


def read_weather(path: files.PathLike, said: Said, near: Values) -> Weather:
    """`near` is the position that the user has in mind. It picks among several places, and stands in for none."""
    return _understood(files.read_bytes(path), Path(path).name, tuple(said.items()), tuple(near.items()))


def named_climate(weather: Weather, path: files.PathLike) -> Values:
    climate = weather.climate
    return climate | {
        "site": climate.get("site") or position_name(climate) or Path(path).stem,
        "climate_source": f"{climate['climate_source'][:300]} (file {Path(path).name})",
    }


def parse_weather(data: bytes, label: str, said: Said | None = None) -> Values:
    """Return what a file's content says of the climate."""
    file = recognise(data, label, said or {}, {})
    return Weather(file, verified(file.records)).climate


def climate_of_cells(rows: list[list[Any]], label: str) -> Values:
    """Return the climate in a range of cells. A formula can neither take `read_as` nor show a note."""
    try:
        file = from_grids([(rows, "")], label, TABLE, {}, {})
        weather = Weather(file, verified(file.records))
    except UnclearFileError as error:
        raise InputError(f"{error.cause} Put that right in the range's cells or headings.") from None
    climate = weather.climate
    if column := weather.unclear_column(*(name for name in ("humidity", "wind_speed") if name not in climate)):
        raise InputError(
            f"{label}: in '{column.heading}', {column.why_not}. Take it out, or start that heading with #."
        )
    if weather.unused and not ("temperature" in climate and climate.keys() & {"irradiation", "sunshine_hours"}):
        raise InputError(f"{label}: it lacks the irradiation or the temperature. Columns not used: {weather.unused}.")
    return climate
