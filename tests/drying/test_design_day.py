import numpy as np
import pytest
from scipy.integrate import simpson

import xlcalc
from tests.support.oracles import psychrolib
from tests.support.workbooks import QUICK
from xlcalc.appraisal.methods.sizing.day import unit_of
from xlcalc.appraisal.methods.sizing.inputs import SCHEMA
from xlcalc.drying.design_day import Weather, simulate
from xlcalc.solar.collector import Conditions, Stream

CROP = {"initial_moisture": 0.8, "final_moisture": 0.15, "air_dry_moisture": 0.13, "unit_load": 20}


@pytest.mark.parametrize(
    "inputs",
    [
        {},
        {"site": "Port Harcourt", "design_month": "Jul", "start_hour": 0, "end_hour": 24, **CROP},
        {"site": "Kano", "air_flow": 0.05, "covers": 2, "trays": 10},
        {"site": "Ames", "design_month": "Jan"},
        {"site": "Lusaka", "collector_slope": 0, "chamber_height": 0, "vent_area": 0.0001},
    ],
)
def test_balances_close_and_no_air_is_supersaturated(inputs):
    result = xlcalc.appraise(template="sizing", **inputs, **QUICK)
    assert result["day_energy_error"] < 0.005
    assert result["day_water_error"] < 0.005
    assert max(result["tray"]["peak_humidity"]) <= 1 + 1e-9
    assert sum(result["tray"]["water_removed"]) == pytest.approx(result["day_water"])
    assert result["day_water"] > 0


def test_the_exhaust_carries_the_water_by_psychrolib():
    """The balance again, from outside: reported temperatures and humidities, by another library and another rule."""
    unit = unit_of(SCHEMA.validate({}), 40.0)
    hours = np.linspace(8, 16, 161)
    day = simulate(unit, lambda hour: Weather(800, 640, 50, 22), hours, 0.008, 1.0, 101325)
    states = zip(day.tray_temperature[:, -1], np.minimum(day.tray_humidity[:, -1], 1), strict=True)
    exhaust = np.array([psychrolib.GetHumRatioFromRelHum(*state, 101325) for state in states])
    assert simpson(day.air_flow * (exhaust - 0.008), x=hours * 3600) == pytest.approx(
        day.water_removed[-1].sum(), rel=0.005
    )


@pytest.mark.parametrize(
    ("flow", "changes"),
    [
        (0.01, {}),
        (0.05, {}),
        (0.04, {"channel_depth": 20, "plate_material": "Copper black on copper"}),
        (0.02, {"covers": 2}),
    ],
)
def test_steady_sun_agrees_with_the_monthly_collector(flow, changes):
    unit = unit_of(SCHEMA.validate({}) | {"air_flow": flow} | changes, 16.0)
    absorbed = 800 * float(unit.collector.acceptance(np.ones((1, 1)))[0, 0])
    in_cover = 800 * (1 - np.exp(-0.064 * unit.collector.covers))
    day = simulate(unit, lambda hour: Weather(800, absorbed, in_cover, 25), np.array([0, 5.0]), 0, 1.5, 101325)
    around = Conditions(15, np.array([absorbed]), 25, 1.5)
    monthly = unit.collector.performance(Stream(2.0, flow, 1), around).removal_factor[0] * absorbed * 2
    assert flow * 1006 * (day.outlet[-1] - 25) == pytest.approx(monthly, rel=0.10)


def test_a_taller_chimney_draws_more_air():
    low, tall = (xlcalc.appraise(template="sizing", chamber_height=height, **QUICK) for height in (0.5, 3))
    assert max(tall["hourly"]["air_flow"]) > 1.2 * max(low["hourly"]["air_flow"])


def test_polar_night():
    irradiation = [0, 1, 5, 12, 17, 19, 17, 11, 6, 2, 0.1, 0]
    site = {"site": "North", "latitude": 69, "irradiation": irradiation, "temperature": 0, "humidity": 80}
    result = xlcalc.appraise(template="sizing", design_month="Dec", **site, **QUICK)
    assert max(result["hourly"]["irradiance"]) == 0
    assert result["day_efficiency"] is None
