"""Checks of a whole series: that it is in one unit, that it follows the seasons of its place, and its size."""

from collections.abc import Callable

import numpy as np

from xlcalc.arrays import MONTHS, FloatArray
from xlcalc.climate.inputs import CLEAREST_MONTH, DULLEST_YEAR, TWILIGHT
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.days import stuck
from xlcalc.climate.records.joins import unit_for_some_dates
from xlcalc.climate.records.limits import HOTTEST_MONTH
from xlcalc.climate.records.refusals import units_that_fit, unlikely, wrong_unit
from xlcalc.climate.records.timeline import NO_YEAR, Days, Flags, Records, day_name, month_index
from xlcalc.climate.unclear import unclear
from xlcalc.solar.geometry import MEAN_DAYS, day_length, extraterrestrial

_WELL_LIT = 8.0  # MJ/m² above the air, over which a month's clearness is steady
_WINDIEST = 12.0  # m/s over a year
_WINDY_FOR_NO_UNIT = 5.0
#: The latitude beyond which winter is surely the darker or colder season, whatever the rains.
_SEASONAL = {"irradiation": 28, "temperature": 23}
_OUTER_TROPICS = 15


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


def _jumps(name: str, months: Days, levels: FloatArray, apart: int) -> list[tuple[int, int]]:
    """Return the places of each two months, so many apart, that differ by more than weather can."""
    at = {int(month): place for place, month in enumerate(months.astype(int))}
    pairs = [(at[month - apart], place) for month, place in at.items() if month - apart in at]
    return [(one, other) for one, other in pairs if _JUMPS[name][0](*sorted(levels[[one, other]]))]


def check_one_unit(records: Records, name: str, values: FloatArray, days: Days) -> None:
    """Hold each month against the one before, and against the same month of the year before."""
    if name not in _JUMPS or (name == "irradiation" and records.latitude is None):
        return
    months, levels = _by_month_of_each_year(records, name, values, days)
    steps = _jumps(name, months, levels, 1)
    if not (jumps := steps or _jumps(name, months, levels, 12)):
        return
    pair, word = list(jumps[0]), WORD_FOR[name]
    stretches = np.split(np.arange(len(months)), [other for _, other in steps])
    rises = int(levels[pair[0]] < levels[pair[1]])
    high, low = stretches[rises::2], stretches[1 - rises :: 2]
    if name == "temperature" and any(levels[each].max() > HOTTEST_MONTH for each in (low if steps else stretches)):
        return  # not even its colder part is in °C, and it is refused for that

    def span(stretch: np.ndarray) -> str:
        return f"{months[stretch[0]]} to {months[stretch[-1]]}"

    before, after = (day_name(month.astype("datetime64[D]"), is_monthly=True) for month in months[pair])
    what, digits = ("has a clearness index of", 2) if name == "irradiation" else ("is about", 0)
    first, second = (f"{level:.{digits}f}" for level in levels[pair])
    fault = f"{records.series[name].source} {what} {first} in {before} and {second} in {after}: {_JUMPS[name][1]}"
    fault += ", or a figure is mistyped." if records.timeline.step == "month" else "."
    if str(months[0]).startswith(str(NO_YEAR)) or not steps:
        unlikely(records, name, fault, f"trust={word}")
        return
    unit = None
    if name != "temperature":
        starts = [(months[each[0]], float(np.median(levels[each]))) for each in stretches]
        unit = unit_for_some_dates(records, name, values, days, starts)
    elif _are_two_scales(*sorted(levels[pair])):
        unit = f"°F in {', '.join(map(span, high))}"
    longest = max(stretches, key=len)
    if unit and not records.series[name].has_two_units:
        unlikely(records, name, f"{fault} To do without that column, say {word}=none.", f"{word} unit={unit}")
    elif len(set(month_index(months[longest]))) == len(MONTHS):
        unlikely(records, name, f"{fault} Keep the dates that are right.", f"period={span(longest)}")
    else:
        unlikely(records, name, f"{fault} No usual unit mends it, so do without that column.", f"{word}=none")


def check_not_too_dark(records: Records, values: FloatArray, day: FloatArray) -> None:
    """Catch light in too small a unit. `day` is each figure's day of the year. Dead days do not count."""
    lit = values > 0
    if records.latitude is None or not lit.any():
        return
    clearness = values[lit].sum() / extraterrestrial(records.latitude, day[lit]).sum()
    is_a_year = len(np.unique(day[lit] // 31)) >= 10
    if clearness < (DULLEST_YEAR if is_a_year else 0.12):
        fault = f"has a clearness index of {clearness:.2f}, darker than anywhere on Earth."
        raise wrong_unit(records, "irradiation", fault)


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
        f"{fault} It may be on a slope, a sum of several years, or for another place. If the latitude is right, "
        f"say {WORD_FOR[name]}=none instead.",
        "latitude=DEGREES",
    )


def check_seasons(records: Records, name: str, means: FloatArray) -> None:
    """Hold twelve monthly means, some perhaps NaN, against the sun at the file's latitude."""
    latitude, known = records.latitude, ~np.isnan(means)
    if name == "temperature" and (hot := means > HOTTEST_MONTH).any():
        raise wrong_unit(records, name, f"is hotter in {', '.join(np.array(MONTHS)[hot])} than any month on Earth.")
    if latitude is None:
        return
    above = extraterrestrial(latitude)
    if name in ("irradiation", "sunshine_hours") and (bright := _too_bright(name, latitude, means)).any():
        refuse_as_too_bright(records, name, means, f"in {', '.join(np.array(MONTHS)[bright])}")
    if name == "irradiation" and (clear := (means > 0.8 * above) & (above > _WELL_LIT) & (abs(latitude) < 66)).any():
        months = ", ".join(np.array(MONTHS)[clear])
        records.doubts.append(f"The light in {months} is clearer than a desert's. Check that it is on the horizontal.")
    if name not in _SEASONAL or known.sum() < 9 or np.ptp(means[known]) < 3:
        return
    with_the_sun = np.corrcoef(means[known], above[known])[0, 1]
    fault = (
        f"{records.series[name].source} is highest in winter at latitude {latitude:g}°. It would fit the other "
        "hemisphere, or its months may be shifted."
    )
    if with_the_sun < -0.3 and abs(latitude) >= _SEASONAL[name]:
        unlikely(records, name, fault, f"latitude={-latitude:g}")
    elif with_the_sun < -0.5 and name == "temperature" and abs(latitude) >= _OUTER_TROPICS:
        records.doubts.append(fault)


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
