"""A year of made-up weather whose days and hours vary as real ones do, and whose monthly means are known exactly."""

import numpy as np
import pandas as pd

LATITUDE, LONGITUDE = 12.5, -8.25
KNOWN = {
    "irradiation": [19, 21, 22, 22, 21, 19, 17, 16, 18, 20, 19, 18],
    "temperature": [22, 25, 28, 31, 30, 28, 26, 25, 26, 27, 25, 23],
    "humidity": [30, 28, 35, 50, 62, 72, 80, 83, 80, 70, 48, 35],
    "wind_speed": [2.4, 2.6, 2.8, 3.0, 2.8, 2.6, 2.4, 2.0, 1.8, 1.8, 2.0, 2.2],
}
_SCATTER = {"irradiation": 4, "temperature": 2, "humidity": 6, "wind_speed": 0.6}
DAILY_RANGE = 10


def days(start="2019-01-01", end="2019-12-31", seed=0):
    """Return each day's irradiation [MJ/m²], temperature [°C], humidity [%] and wind [m/s at 10 m]."""
    time, random = pd.date_range(start, end), np.random.default_rng(seed)
    frame = pd.DataFrame(index=time)
    for name, means in KNOWN.items():
        scatter = pd.Series(random.uniform(-1, 1, len(time)) * _SCATTER[name], time)
        frame[name] = (
            np.array(means)[time.month - 1] + scatter - scatter.groupby([time.year, time.month]).transform("mean")
        )
    frame["high"], frame["low"] = frame["temperature"] + DAILY_RANGE / 2, frame["temperature"] - DAILY_RANGE / 2
    return frame


def hours(daily=None, step=1.0):
    """Return records every `step` hours of solar time, with the irradiation as W/m²."""
    daily = days() if daily is None else daily
    clock = np.arange(0, 24, step)
    frame = daily.loc[daily.index.repeat(len(clock))].drop(columns=["high", "low"])
    frame.index += pd.to_timedelta(np.tile(np.round(clock * 60), len(daily)), unit="min")
    light = np.maximum(np.cos((clock - 12) * np.pi / 12), 0).round(9)
    frame["irradiation"] *= np.tile(light / light.mean(), len(daily)) / 0.0864
    frame["temperature"] += np.tile(DAILY_RANGE / 2 * np.cos((clock - 15) * np.pi / 12), len(daily))
    return frame


def vapour_pressure(frame):
    """Return kPa, by equation 11 of FAO paper 56."""
    air = frame["temperature"]
    return frame["humidity"] / 100 * 0.6108 * np.exp(17.27 * air / (air + 237.3))


def dew_point(frame):
    log = np.log(vapour_pressure(frame) / 0.6108)
    return 237.3 * log / (17.27 - log)


def table(columns, above=f"Latitude,{LATITUDE}", delimiter=",", **options):
    """Return a file's text, from each heading's values."""
    frame = pd.DataFrame({heading: np.asarray(values) for heading, values in columns.items()})
    body = frame.to_csv(index=False, sep=delimiter, float_format="%.6g", lineterminator="\n", **options)
    return f"{above}\n{body}" if above else body


def plain(frame, above=f"Latitude,{LATITUDE}", **more):
    """Return days or hours under plain headings."""
    is_daily = "high" in frame
    columns = {
        "Date": frame.index.strftime("%Y-%m-%d" if is_daily else "%Y-%m-%d %H:%M"),
        "Radiation (MJ/m²)" if is_daily else "Radiation (W/m²)": frame["irradiation"],
        "Temperature (°C)": frame["temperature"],
        "Humidity (%)": frame["humidity"],
        "Wind (m/s)": frame["wind_speed"],
    }
    return table(columns | more, above)
