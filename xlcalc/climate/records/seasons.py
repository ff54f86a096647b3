"""Checks of a whole series: that it is in one unit, that it follows the seasons of its place, and its size."""

from collections.abc import Callable

import numpy as np

from xlcalc.arrays import MONTHS, FloatArray
from xlcalc.climate.inputs import CLEAREST_MONTH, DULLEST_YEAR, TWILIGHT
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.days import stuck
from xlcalc.climate.records.refusals import units_that_fit, unlikely, wrong_unit
from xlcalc.climate.records.timeline import NO_YEAR, Days, Flags, Records, day_name, month_index
from xlcalc.climate.unclear import unclear
from xlcalc.solar.geometry import MEAN_DAYS, day_length, extraterrestrial

_WELL_LIT = 8.0  # MJ/m² above the air, over which a month's clearness is steady
_WINDIEST = 12.0  # m/s over a year
_WINDY_FOR_NO_UNIT = 5.0
#: The latitude beyond which winter is surely the darker or colder season, whatever the rains.
_SEASONAL = {"irradiation": 28, "temperature": 23}


def _are_two_scales(low: float, high: float) -> bool:
    return high - low > 20 and abs((high - 32) / 1.8 - low) < 6


#: Whether the lower and the higher of two like months are too far apart for weather, and what that suggests.
_JUMPS: dict[str, tuple[Callable[[float, float], bool], str]] = {
    "temperature": (
        lambda low, high: _are_two_scales(low, high) or high - low > 45,
        "two scales, such as °C and °F, seem to be joined",
    ),
    "irradiation": (lambda low, high: high > 2.8 * low, "two units or two sensors seem to be joined"),
    "wind_speed": (lambda low, high: high > 2.8 * low and high - low > 3, "two units seem to be joined"),
}


def _by_month_of_each_year(records: Records, name: str, values: FloatArray, days: Days) -> tuple[Days, FloatArray]:
    """Return each month that has a week of figures, and their level. For light that is its clearness."""
    known = np.isfinite(values)
    order = np.argsort(days[known], kind="stable")
    days, values = days[known][order], values[known][order]
    if name == "temperature":  # this comes before dead days are left out, and a month of zeros is no other scale
        is_live = ~stuck(values)
        days, values = days[is_live], values[is_live]
    months, starts = np.unique(days.astype("datetime64[M]"), return_index=True)
    if not len(months):
        return months, values
    middle = np.mean if name == "irradiation" else np.median  # in winter, most days are far duller than their mean
    levels = np.array([middle(each) for each in np.split(values, starts[1:])])
    kept = np.array([len(np.unique(each)) >= 7 for each in np.split(days, starts[1:])]) | (
        records.timeline.step == "month"
    )
    if name == "irradiation":
        above = extraterrestrial(records.latitude or 0.0, MEAN_DAYS[month_index(months)])
        levels, kept = levels / above, kept & (above > _WELL_LIT)
    return months[kept], levels[kept]


def check_one_unit(records: Records, name: str, values: FloatArray, days: Days) -> None:
    """Hold each month against the one before, and against the same month of the year before."""
    if name not in _JUMPS or (name == "irradiation" and records.latitude is None):
        return
    (is_jump, meaning), (months, levels) = _JUMPS[name], _by_month_of_each_year(records, name, values, days)
    at = {int(month): place for place, month in enumerate(months.astype(int))}
    for apart in (1, 12):
        pairs = [(at[month - apart], place) for month, place in at.items() if month - apart in at]
        if jumps := [(one, other) for one, other in pairs if is_jump(*sorted(levels[[one, other]]))]:
            break
    else:
        return
    before, after = (day_name(months[each].astype("datetime64[D]"), is_monthly=True) for each in jumps[0])
    what = "has a clearness index of" if name == "irradiation" else "is about"
    figures = [f"{levels[each]:.{2 if name == 'irradiation' else 0}f}" for each in jumps[0]]
    fault = f"{records.series[name].source} {what} {figures[0]} in {before} and {figures[1]} in {after}: {meaning}."
    if records.timeline.step == "month":
        fault = f"{fault[:-1]}, or a figure is mistyped."
    stretches = np.split(np.arange(len(months)), [other for _, other in jumps])
    spans = [f"{months[each[0]]} to {months[each[-1]]}" for each in stretches]
    if str(months[0]).startswith(str(NO_YEAR)) or apart != 1:
        unlikely(records, name, fault, f"trust={WORD_FOR[name]}")
    elif name == "temperature" and _are_two_scales(*sorted(levels[list(jumps[0])])):
        high = spans[1::2] if levels[jumps[0][0]] < levels[jumps[0][1]] else spans[::2]
        unlikely(records, name, fault, f"temperature unit=°F in {', '.join(high)}")
    else:
        longest = spans[int(np.argmax(list(map(len, stretches))))]
        advice = (
            f"Give a unit for some dates, as in {WORD_FOR[name]} unit=UNIT in {spans[1]}, or keep only those in one."
        )
        unlikely(records, name, f"{fault} {advice}", f"period={longest}")


