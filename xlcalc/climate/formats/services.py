"""The JSON replies of weather services, each as the table that the service's CSV would have been."""

from collections.abc import Callable, Iterable
from typing import Any

from xlcalc.climate.formats.unpacked import Unpacked
from xlcalc.errors import InputError

_POSITION = ("latitude", "longitude", "elevation")


def _table(records: Iterable[dict[str, Any]], about: dict[str, Any], words: str = "") -> Unpacked:
    flat = [{name: cell for name, cell in record.items() if not isinstance(cell, list | dict)} for record in records]
    header = list(dict.fromkeys(name for record in flat for name in record))
    return Unpacked(header, [list(map(record.get, header)) for record in flat], about, words)


def _power(reply: Any) -> Unpacked:
    series = reply["properties"]["parameter"]
    units = {code: each.get("units") for code, each in reply.get("parameters", {}).items()}
    stamps = [stamp for stamp in next(iter(series.values())) if stamp != "ANN"]
    header = ["date", *(f"{code} ({units[code]})" if units.get(code) else code for code in series)]
    about = dict(zip(("longitude", "latitude", "elevation"), reply["geometry"]["coordinates"], strict=False))
    return Unpacked(header, [[stamp, *(values.get(stamp) for values in series.values())] for stamp in stamps], about)


def _pvgis(reply: Any) -> Unpacked:
    outputs, inputs = reply["outputs"], reply["inputs"]
    records = next((outputs[kind] for kind in ("tmy_hourly", "hourly", "monthly") if kind in outputs), None)
    if not isinstance(records, list):
        raise InputError("this PVGIS file is not a typical year, an hourly series or monthly radiation. Download one.")
    if records[0].keys() & {"G(i)", "Gb(i)"}:
        slope = inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value")
        if slope is None or float(slope):
            plane = "a plane that is tracking the sun" if slope is None else f"a slope of {slope}°"
            raise InputError(f"its irradiance is on {plane}. Download it for a fixed plane with a slope of 0.")
    return _table(records, {name: inputs["location"].get(name) for name in _POSITION})


def _open_meteo(reply: Any) -> Unpacked:
    step = "hourly" if "hourly" in reply else "daily"
    units, series = reply.get(f"{step}_units", {}), reply[step]
    header = [f"{name} ({units[name]})" if name in units else name for name in series]
    about = {name: reply.get(name) for name in _POSITION} | {"zone": reply.get("timezone")}
    return Unpacked(header, list(map(list, zip(*series.values(), strict=True))), about)


def _visual_crossing(reply: Any) -> Unpacked:
    return _table(reply["days"], {name: reply.get(name) for name in _POSITION} | {"site": reply.get("resolvedAddress")})


def _meteostat(reply: Any) -> Unpacked:
    if not isinstance(reply["data"], list) or "wspd" not in reply["data"][0]:
        raise InputError(_UNKNOWN)
    return _table(reply["data"], {})


_UNKNOWN = (
    "this JSON file is not one of NASA POWER, PVGIS, Open-Meteo, Visual Crossing or Meteostat. Download it as CSV."
)
#: A key that marks each service's reply, with its format's name and its unpacker.
_SERVICES: dict[str, tuple[str, Callable[[Any], Unpacked]]] = {
    "properties": ("NASA POWER", _power),
    "outputs": ("PVGIS", _pvgis),
    "hourly": ("", _open_meteo),
    "daily": ("", _open_meteo),
    "days": ("Visual Crossing", _visual_crossing),
    "data": ("Meteostat", _meteostat),
}


def unpack(reply: Any) -> tuple[str, Unpacked]:
    """Return the name of a reply's format, or "" if its headings speak for themselves, and its table."""
    for key, (name, unpacker) in _SERVICES.items():
        if key in reply:
            return name, unpacker(reply)
    raise InputError(_UNKNOWN)
