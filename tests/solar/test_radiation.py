from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.support.oracles import pvlib
from xlcalc.arrays import MONTH_DAYS
from xlcalc.solar import geometry
from xlcalc.solar.radiation import Sky, Surface

# Duffie and Beckman, example 2.19.1.
H = [6.44, 9.89, 12.86, 16.05, 21.36, 23.04, 22.58, 20.33, 14.59, 10.48, 6.37, 5.74]
GROUND = [0.7, 0.7, 0.4, *[0.2] * 8, 0.4]
H_T = np.array([13.7, 17.2, 15.8, 14.7, 16.6, 16.5, 16.8, 17.5, 15.6, 15.2, 11.4, 12.7])


def tilted_irradiation(latitude, irradiation, slope, azimuth=0, ground=0.2, **method):
    return Surface(latitude, slope, azimuth, **method).incident.daily(Sky.of(latitude, irradiation, ground))


def hourly_irradiance(latitude, irradiation, slope, azimuth, ground=0.2):
    return Surface(latitude, slope, azimuth).incident.hourly(Sky.of(latitude, irradiation, ground))


def test_the_textbook_example_by_its_own_method():
    assert tilted_irradiation(43, H, 60, 0, GROUND, peaked=False) == pytest.approx(H_T, abs=0.06)


def test_the_textbook_example_by_hours():
    by_hours = tilted_irradiation(43, H, 60, 0, GROUND)
    assert by_hours == pytest.approx(H_T, rel=0.06)
    assert by_hours @ MONTH_DAYS == pytest.approx(H_T @ MONTH_DAYS, rel=0.02)


def test_extraterrestrial_radiation():
    assert geometry.extraterrestrial(43, 105) == pytest.approx(33.8, abs=0.05)  # example 1.10.1


def test_sunshine_estimate_equals_fao():
    # FAO paper 56, example 10: Rio de Janeiro in May, 7.1 hours a day.
    assert geometry.irradiation_from_sunshine(-22.9, 7.1)[4] == pytest.approx(14.5, abs=0.2)


@pytest.mark.parametrize("file", ["723170TYA.CSV", "703165TY.csv"])
@pytest.mark.parametrize("azimuth", [0, 45, -45])
def test_within_four_percent_of_pvlib_by_the_hour(file, azimuth):
    data, meta = pvlib.iotools.read_tmy3(Path(pvlib.__file__).parent / "data" / file, coerce_year=2001)
    data.index -= pd.Timedelta(minutes=30)
    sun = pvlib.solarposition.get_solarposition(data.index, meta["latitude"], meta["longitude"])
    hourly = pvlib.irradiance.get_total_irradiance(
        35, 180 + azimuth, sun["apparent_zenith"], sun["azimuth"], data["dni"], data["ghi"], data["dhi"], albedo=0.2
    )["poa_global"]
    horizontal = data["ghi"].groupby(data.index.month).mean().to_numpy() * 0.0864
    ours = tilted_irradiation(meta["latitude"], horizontal, 35, azimuth) @ MONTH_DAYS
    assert ours == pytest.approx(hourly.sum() * 0.0036, rel=0.04)


def test_a_southern_site_faces_north():
    horizontal = 0.55 * geometry.extraterrestrial(-33.7)
    north, south = tilted_irradiation(-33.7, horizontal, 34, np.array([0, 180]))
    assert north[5] > 1.5 * horizontal[5] > 3 * south[5]  # June is midwinter


@pytest.mark.parametrize("latitude", [33.7, -33.7])
def test_west_is_positive_in_both_hemispheres(latitude):
    times, irradiance = hourly_irradiance(latitude, 0.6 * geometry.extraterrestrial(latitude), 60, 70)
    assert (times[np.arange(12), irradiance.argmax(axis=1)] > 13).all()


@pytest.mark.parametrize("latitude", [69, 78, 90, -90, 0, 66.6])
def test_polar_night_and_midnight_sun(latitude):
    above = geometry.extraterrestrial(latitude)
    flat, steep = tilted_irradiation(latitude, 0.45 * above + 0.05, np.array([0, 70]))
    assert (steep[above == 0] == 0).all()
    assert flat[above > 0] == pytest.approx(0.45 * above[above > 0] + 0.05)
    assert (steep < 0.6 * 1.41 * geometry.day_length(latitude) * 3.6 + 1e-9).all()  # never near the unshaded sun


def test_december_is_dark_at_69_north():
    assert geometry.extraterrestrial(69)[11] == 0
    assert geometry.day_length(69)[5] == 24


def test_hours_add_up_to_the_day():
    _, irradiance = hourly_irradiance(43, H, 60, 20, GROUND)
    total = irradiance.mean(axis=1) * geometry.day_length(43) * 0.0036
    assert total == pytest.approx(tilted_irradiation(43, H, 60, 20, GROUND))
