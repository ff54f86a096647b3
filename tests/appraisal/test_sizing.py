import pytest

import xlcalc
from tests.support.workbooks import QUICK


def appraise(**inputs):
    return xlcalc.appraise(template="sizing", **QUICK | inputs)


def test_the_published_sizing():
    result = appraise()
    expected = {
        "daily_mass": 180.9, "daily_water": 31.38, "daily_energy": 76.25, "area": 26.48, "units": 11,
        "collector_width": 2.71, "collector_length": 8.12, "chamber_length": 2.03, "tray_count": 55, "bed_depth": 5.48,
        "unit_cost": 2805, "investment": 30_855, "payback_years": 5.69,
    }  # fmt: skip
    assert {name: round(result[name], 2) for name in expected} == expected
    assert result["yearly"]["cash_flow"][:7] == pytest.approx(
        [-30855, 4279, 4706.9, 5177.3, 5695.2, 6265.2, 6891.5], abs=0.5
    )
    assert result["yearly"]["cumulative"][6] == pytest.approx(2160, abs=1)  # printed as 5,160
    assert result["air_flow_needed"] == pytest.approx(2647.7 / 1007 / 30, rel=1e-4)


def test_savings_from_the_tariff():
    typed, derived = appraise(), appraise(savings_basis="from the tariff")
    assert derived["counted_savings"] == pytest.approx(3671, abs=1)
    assert "worth ETB 3,672 at the tariff" in " ".join(typed["warnings"])
    assert "at the tariff" not in " ".join(derived["warnings"])


def test_a_whole_number_of_units_is_not_rounded_up():
    assert appraise(wet_mass=100, initial_moisture=0.5, final_moisture=0, latent_heat=2.304, irradiance=640,
                    sun_hours=8,
                    drying_efficiency=0.25)["units"] == 10  # fmt: skip


def test_never():
    result = appraise(annual_savings=700)
    assert result["payback_years"] is None
    assert "does not pay back" in result["verdict"]
