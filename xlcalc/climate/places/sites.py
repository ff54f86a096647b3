"""The site library: the built-in towns, then the user's own."""

import csv
import re
from functools import cache
from itertools import groupby
from pathlib import Path

from xlcalc.climate.inputs import CLIMATE, LIBRARY
from xlcalc.climate.origin import origin_in_format_1
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import match_key
from xlcalc.library import Shelf

SOURCE = (
    "1961-1990 normals interpolated from the Climatic Research Unit's CRU CL 2.0 grid (New, Lister, Hulme and Makin "
    "2002), with irradiation estimated from sunshine hours"
)
CREDIT = (
    "Built-in climates: the Climatic Research Unit's CRU CL 2.0 (New, Lister, Hulme and Makin 2002, Climate Research "
    "21:1-25), under the Open Database License. Their irradiation is an estimate from sunshine hours."
)
_CAVEATS = {"Benin City": ". Its figures are for a point 58 km west of the town"}
#: What may follow a built-in town's name: its state or region, and other names for its country.
_WITHIN = {
    "Addis Ababa": "Shewa", "Kumasi": "Ashanti", "New Delhi": "Delhi, NCT", "Nairobi": "Nairobi",
    "Abuja": "FCT, Federal Capital Territory", "Benin City": "Edo", "Calabar": "Cross River", "Enugu": "Enugu",
    "Ibadan": "Oyo", "Ilorin": "Kwara", "Jos": "Plateau", "Kaduna": "Kaduna", "Kano": "Kano", "Lagos": "Lagos",
    "Maiduguri": "Borno", "Makurdi": "Benue", "Minna": "Niger State", "Port Harcourt": "Rivers", "Sokoto": "Sokoto",
    "Yola": "Adamawa", "Ames": "Iowa, IA", "Manhattan KS": "Kansas, KS", "Topeka": "Kansas, KS", "Lusaka": "Lusaka",
    "Ethiopia": "ET, ETH", "Ghana": "GH, GHA", "India": "IN, IND", "Kenya": "KE, KEN", "Nigeria": "NG, NGA",
    "United States": "US, USA, United States of America", "Zambia": "ZM, ZMB",
}  # fmt: skip
_KINDS_OF_AREA = "State, Region, Province, County, City"
_ALSO_CALLED = {"Manhattan KS": "Manhattan Kansas", "New Delhi": "Delhi", "Addis Ababa": "Addis Abeba"}
_COLUMNS = {
    "irradiation": "irradiation_mj_m2_day",
    "temperature": "temperature_c",
    "daily_range": "daily_range_c",
    "humidity": "humidity_pct",
    "wind_speed": "wind_10m_m_s",
}


@cache
def _rows() -> dict[str, list[dict[str, str]]]:
    lines = Path(__file__).with_name("site_normals.csv").read_text(encoding="utf-8").splitlines()
    return {name: list(rows) for name, rows in groupby(csv.DictReader(lines), lambda row: row["site"])}


@cache
def built_in_sites() -> dict[str, Values]:
    return {
        name: dict.fromkeys(CLIMATE.inputs)
        | {field: [float(row[heading]) for row in rows] for field, heading in _COLUMNS.items()}
        | {"latitude": float(rows[0]["latitude"]), "longitude": float(rows[0]["longitude"])}
        | {"elevation": float(rows[0]["elevation_m"]), "climate_source": SOURCE + _CAVEATS.get(name, "")}
        | {"climate_basis": "estimated", "climate_origin": LIBRARY}
        for name, rows in _rows().items()
    }


def country_of(site: str) -> str | None:
    """Return a built-in town's country."""
    return _rows()[site][0]["country"] if site in _rows() else None


def town_meant(typed: object) -> str | None:
    """Return the built-in town that a name with its state or country means.

    >>> town_meant("Ibadan, Oyo State"), town_meant("Lagos Nigeria"), town_meant("Lagos, Portugal")
    ('Ibadan', 'Lagos', None)
    """
    key = match_key(typed)
    for town in _rows():
        names = [match_key(town), match_key(_ALSO_CALLED.get(town, town))]
        if key.startswith(tuple(names)):
            country = str(country_of(town))
            areas = ", ".join([_WITHIN[town], country, _WITHIN[country], _KINDS_OF_AREA]).split(",")
            if re.fullmatch(f"({'|'.join(names)})({'|'.join(map(match_key, areas))}){{0,5}}", key):
                return town if key in names or re.search(r"\w\W+\w", str(typed)) else None
    return None


def _migrated(entry: Values) -> Values:
    """Return an entry as today's.

    Format 1 had no origin, and did not call sunshine hours an estimate. Formats 1 and 2 had no spread of the days,
    which stays unknown.
    """
    basis = {"climate_basis": "estimated"} if entry.get("sunshine_hours") else {}
    return {"climate_origin": origin_in_format_1(entry.get("climate_source"))} | entry | basis


SITES = Shelf("site", CLIMATE, built_in_sites, _migrated, town_meant)
