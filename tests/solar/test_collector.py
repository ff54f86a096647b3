"""Examples are those of Duffie and Beckman."""

import numpy as np
import pytest

from tests.support.oracles import pvlib
from xlcalc.solar import heat_transfer, optics
from xlcalc.solar.collector import Conditions, RatedCollector, Stream


@pytest.mark.parametrize(("covers", "emittance", "expected"), [(1, 0.95, 6.64), (1, 0.10, 3.64), (2, 0.95, 3.87)])
def test_top_loss(covers, emittance, expected):
    assert heat_transfer.top_loss(283.15, 45, 10, covers, emittance, 0.88)(373.15) == pytest.approx(expected, abs=0.01)


def test_two_clear_covers():
    assert optics.transmittance(np.array([1, 0.5]), 1.526, 0, 2)[0] == pytest.approx([0.85, 0.76], abs=0.005)  # 5.1.2


def test_angular_transmittance_equals_pvlib():
    angles = np.array([0, 30, 60, 75, 85])
    through = optics.transmittance(np.cos(np.radians(angles)), 1.526, 16 * 0.004)[0]
    # pvlib follows the first surface only, so the two part slightly at grazing angles.
    assert (through / through[0])[:3] == pytest.approx(pvlib.iam.physical(angles, 1.526, 16, 0.004)[:3], abs=0.03)
    assert optics.incidence_modifier(np.cos(np.radians(angles)), 0.1) == pytest.approx(pvlib.iam.ashrae(angles, 0.1))


def test_transmittance_absorptance_by_hand():
    # Head on: τ = (1 − 0.0434)/(1 + 0.0434) × exp(−0.064) = 0.860, and (τα) is about 1.01 τα.
    assert optics.transmittance_absorptance(1, 1.526, 0.064, 1, 0.9) == pytest.approx(1.01 * 0.860 * 0.9, rel=0.006)


def test_hollands_convection():
    # Example 3.11.1: plates at 70 and 50 °C, 25 mm apart, at 45°.
    assert heat_transfer.gap_convection(343.15, 323.15, 0.025, 45, 101325) == pytest.approx(2.78, rel=0.04)
    still = heat_transfer.gap_convection(300, 310, 0.025, 45, 101325)
    assert still == pytest.approx(0.0267 / 0.025, rel=0.02)  # heated from above, air only conducts


def test_a_data_sheet_is_corrected_for_flow():
    rated = RatedCollector(gain=0.6, loss=4.0, test_flow=0.02, modifier=0.1)
    at = [
        rated.performance(Stream(10, flow, 1), Conditions(0, np.ones(1), 20, 1)).removal_factor[0]
        for flow in (0.2, 0.1)
    ]
    # exp(−F'U/Gc) is 1 − 4/20.14 at the test flow, and its square at half of it.
    assert at == pytest.approx([1, 10.07 * (1 - (1 - 4 / 20.14) ** 2) / 4])
