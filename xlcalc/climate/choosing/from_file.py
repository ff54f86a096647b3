"""A run's climate from a weather file, with what the file lacks taken from a town or from figures typed in."""

from collections.abc import Collection
from pathlib import Path

from xlcalc.arrays import MONTHS, floats
from xlcalc.climate.formats.weather import Weather, named_climate
from xlcalc.climate.places.position import distance, position_name
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.unclear import UnclearFileError, advice, unclear
from xlcalc.inputs.schema import Values
from xlcalc.inputs.spec import MAX_TEXT
from xlcalc.solar.geometry import irradiation_from_sunshine

_FAR = 300  # km
_SUNS = ("irradiation", "sunshine_hours")
_OPTIONAL = ("daily_range", "humidity", "wind_speed")
#: The quantities of the columns that each could come from.
_SOURCES = {
    "irradiation": _SUNS,
    "sunshine_hours": _SUNS,
    "temperature": ("temperature",),
    "humidity": ("humidity", "dew_point"),
    "wind_speed": ("wind_speed",),
}


def _gaps(climate: Values, name: str) -> list[str]:
    values = climate.get(name) or [None] * len(MONTHS)
    return [month for month, value in zip(MONTHS, values, strict=True) if value is None]


def _described(name: str, gaps: list[str]) -> str:
    return name.replace("_", " ") + ("" if len(gaps) == len(MONTHS) else f" for {', '.join(gaps)}")


def _needed(climate: Values, typed: Collection[str]) -> list[str]:
    """Return the quantities that the file must give, or a town in its place."""
    names = [] if set(_SUNS) & set(typed) else ["sunshine_hours" if climate.get("sunshine_hours") else "irradiation"]
    return names if "temperature" in typed else [*names, "temperature"]


def _borrow(climate: Values, lender: Values, names: list[str]) -> list[str]:
    """Fill a file's gaps from another climate, and return what was taken."""
    for name in ("latitude", "longitude", "elevation"):
        if climate.get(name) is None:
            climate[name] = lender[name]
    taken = []
    for name in names:
        if name in _SUNS and not climate.get(name) and not lender[name]:
            name = "sunshine_hours"  # a site of the user's own may have only that
        if (gaps := _gaps(climate, name)) and lender[name]:
            taken.append(_described(name, gaps))
            own = climate.get(name) or [None] * len(MONTHS)
            climate[name] = [lent if value is None else value for value, lent in zip(own, lender[name], strict=True)]
            if name == "irradiation":
                climate["climate_basis"] = lender["climate_basis"]
    return taken


def _as_irradiation(climate: Values) -> None:
    """Turn some months' sunshine into irradiation, so that a town's irradiation can fill the others."""
    hours = climate.pop("sunshine_hours")
    light = irradiation_from_sunshine(climate["latitude"], floats([each or 0 for each in hours]))
    climate["irradiation"] = [
        None if had is None else round(float(mj), 4) for had, mj in zip(hours, light, strict=True)
    ]


def _require_understood(weather: Weather, climate: Values, needed: list[str]) -> None:
    """A town must not stand in for a column that the file has, and that is only unclear."""
    for name in needed:
        if not climate.get(name) and (column := weather.unclear_column(*_SOURCES[name])) and column.cure:
            word = column.cure[1].partition("=")[0]
            cause = (
                f"in the heading '{column.heading}', {column.why_not}. Name the column if it is the {word} all the "
                f"same, with its unit if that word is one, or else say {word}=none."
            )
            raise unclear(weather.file.records.label, cause, column.cure[1])


