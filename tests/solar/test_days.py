"""The kinds of day: they keep the month's mean, and are as far apart as the climate or the latitude says."""

import numpy as np
import pytest

from xlcalc.solar.days import Days
from xlcalc.solar.geometry import extraterrestrial


def days(latitude, clearness, spread=None):
    return Days(latitude, clearness * extraterrestrial(latitude), spread)


def spread_of(kinds):
    return kinds.brightness.std(axis=0).ravel()


@pytest.mark.parametrize("clearness", [0.1, 0.3, 0.5, 0.7, 0.86])
@pytest.mark.parametrize("spread", [None, 0, 0.2, 2])
def test_the_days_keep_the_mean_and_stay_possible(clearness, spread):
    light = days(12, clearness, None if spread is None else [spread] * 12).irradiation[..., 0]
    assert light.mean(axis=0) == pytest.approx(clearness * extraterrestrial(12))
    assert (np.diff(light, axis=0) >= 0).all()
    assert (light > 0).all()
    assert (light < extraterrestrial(12)).all()


def test_each_month_takes_its_own_spread():
    spread = np.linspace(0, 0.5, 12)
    assert spread_of(days(7, 0.5, spread)) == pytest.approx(spread, abs=1e-12)


def test_days_are_more_alike_towards_the_equator():
    equator, tropic, temperate = (spread_of(days(latitude, 0.5)).mean() for latitude in (0, -23, 50))
    assert equator < tropic < temperate
    assert equator / temperate == pytest.approx(0.60 / 0.95, abs=0.06)  # the stations' medians within 10° and past 36°


def test_polar_night_has_no_light_whatever_the_spread():
    light = days(85, 0.5, [1.0] * 12).irradiation
    assert np.isfinite(light).all()
    assert not light[:, 0].any()
