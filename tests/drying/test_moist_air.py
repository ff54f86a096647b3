import pytest

from tests.support.oracles import psychrolib
from xlcalc.drying import load, moist_air


@pytest.mark.parametrize(("temperature", "humidity", "elevation"), [(1, 0.9, 0), (25, 0.6, 2326), (70, 0.2, 500)])
def test_equal_to_psychrolib(temperature, humidity, elevation):
    pressure = psychrolib.GetStandardAtmPressure(elevation)
    ratio = psychrolib.GetHumRatioFromRelHum(temperature, humidity, pressure)
    assert moist_air.pressure_at(elevation) == pytest.approx(pressure)
    assert moist_air.humidity_ratio(temperature, humidity, pressure) == pytest.approx(ratio)
    assert moist_air.relative_humidity(temperature, ratio, pressure) == pytest.approx(humidity)


def test_air_model_in_a_humid_month():
    ambient, exhaust = (psychrolib.GetHumRatioFromRelHum(*state, 101325) for state in ((26, 0.8), (32, 0.8)))
    warming = psychrolib.GetMoistAirEnthalpy(58, ambient) - psychrolib.GetMoistAirEnthalpy(26, ambient)
    assert load.air_heat(26, 0.8, 58, 32, 0.8, 101325) == pytest.approx(warming / (exhaust - ambient) / 1e6)


def test_dry_air_takes_up_only_what_its_cooling_pays_for():
    # Cooling by 26 K evaporates the water, and the air was warmed by 36 K to get there.
    assert load.air_heat(22, 0.2, 58, 32, 0.8, 101325) == pytest.approx(2.4254 * 36 / 26, rel=1e-4)


def test_the_air_model_is_never_below_the_latent_heat():
    assert load.air_heat(36, 0.1, 58, 32, 0.8, 101325) == pytest.approx(2.4254, rel=1e-4)