def lack_of(weather: Weather, climate: Values, typed: Collection[str]) -> UnclearFileError | None:
    """Return the refusal of a climate that still lacks what an appraisal needs."""
    lacking = {name: gaps for name in _needed(climate, typed) if (gaps := _gaps(climate, name))}
    faults = [f"no {_described(name, gaps)}" for name, gaps in lacking.items()]
    words = []
    if climate.get("latitude") is None and "latitude" not in typed:
        faults, words = ["no latitude", *faults], ["latitude=DEGREES"]
    if not faults:
        return None
    cause = [f"it has {' and '.join(faults)}."]
    absent = [name for name in lacking if name not in weather.file.records.series]
    unknown = [column.name for column in weather.file.columns if column.is_unknown]
    if lacking:
        cause += weather.months.doubts
    if absent and weather.unused:
        cause.append(f"Columns not used: {weather.unused}.")
    if absent and unknown and len(absent) == len(lacking):
        heading = unknown[0] if len(unknown) == len(absent) == 1 else "HEADING"
        words += [f"{WORD_FOR[name]}={heading}" for name in absent]
        cause.append("A nearby town can supply what is missing (town=NAME). Or, if a column holds it, say which.")
    elif lacking:
        words = ["town=NAME"]
        cause.append("Name a nearby town to supply what is missing, or type those figures.")
    else:
        cause.append("Give it, with south as negative, or name a nearby town (town=NAME).")
    return unclear(weather.file.records.label, " ".join(cause), "; ".join(words))


def _reading_notes(weather: Weather, own: list[str], label: str) -> list[str]:
    unused = f" Columns not used: {weather.unused}." if weather.unused else ""
    notes = [f"Read from {label}: {weather.taken(own) or 'none of its figures'}.{unused}"]
    notes += [f"{label}: {doubt}" for doubt in weather.months.doubts]
    for name in ("humidity", "wind_speed"):
        if name not in own and (column := weather.unclear_column(*_SOURCES[name])) and column.cure:
            notes.append(f"{label}: '{column.heading}' is not used, unless you name it. {advice(column.cure[1])}")
    return notes


def completed(
    weather: Weather,
    path: Path,
    position: Values,
    town: tuple[str, Values] | None,
    typed: Collection[str],
    notes: list[str],
) -> Values:
    """Return a file's climate at `position`, if one is given, with its gaps filled from `town`. It may still lack some.

    `typed` names the climate inputs that the user also gave, which will be laid over the result.
    """
    climate = named_climate(weather, path)
    if distance(climate, position) > _FAR:
        where = position_name(climate) or f"latitude {climate['latitude']:g}"
        cause = f"it is for {where}, far from the position given. If it is the file that is wrong, say so."
        raise unclear(path.name, cause, "; ".join(f"{name}={figure:g}" for name, figure in position.items()))
    climate |= position
    _require_understood(weather, climate, _needed(climate, typed))
    replaced = {*typed, *(_SUNS if set(_SUNS) & set(typed) else ())}
    own = [name for name in weather.months.means if name not in replaced]
    if town:
        name, lender = town
        apart = distance(climate, lender)
        if climate.get("sunshine_hours") and _gaps(climate, "sunshine_hours") and lender["irradiation"]:
            climate["latitude"] = lender["latitude"] if climate.get("latitude") is None else climate["latitude"]
            _as_irradiation(climate)
        sun = "sunshine_hours" if climate.get("sunshine_hours") else "irradiation"
        taken = ", ".join(_borrow(climate, lender, [sun, "temperature", *_OPTIONAL]))
        if taken:
            climate["climate_source"] = f"{climate['climate_source']}; {taken} from {name}"[:MAX_TEXT]
        if apart > _FAR:
            used = f"supplies the {taken}" if taken else "is not used"
            notes.append(f"{name} is {apart:,.0f} km from the weather file's position, and {used}.")
        else:
            climate["site"] = name
            if taken:
                notes.append(f"{name}'s figures are used for what the weather file lacks: {taken}.")
    for name in _OPTIONAL:
        if climate.get(name) and (gaps := _gaps(climate, name)) and name not in typed:
            notes.append(f"The weather file has no {_described(name, gaps)}, so none of that column is used.")
            climate[name] = None
            own.remove(name)
    notes += _reading_notes(weather, own, path.name)
    return climate
