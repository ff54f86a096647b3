"""An air heater through all 8,760 hours of a weather year, with pvlib's sun and PsychroLib's air. It shares no code
with xlcalc: only the collector's data sheet, and the rule that heat counts when the dryer can use it.
"""

import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from tests.support.oracles import psychrolib, pvlib

YEARS = ("Greensboro", "Sand Point", "Miami")
SHEET = {"rated_gain": 0.62, "rated_loss": 5.0, "rated_flow": 0.02, "rated_modifier": 0.1}


@cache
def typical_year(name):
    """Return records stamped at the middle of their hour, and the latitude, longitude and elevation."""
    data = Path(pvlib.__file__).parent / "data"
    if name == "Miami":
        raw, meta = pvlib.iotools.read_tmy2(data / "12839.tm2")
        columns = {"ghi": raw.GHI, "dni": raw.DNI, "dhi": raw.DHI, "temp_air": raw.DryBulb / 10}
        hours = pd.DataFrame(columns | {"relative_humidity": raw.RHum, "wind_speed": raw.Wspd / 10})
        hours.index += pd.Timedelta(minutes=30)
    else:
        file = {"Greensboro": "723170TYA.CSV", "Sand Point": "703165TY.csv"}[name]
        hours, meta = pvlib.iotools.read_tmy3(data / file, coerce_year=1990, map_variables=True)
        hours.index -= pd.Timedelta(minutes=30)
    return hours, (meta["latitude"], meta["longitude"], meta["altitude"])


class Year:
    def __init__(self, hours, place):
        self.hours, (self.latitude, longitude, self.elevation) = hours, place
        self.slope, facing = max(round(abs(self.latitude)), 10), 180 if self.latitude >= 0 else 0
        sun = pvlib.solarposition.get_solarposition(hours.index, self.latitude, longitude)
        angles = self.slope, facing, sun.apparent_zenith, sun.azimuth
        light = pvlib.irradiance.get_total_irradiance(*angles, hours.dni, hours.ghi, hours.dhi, albedo=0.2)
        scattered = pvlib.iam.marion_diffuse("ashrae", self.slope, b=SHEET["rated_modifier"])
        beam = light.poa_direct * pvlib.iam.ashrae(pvlib.irradiance.aoi(*angles), SHEET["rated_modifier"])
        self.light = beam + light.poa_sky_diffuse * scattered["sky"] + light.poa_ground_diffuse * scattered["ground"]
        utc = hours.index.tz_convert("UTC")
        self.solar_time = (utc.hour + utc.minute / 60 + longitude / 15 + sun.equation_of_time.to_numpy() / 60) % 24
        pressure = psychrolib.GetStandardAtmPressure(self.elevation)
        pairs = zip(hours.temp_air, hours.relative_humidity.clip(1, 100) / 100, strict=True)
        self.heat_capacity = 1006 + 1860 * np.array([psychrolib.GetHumRatioFromRelHum(*air, pressure) for air in pairs])

    def climate(self):
        """Return the monthly means, which are all that xlcalc is told."""
        month, air = self.hours.index.month, self.hours.temp_air
        means, by_day = (
            self.hours[["ghi", "temp_air", "relative_humidity", "wind_speed"]].groupby(month).mean(),
            air.groupby([month, air.index.day]),
        )
        return {
            "site": "Typical year", "latitude": self.latitude, "elevation": self.elevation,
            "collector_slope": self.slope,
            "irradiation": (means.ghi * 0.0864).tolist(), "temperature": means.temp_air.tolist(),
            "humidity": means.relative_humidity.tolist(), "wind_speed": means.wind_speed.tolist(),
            "daily_range": (by_day.max() - by_day.min()).groupby(level=0).mean().tolist(),
        }  # fmt: skip

    def daily_spread(self):
        """Return, by month, the standard deviation of the means of five fifths of its days, over their mean."""
        light = self.hours.ghi
        days = light.groupby([light.index.month, light.index.day]).sum()
        # With each day counted five times, a month of any length parts evenly.
        fifths = [np.sort(np.repeat(days[month].to_numpy(), 5)).reshape(5, -1).mean(axis=1) for month in range(1, 13)]
        return [float(each.std() / each.mean()) for each in fifths]

    def simulate(self, area, air_flow, collector_flow, temperature, start, hours, days_a_week):
        """Return the year's load and its solar heat, in MJ."""
        minutes = np.asarray(self.solar_time)[:, None] + (np.arange(12) + 0.5) / 12 - 0.5
        working = ((minutes - start) % 24 < hours).mean(axis=1) * (np.arange(len(minutes)) // 24 % 7 < days_a_week)
        tested, used = SHEET["rated_flow"] * 1007, collector_flow / area * 1007
        plate_loss = -tested * np.log(1 - SHEET["rated_loss"] / tested)  # Duffie and Beckman, section 6.20
        gain = area * SHEET["rated_gain"] * used * (1 - np.exp(-plate_loss / used)) / SHEET["rated_loss"] * self.light
        load = air_flow * self.heat_capacity * (temperature - self.hours.temp_air).clip(lower=0)
        return (load * working).sum() * 3600e-6, (np.minimum(gain, load) * working).sum() * 3600e-6


#: Start, hours a day, and days a week.
SCHEDULES = ((8, 9, 7), (0, 24, 7), (8, 9, 5), (6, 16, 7), (14, 14, 7), (10, 4, 7))
CASES = [(area, temperature, *shift) for shift in SCHEDULES for temperature in (40, 55, 80) for area in (25, 80, 250)]


def compare(year, **more):
    """Return xlcalc's solar fraction and load, each beside the hour-by-hour one, for every case."""
    import xlcalc

    rows, climate = [], year.climate() | more
    for area, temperature, start, hours, days in CASES:
        month_days = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
        flow = min(1.0, 0.03 * area)
        ours = xlcalc.appraise(
            load_model="process_air", air_flow=1, collector_area=area, collector_flow=flow, parallel_rows=5,
            drying_temperature=temperature, start_hour=start, hours_per_day=hours, working_days=month_days * days / 7,
            sensitivity="no", risk_draws=0, **climate, **SHEET,
        )  # fmt: skip
        load, solar = year.simulate(area, 1, flow, temperature, start, hours, days)
        rows.append((ours["annual_solar_fraction"], solar / load, ours["annual_load"], load))
    return pd.DataFrame(rows, columns=["ours", "hourly", "our_load", "hourly_load"])


def from_epw(path):
    hours, meta = pvlib.iotools.read_epw(path, coerce_year=1990)
    hours.index += pd.Timedelta(minutes=30)
    return hours, (meta["latitude"], meta["longitude"], meta["altitude"])


if __name__ == "__main__":
    for name in sys.argv[1:] or YEARS:
        year = Year(*(typical_year(name) if name in YEARS else from_epw(name)))
        for basis, spread in (("by latitude", None), ("with its own spread", year.daily_spread())):
            cases = compare(year, daily_spread=spread)
            error = (cases.ours - cases.hourly).abs()
            print(f"{name}, {basis}: mean error {error.mean():.3f}, worst {error.max():.3f}")
