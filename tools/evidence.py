"""The validation page's two long tables, from the records in `tools/data`. Every count in their text is made here."""

import csv
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

import xlcalc
from tests.support import hourly_reference
from tools.markdown import table

_AIMS = {"mean": 0.010, "worst": 0.07}
_TROPIC = 23.44
_SUN_HOURS = 9  # in a day, for a trial that gives only its hours
_POOR = 0.09  # a drying efficiency


def _records(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / "data" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _errors(years: list[dict[str, str]], basis: str) -> str:
    mean, worst = ([float(year[basis + key]) for year in years] for key in _AIMS)
    return f"{fmean(mean):.4f}, {max(worst):.3f}"


def hourly_section() -> str:
    years, bases = _records("hourly_years.csv"), ("", "own_", "unnarrowed_")
    tropical = [year for year in years if abs(float(year["latitude"])) < _TROPIC]
    rows = [
        (f"{year['year']}, {year['source']}", f"{year['latitude']}°", *(_errors([year], basis) for basis in bases))
        for year in years
    ]
    for label, group in ((f"The {len(tropical)} in the tropics", tropical), (f"All {len(years)}", years)):
        rows.append((f"**{label}**", "", *(f"**{_errors(group, basis)}**" for basis in bases)))
    missed = [year["year"] for year in years if any(float(year[key]) > aim for key, aim in _AIMS.items())]
    worse = sum(float(year["mean"]) > float(year["unnarrowed_mean"]) for year in years)
    cases, in_tests = hourly_reference.CASES, ", ".join(hourly_reference.YEARS)
    areas, temperatures = (sorted({case[at] for case in cases}) for at in (0, 1))
    headings = ("Year", "Latitude", "Spread by latitude", "The year's own `daily_spread`", "Bendt's days, unnarrowed")
    return f"""\
`python -m tests.support.hourly_reference [YEAR.epw ...]` simulates 8,760 hours with pvlib's sun and PsychroLib's air.
It shares only the collector's data sheet with xlcalc, which is given monthly figures alone. Each year has
{len(cases)} cases: {len(hourly_reference.SCHEDULES)} schedules (24 hours, five days a week and an evening shift among
them), {len(temperatures)} temperatures from {temperatures[0]} to {temperatures[-1]} °C, and {len(areas)} areas from
{areas[0]} to {areas[-1]} m². pvlib's own years ({in_tests}) are in the tests. The others are not kept here.

Each cell is the mean and the worst error in the solar fraction. The last column is for comparison, and is not used.

{table(headings, rows)}
The aim is a mean of {_AIMS["mean"]:.3f} and a worst of {_AIMS["worst"]}. **By latitude alone, {len(missed)} of the
{len(years)} years miss that mean: {", ".join(missed)}.** In those xlcalc is mostly too high. Latitude is a rough guide:
it mends the worst cases, but makes the mean error greater in {worse} years. A daily or hourly file does better.

The narrowing is fitted to the daily records of 57 stations of the DSSAT crop model, and to none of these years.
Meteonorm's hours are generated from monthly means, so they test xlcalc against another model. All this tests the timing
of heat, and not the collector's own efficiency.
"""


class Trial(NamedTuple):
    title: str
    crop: str
    kind: str
    weighed: bool
    efficiency: float  # as quoted, or as the water removed implies
    ours: float

    @property
    def ratio(self) -> float:
        return self.ours / self.efficiency


def _water_a_day(record: dict[str, str]) -> float | None:
    """Return the kg removed in a day on each m², if a trial reports enough to tell."""
    if record["water_a_day"]:
        return float(record["water_a_day"])
    if not (record["area"] and record["load"] and (record["days"] or record["hours"])):
        return None
    initial, final = (float(record[end] or record[f"assumed_{end}"]) for end in ("initial_moisture", "final_moisture"))
    days = float(record["days"]) if record["days"] else float(record["hours"]) / _SUN_HOURS
    return float(record["load"]) * (initial - final) / (1 - final) / float(record["area"]) / days


def scored_trials(records: list[dict[str, str]]) -> list[Trial]:
    defaults = {
        kind: xlcalc.appraise(template="business", dryer_type=kind, sensitivity="no", risk_draws=0)["inputs"]
        for kind in {record["assumed_type"] for record in records}
    }
    trials = []
    for record in records:
        water, ours = _water_a_day(record), defaults[record["assumed_type"]]
        if record["ambiguous"] or (water is None and not record["efficiency"]):
            continue
        if water is None:
            efficiency = float(record["efficiency"])
        else:
            efficiency = water * ours["latent_heat"] / float(record["assumed_irradiation"])
        about = record["title"], record["crop"], record["assumed_type"]
        trials.append(Trial(*about, water is not None, efficiency, ours["drying_efficiency"]))
    return trials


def _trial_table(trials: list[Trial], efficiency: str) -> str:
    rows = [
        (f"*{each.title}*", each.crop, each.kind, f"{each.efficiency:.1%}", f"{each.ours:.0%}", f"{each.ratio:.2f}")
        for each in trials
    ]
    return table(("Report", "Crop", "Taken as", efficiency, "xlcalc's", "xlcalc over reported"), rows)


def trials_section() -> str:
    records = _records("dryer_trials.csv")
    trials = scored_trials(records)
    weighed, quoted = ([each for each in trials if each.weighed == side] for side in (True, False))
    poor = [each.efficiency for each in weighed if each.efficiency < _POOR]
    typical = median(max(each.ratio, 1 / each.ratio) for each in trials)
    return f"""\
`tools/data/dryer_trials.csv` has {len(records)} trials. **It is model-extracted from abstracts**, and has not been
checked against the papers. Its `assumed_` columns, the irradiation among them, are assumptions. {len(trials)} trials
give an efficiency, or enough to work one out; the other {len(records) - len(trials)} give too little or are ambiguous.
The ratios compare the sun's limit alone. Over all {len(trials)}, xlcalc's output is a median
{median(each.ratio for each in trials):.2f} of that reported, and the median miss either way is a factor of
{typical:.1f}.

### Trials that weighed their output

**On these {len(weighed)}, xlcalc dries a median {median(each.ratio for each in weighed):.2f} times as much as was
weighed.** {len(poor)} of them imply an efficiency of {min(poor):.0%} to {max(poor):.0%}. They are the better evidence.
A trial that gives only its hours is taken to have {_SUN_HOURS} a day.

{_trial_table(weighed, "Efficiency implied")}
### Trials that quote their own efficiency

On these {len(quoted)} the median is {median(each.ratio for each in quoted):.2f}. Their definitions differ. The types'
efficiencies are round figures chosen from within some of these reports, so this table is no test of them.

{_trial_table(quoted, "Efficiency quoted")}"""
