"""A series that changes its unit on the way: on which days, and to which unit."""

import numpy as np

from xlcalc.arrays import FloatArray
from xlcalc.climate.records.refusals import in_other_units
from xlcalc.climate.records.timeline import Days, Records, day_of_year
from xlcalc.solar.geometry import extraterrestrial

#: The levels that are usual: of the clearness index, and of the wind in m/s.
_USUAL = {"irradiation": (0.3, 0.76), "wind_speed": (0.5, 8)}
_LIKE = 1.4  # times, by which the two parts may differ once they are in one unit


def _first_day(values: FloatArray, days: Days, month: np.datetime64, before: float, after: float) -> np.datetime64:
    """Return the day, in this month or the one before, from which the figures are nearer `after` than `before`."""
    near = (values > 0) & (days >= month - 1) & (days < month + 1)
    if not near.any():
        return month.astype("datetime64[D]")
    gain = np.abs(np.log(values[near] / before)) - np.abs(np.log(values[near] / after))
    return days[near][np.cumsum(gain[::-1])[::-1].argmax()]


def unit_for_some_dates(
    records: Records, name: str, values: FloatArray, days: Days, stretches: list[tuple[np.datetime64, float]]
) -> str | None:
    """Return words such as "km/h in 2021-07-14 to 2021-12-31" that bring every other stretch in line with the rest.

    Each stretch is its first month and its level.
    """
    months, levels = zip(*stretches, strict=True)
    if records.timeline.step == "month":
        starts = [month.astype("datetime64[D]") for month in months[1:]]
    else:
        if name == "irradiation":
            values = values / extraterrestrial(records.latitude or 0.0, day_of_year(days))
        starts = [_first_day(values, days, months[at], *levels[at - 1 : at + 1]) for at in range(1, len(months))]
    spans = list(zip([days.min(), *starts], [*(start - 1 for start in starts), days.max()], strict=True))
    own, fits = records.series[name].values, []
    known = np.isfinite(own)
    for unit, other in in_other_units(records, name).items():
        factor = np.nansum(other[known]) / own[known].sum()
        for odd in (0, 1):
            kept = np.mean(levels[1 - odd :: 2])
            misfit = np.abs(np.log(factor * np.array(levels[odd::2]) / kept)).max()
            if misfit < np.log(_LIKE) and _USUAL[name][0] <= kept <= _USUAL[name][1]:
                fits.append((misfit, f"{unit} in {', '.join(f'{first} to {last}' for first, last in spans[odd::2])}"))
    return min(fits)[1] if fits else None