def check_not_too_dark(records: Records, values: FloatArray, day: FloatArray) -> None:
    """Catch light in too small a unit. `day` is each figure's day of the year. Dead days do not count."""
    lit = values > 0
    if records.latitude is None or not lit.any():
        return
    clearness = values[lit].sum() / extraterrestrial(records.latitude, day[lit]).sum()
    is_a_year = len(np.unique(day[lit] // 31)) >= 10
    if clearness < (DULLEST_YEAR if is_a_year else 0.12):
        fault = f"has a clearness index of {clearness:.2f}, darker than anywhere on Earth."
        raise wrong_unit(records, "irradiation", fault, "irradiation=HEADING")


def _too_bright(name: str, latitude: float, means: FloatArray) -> Flags:
    if name == "sunshine_hours":
        return means > day_length(latitude) + 1
    return means > CLEAREST_MONTH * extraterrestrial(latitude) + TWILIGHT


def refuse_as_too_bright(records: Records, name: str, means: FloatArray, when: str) -> None:
    latitude, series = records.latitude or 0.0, records.series[name]
    fault = f"is more than the clearest sky gives at latitude {latitude:g}° {when}."
    if abs(latitude) > 5 and not _too_bright(name, -latitude, means).any() and _too_bright(name, latitude, means).any():
        cause = f"{series.as_read} {fault} It would fit the other hemisphere, or its months may be shifted."
        raise unclear(records.label, cause, f"latitude={-latitude:g}")
    raise wrong_unit(
        records,
        name,
        f"{fault} It may be on a slope, a sum of several years, or for another place.",
        "latitude=DEGREES",
    )


def check_seasons(records: Records, name: str, means: FloatArray) -> None:
    """Hold twelve monthly means, some perhaps NaN, against the sun at the file's latitude."""
    latitude, known = records.latitude, ~np.isnan(means)
    if latitude is None:
        return
    above = extraterrestrial(latitude)
    if name in ("irradiation", "sunshine_hours") and (bright := _too_bright(name, latitude, means)).any():
        refuse_as_too_bright(records, name, means, f"in {', '.join(np.array(MONTHS)[bright])}")
    if name == "irradiation" and (clear := (means > 0.8 * above) & (above > _WELL_LIT) & (abs(latitude) < 66)).any():
        months = ", ".join(np.array(MONTHS)[clear])
        records.doubts.append(f"The light in {months} is clearer than a desert's. Check that it is on the horizontal.")
    has_seasons = abs(latitude) >= _SEASONAL.get(name, 91) and known.sum() >= 9 and np.ptp(means[known]) > 3
    if has_seasons and np.corrcoef(means[known], above[known])[0, 1] < -0.3:
        fault = (
            f"{records.series[name].source} is highest in winter at latitude {latitude:g}°. It would fit the other "
            "hemisphere, or its months may be shifted."
        )
        unlikely(records, name, fault, f"latitude={-latitude:g}")


def check_wind(records: Records, means: FloatArray) -> None:
    series, mean = records.series["wind_speed"], float(np.nanmean(means))
    units = units_that_fit(records, "wind_speed")
    if not series.is_stated and mean > _WINDY_FOR_NO_UNIT:
        others = f" If it is in {' or '.join([*units[1:], 'm/s'])}, say that instead."
        cause = f"{series.source} states no unit, and few places have a mean wind of {mean:.1f} m/s.{others}"
        raise unclear(records.label, cause, f"wind unit={next(iter(units), 'km/h')}")
    if mean > _WINDIEST or np.nanmax(means) > 2 * _WINDIEST:
        fault = f"{series.as_read} gives a mean wind of {mean:.1f} m/s, which is a gale all year."
        unlikely(records, "wind_speed", fault, f"wind unit={units[0]}" if units else "wind=none")
    if not series.is_stated:
        records.doubts.append(f"{series.source} states no unit, and was read in {series.unit}.")
