"""What a climate consists of, and the checks that catch one in the wrong unit or hemisphere."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from xlcalc.arrays import MONTH_DAYS, MONTHS, FloatArray, floats
from xlcalc.inputs.schema import Group, Schema, Values
from xlcalc.inputs.spec import Input, choice, text
from xlcalc.solar import geometry

#: Wind at 2 m over wind at 10 m, by the logarithmic profile of FAO paper 56.
WIND_AT_2_M = 0.748
#: What stands in for a column that a climate lacks: FAO's 2 m/s at 2 m, and a middling daily range.
ASSUMED = {"wind_speed": 2.0 / WIND_AT_2_M, "daily_range": 10.0}

DULLEST_YEAR = 0.235  # the clearest place on Earth, given in kWh for MJ, comes out lower; the dullest, higher
CLEAREST_MONTH = 0.88
TWILIGHT = 0.6  # MJ/m²/day that a month may have though its mean day has no sun

#: Where a climate came from.
LIBRARY, FILE, SERVICE, TYPED, EDITED = ORIGINS = ("the library", "a file", "NASA POWER", "typed", "partly typed")

_monthly = partial(Input, default=None, shape="monthly", simulated=True, number_format="0.0")

PLACE = Group(
    "Site",
    (
        Input("latitude", "Latitude", 0.0, "°", "North is positive.", low=-90, high=90, simulated=True, optional=True),
        Input("longitude", "Longitude", None, "°", "East is positive. For the record only.", low=-180, high=180),
        Input("elevation", "Elevation", None, "m", "Blank: sea level.", low=-450, high=6000, simulated=True),
        text("climate_source", "Source", None, "Where the figures come from."),
        choice("climate_basis", "Irradiation is", None, ("measured", "estimated", "of unstated origin")),
        choice("climate_origin", "Came from", None, ORIGINS, "Set by each run.", bookkeeping=True),
    ),
)
MONTHLY = Group(
    "Monthly climate",
    (
        _monthly("irradiation", "Irradiation on the horizontal", unit="MJ/m²/day", help="1 kWh is 3.6 MJ.", high=50),
        _monthly("sunshine_hours", "Bright sunshine", unit="h/day", help="In place of irradiation.", high=24),
        _monthly("temperature", "Mean temperature", unit="°C", low=-80, high=50),
        _monthly("daily_range", "Daily temperature range", unit="K", help="Blank: 10.", high=40),
        _monthly("humidity", "Relative humidity", unit="%", help="Needed to work out what air can carry.", high=100),
        _monthly("wind_speed", "Wind speed at 10 m", unit="m/s", help="Blank: 2.7.", high=40),
        # The standard deviation of the means of the five fifths of a month's daily irradiations, over their mean.
        _monthly("daily_spread", "Spread of the days", help="Of the sun. From a daily or hourly file. Blank: unknown.",
                 high=2, number_format="0.00"),
    ),
)  # fmt: skip
#: What the simulation reads of a climate.
FIGURES = ("latitude", *(each.name for each in MONTHLY.inputs))


def irradiation_of(climate: Values) -> FloatArray:
    """Return the monthly irradiation [MJ/m²/day], estimated from sunshine if that is all there is."""
    if climate["irradiation"] is not None:
        return floats(climate["irradiation"])
    return geometry.irradiation_from_sunshine(climate["latitude"], floats(climate["sunshine_hours"]))


def monthly_or_assumed(climate: Values, name: str) -> FloatArray:
    """Return twelve wind speeds or daily ranges, assumed where the climate has none."""
    return floats(climate[name] or [ASSUMED[name]] * len(MONTHS))


def climate_notes(climate: Values) -> list[str]:
    """Return a sentence for each thing that had to be assumed."""
    labels = {"wind_speed": "wind speed, so 2.7 m/s", "daily_range": "daily temperature range, so 10 K"}
    return [f"The climate gives no {label} is assumed." for name, label in labels.items() if climate[name] is None]


def irradiation_fault(latitude: float, irradiation: FloatArray) -> str | None:
    """Say what is wrong if the irradiation cannot be in MJ/m²/day at this latitude."""
    above = geometry.extraterrestrial(latitude)
    clearness = float(irradiation @ MONTH_DAYS / (above @ MONTH_DAYS))
    if clearness < DULLEST_YEAR:
        return (
            f"its clearness index is {clearness:.2f}, darker than anywhere on Earth. "
            "It must be in MJ/m²/day: if it is in kWh/m²/day, multiply by 3.6."
        )
    if too_bright := [month for month, excess in zip(MONTHS, irradiation - CLEAREST_MONTH * above, strict=True)
                      if excess > TWILIGHT]:  # fmt: skip
        return (
            f"in {', '.join(too_bright)} it is more than the clearest sky gives at latitude {latitude:g}° "
            f"(the year's clearness index is {clearness:.2f}). Check that it is in MJ/m²/day on the horizontal, "
            "and that a southern latitude is negative."
        )
    return None


def check_sun(climate: Values) -> Iterator[tuple[str, str]]:
    irradiation, sunshine = climate["irradiation"], climate["sunshine_hours"]
    if climate["latitude"] is None:
        yield "latitude", "it is missing. Pick a town, or type its degrees, from -90 to 90."
    elif irradiation is None and sunshine is None:
        yield "irradiation", "it is missing. Give twelve values, or sunshine hours in their place."
    elif irradiation is not None and sunshine is not None:
        yield "sunshine_hours", "both sunshine and irradiation are given. Clear the one that should not count."
    elif sunshine is not None:
        longer = floats(sunshine) > geometry.day_length(climate["latitude"]) + 1
        if longer.any():
            yield "sunshine_hours", f"in {MONTHS[np.argmax(longer)]} it is longer than the day at this latitude."
    elif fault := irradiation_fault(climate["latitude"], floats(irradiation)):
        yield "irradiation", fault


def check_air(climate: Values) -> Iterator[tuple[str, str]]:
    if climate["temperature"] is None:
        yield "temperature", "it is missing. Give twelve monthly means in °C."
    if climate["humidity"] is not None and max(climate["humidity"]) <= 1:
        yield "humidity", "no month is above 1%. It is a percentage: type 65, not 0.65."


CLIMATE = Schema((PLACE, MONTHLY), (check_sun, check_air), {"lat": "latitude", "lon": "longitude"})


def with_defaults(climate: Values) -> tuple[Group, ...]:
    """Return the climate's groups of inputs, with one place's figures as their defaults."""
    return tuple(
        replace(group, inputs=tuple(replace(each, default=climate[each.name], optional=True) for each in group.inputs))
        for group in CLIMATE.groups
    )
