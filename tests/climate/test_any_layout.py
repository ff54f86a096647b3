"""One known climate, written in layouts drawn at random. Each gives that climate or a refusal, and never another."""

import os
import random

import numpy as np
import pandas as pd
import pytest

from tests.support.known_weather import KNOWN, days, hours, table
from xlcalc.climate.formats.weather import parse_weather
from xlcalc.errors import InputError

DRAWS = int(os.environ.get("XLCALC_LAYOUTS", "50"))
NAMES = {
    "irradiation": ("Solar radiation", "GHI", "Rs", "Rayonnement global", "Radiación solar", "Radiação global"),
    "temperature": ("Air temperature", "Tavg", "temp_mean", "Température moyenne", "Temperatura media"),
    "humidity": ("Relative humidity", "RH", "Humidité relative", "Humedad relativa", "Umidade"),
    "wind_speed": ("Wind speed", "ws", "Vitesse du vent", "Velocidad del viento", "Vento"),
}
#: Each unit, with the factor and the zero that give it.
UNITS = {
    "irradiation": {"MJ/m²/day": (1, 0), "kWh/m2/d": (1 / 3.6, 0), "W/m²": (1 / 0.0864, 0), "J/cm²/day": (100, 0)},
    "temperature": {"°C": (1, 0), "deg F": (1.8, 32), "K": (1, 273.15)},
    "humidity": {"%": (1, 0), "0-1": (0.01, 0)},
    "wind_speed": {"m/s": (1, 0), "km/h": (3.6, 0), "km/day": (86.4, 0), "knots": (1 / 0.514444, 0)},
}
MONTH_NAMES = (
    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "ENERO FEBRERO MARZO ABRIL MAYO JUNIO JULIO AGOSTO SEPTIEMBRE OCTUBRE NOVIEMBRE DICIEMBRE",
    "jan fev mar abr mai jun jul ago set out nov dez",
    "1 2 3 4 5 6 7 8 9 10 11 12",
)
DATES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%y-%m-%d", "%d %b %Y", "%Y%m%d", "%Y-%j", "%y%j")


def when(draw, time, step):
    """Return the columns that date the records."""
    if step == "month":
        names = draw.choice(MONTH_NAMES).split()
        return {draw.choice(["Month", "Mois", "Mes", ""]): [names[month - 1] for month in time.month]}
    clock = time.strftime(draw.choice(["%H:%M", "%I:%M %p", "%H:%M:%S"]))
    dates, kind = time.strftime(draw.choice(DATES)), draw.randrange(5)
    if kind == 0:
        return {"Year": time.year, "Month": time.month, "Day": time.day} | ({} if step == "day" else {"Hour": clock})
    if kind == 1:
        return {"YEAR": time.year, "DOY": time.day_of_year} | ({} if step == "day" else {"Time": time.strftime("%H%M")})
    if kind == 2:
        return {"Date": [f"{serial:.5f}" for serial in (time - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)]}
    if step == "day":
        return {draw.choice(["Date", "Fecha", "Data", "day"]): dates}
    return {"Date": dates, "Hora": clock} if kind == 3 else {"Timestamp": dates + " " + clock}


def column(draw, name, frame, step):
    """Return a heading and its figures. Now and then the heading keeps a unit to itself that a check can catch."""
    unit = draw.choice(list(UNITS[name]))
    factor, zero = UNITS[name][unit]
    if name == "irradiation" and step not in ("day", "month"):
        unit, factor = draw.choice([("W/m2", 1), ("kW/m²", 1e-3), ("MJ/m²", step * 36e-4), ("Wh/m²", step)])
    form = "{}" if draw.random() < 0.08 and unit != "knots" else draw.choice(["{} ({})", "{} [{}]", "{} {}"])
    return form.format(draw.choice(NAMES[name]), unit), frame[name] * factor + zero


def written(seed):
    """Return a file, and the monthly means of the records that it holds."""
    draw = random.Random(seed)
    step, year = draw.choice(["month", "month", "day", "day", "day", 3, 2]), draw.choice([1997, 2000, 2014, 2023])
    daily = days(f"{year}-01-01", f"{year + (step == 'day') * draw.randrange(2)}-12-31", seed)
    if step == "month":
        frame = daily = daily.resample("MS").mean()
        frame = frame.iloc[np.roll(range(12), draw.randrange(12))]
    else:
        daily = daily.sample(frac=draw.choice([1, 0.9]), random_state=seed).sort_index()
        for name in KNOWN:
            daily.loc[daily.sample(10, random_state=draw.randrange(99)).index, name] = np.nan
        frame = daily if step == "day" else hours(daily, step)
        frame = draw.choice([frame, frame.iloc[::-1], frame.sample(frac=1, random_state=seed)])
    columns = [column(draw, name, frame, step) for name in KNOWN]
    columns += [("Rain (mm)", frame["humidity"] / 9), ("Soil temperature", frame["temperature"] + 4)][
        : draw.randrange(3)
    ]
    draw.shuffle(columns)
    delimiter, decimal = draw.choice([(",", "."), (";", ","), ("\t", "."), ("\t", ",")])
    gap = draw.choice(["", "NA", "-999", "-9999", "NaN"])
    text = table(when(draw, frame.index, step) | dict(columns), "", delimiter, decimal=decimal, na_rep=gap)
    if step == "month" and draw.random() < 0.4:
        rows = [line.split(delimiter) for line in text.strip("\n").split("\n")]
        text = "\n".join(map(delimiter.join, zip(*rows, strict=True)))
    text = f"{draw.choice(['', 'Our station'])}\nLatitude{delimiter}12.5\n\n{text}".replace(
        "\n", draw.choice(["\n", "\r\n"])
    )
    return text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), daily.groupby(daily.index.month).mean()


def outcome(seed):
    content, means = written(seed)
    try:
        found = parse_weather(content, "f")
    except InputError as error:
        return str(error)
    for name in KNOWN:
        assert found.get(name) == pytest.approx(means[name].tolist(), rel=1e-3), f"seed {seed}: {name}"
    return None


def test_each_layout_gives_the_climate_or_a_refusal_with_a_way_out():
    refusals = {seed: refusal for seed in range(DRAWS) if (refusal := outcome(seed))}
    assert [refusal for refusal in refusals.values() if not refusal.endswith('"')] == []
    assert len(refusals) < 0.3 * DRAWS  # those that hide a unit, or whose dates can be read two ways
