"""The figures that the Earth has, and how many others a file may hold."""

import numpy as np

#: The share of a quantity's records, or days, that may be left out as impossible before the file is refused.
MANY = 0.05
HOTTEST_MONTH = 43  # °C
_LIMITS = {
    "irradiation": (0, 50),
    "sunshine_hours": (0, 24.5),
    "temperature": (-90, 48),
    "daily_range": (0, 45),
    "humidity": (1.01, 105),
    "wind_speed": (0, 50),
    "daily_spread": (0, 2),
}
# A sensor reads a little below zero at night: these are -50 and 1,600 W/m².
_OF_A_STEP: dict[str, dict[str, tuple[float, float]]] = {
    "hour": {"irradiation": (-4.32, 138.24), "temperature": (-95, 58), "wind_speed": (0, 90)},
    "day": {},
    "month": {"temperature": (-80, HOTTEST_MONTH)},
}


def limits(name: str, step: str) -> tuple[float, float]:
    """Return the least and the most that a record of an "hour" or less, a "day" or a "month" can have."""
    return (_LIMITS | _OF_A_STEP[step]).get(name, (-np.inf, np.inf))
