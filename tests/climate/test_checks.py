"""The checks that every file's records pass. A refusal's own words must lead to the right climate."""

import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.support.known_weather import KNOWN, days, hours, plain, table
from xlcalc.climate.formats.recognise import recognise
from xlcalc.climate.read_as import parse_words
from xlcalc.climate.records.months import verified
from xlcalc.climate.unclear import UnclearFileError

OCTOBER = slice("2019-10-05", "2019-10-16")


def months(content, words=""):
    data = content if isinstance(content, bytes) else content.encode()
    return verified(recognise(data, "f", parse_words(words), {}).records)


def refusal(content, words=""):
    with pytest.raises(UnclearFileError) as caught:
        months(content, words)
    assert str(caught.value).endswith(f'--read-as "{caught.value.words}"')
    return caught.value


def assert_known(found, *names):
    for name in names or KNOWN:
        assert found.means[name] == pytest.approx(KNOWN[name], rel=2e-3), name


@pytest.mark.parametrize("step", [None, 0.5, 3])
def test_sound_records_raise_no_doubt(step):
    found = months(plain(days() if step is None else hours(step=step)))
    assert_known(found)
    assert found.doubts == []
    assert found.counts["irradiation"] == [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


@pytest.mark.parametrize("by_the_hour", [False, True])
@pytest.mark.parametrize(
    ("name", "value", "fault"),
    [("irradiation", 0, "next to nothing"), ("irradiation", 9.5, "stuck"), ("temperature", 0, "stuck"),
     ("humidity", 100, "stuck"), ("wind_speed", 0, "nothing for days")],
)  # fmt: skip
def test_dead_and_stuck_days_are_left_out_and_named(name, value, fault, by_the_hour):
    daily = days()
    daily.loc[OCTOBER, name] = value
    found = months(plain(hours(daily, 3) if by_the_hour else daily))
    sound = daily.loc["2019-10"].drop(daily.loc[OCTOBER].index)
    assert found.means[name][9] == pytest.approx(sound[name].mean(), rel=1e-4)
    assert found.counts[name][9] == 19
    assert f"{fault} on 12 days, which were left out: 5 Oct 2019 to 16 Oct 2019." in found.doubts[0]


def test_a_few_impossible_figures_are_counted_and_many_stop_the_run():
    daily = days()
    daily.loc["2019-01-01":"2019-01-03", "irradiation"] += 70
    assert "3 in all: 1 Jan 2019 to 3 Jan 2019" in months(plain(daily)).doubts[0]
    daily = days(end="2020-12-31")
    daily.loc["2019-01-01":"2019-02-28", "irradiation"] += 70
    refused = refusal(plain(daily))
    assert "59 impossible figures among 731" in refused.cause
    assert_known(months(plain(daily), refused.words))


@pytest.mark.parametrize(
    "span", [slice("2020-01-01", None), slice("2019-04-01", "2019-09-30"), slice(None, "2019-02-28")]
)
@pytest.mark.parametrize("colder", [0, 22])
def test_celsius_and_fahrenheit_joined(span, colder):
    daily = days(end="2020-12-31")
    daily["temperature"] -= colder
    daily.loc[span, "temperature"] = daily.loc[span, "temperature"] * 1.8 + 32
    content = plain(daily)
    found = months(content, refusal(content).words)
    assert found.means["temperature"] == pytest.approx(np.array(KNOWN["temperature"]) - colder, abs=1e-3)


@pytest.mark.parametrize(("name", "factor"), [("irradiation", 1 / 3.6), ("wind_speed", 3.6)])
def test_a_year_in_another_unit(name, factor):
    daily = days(end="2020-12-31")
    daily.loc["2020", name] *= factor
    assert_known(months(plain(daily), refusal(plain(daily)).words))


@pytest.mark.parametrize(
    ("name", "heading", "factor", "zero"),
    [("irradiation", "Radiation", 1 / 3.6, 0), ("irradiation", "Radiation", 1 / 0.0864, 0),
     ("irradiation", "Radiation", 1000, 0), ("irradiation", "Radiation (kWh/m²)", 1, 0),
     ("temperature", "Temperature", 1.8, 32), ("temperature", "Temperature", 1, 273.15),
     ("humidity", "Humidity", 0.01, 0), ("wind_speed", "Wind", 3.6, 0), ("wind_speed", "Wind", 86.4, 0)],
)  # fmt: skip
def test_a_wrong_unit_is_refused_with_the_right_one(name, heading, factor, zero):
    daily = days()
    content = table({"Date": daily.index, heading: daily[name] * factor + zero})
    assert_known(months(content, refusal(content).words), name)


@pytest.mark.parametrize("by_the_hour", [False, True])
def test_a_cold_place_in_fahrenheit_with_no_unit(by_the_hour):
    """Few single figures are then impossible as °C, but a month's mean is."""
    daily = days().assign(temperature=lambda frame: frame["temperature"] - 23.5)
    frame = hours(daily, 3) if by_the_hour else daily
    content = table({"Date": frame.index, "Temperature": frame["temperature"] * 1.8 + 32})
    assert refusal(content).words == "temperature unit=°F"


def test_a_windy_place_can_be_vouched_for():
    daily = days().assign(wind_speed=lambda frame: frame["wind_speed"] + 11)
    assert "gale" in refusal(plain(daily)).cause
    assert months(plain(daily), "trust=wind").means["wind_speed"][0] == pytest.approx(13.4)


@pytest.mark.parametrize(
    ("heading", "northern"),
    [("Radiation", [4, 7, 11, 16, 20, 22, 22, 19, 14, 9, 5, 3]),
     ("Temperature", [0, 2, 6, 10, 15, 18, 21, 20, 16, 11, 5, 1])],
)  # fmt: skip
def test_seasons_of_the_other_hemisphere(heading, northern):
    content = table({"Month": range(1, 13), heading: northern}, above="Latitude,-45")
    assert refusal(content).words == "latitude=45"


def test_light_that_ignores_the_night_is_refused():
    frame = hours(step=3).assign(irradiation=lambda frame: 220 + frame["temperature"])
    assert "does not follow the sun" in refusal(plain(frame)).cause


def test_a_sensor_that_fails_each_afternoon():
    frame = hours(step=2)
    frame.loc[(frame.index.month == 3) & (frame.index.day <= 10) & (frame.index.hour > 12), "irradiation"] = 0
    found = months(plain(frame))
    assert found.means["irradiation"][2] == pytest.approx(
        days().loc["2019-03-11":"2019-03-31", "irradiation"].mean(), 1e-4
    )
    assert "1 Mar 2019 to 10 Mar 2019" in found.doubts[0]


def test_a_satellites_black_day_is_dull_weather_and_a_sensors_is_a_fault():
    daily = days()
    daily.loc["2019-10-05", "irradiation"] = 0
    assert months(plain(daily)).counts["irradiation"][9] == 30
    assert months(plain(daily, "Latitude,12.5\nBasis,estimated")).counts["irradiation"][9] == 31


def test_a_long_dull_spell_is_named_but_kept():
    daily = days()
    daily.loc[OCTOBER, "irradiation"] /= 4
    found = months(plain(daily))
    assert found.means["irradiation"][9] == pytest.approx(daily.loc["2019-10", "irradiation"].mean(), rel=1e-4)
    assert found.doubts[0].endswith('"leave out=2019-10-05 to 2019-10-16"')
    assert months(plain(daily), "leave out=2019-10-05 to 2019-10-16").counts["irradiation"][9] == 19


def test_a_clock_in_utc_far_from_greenwich():
    local = hours()
    frame = local.set_axis(local.index - pd.Timedelta(hours=10))
    found = months(plain(frame, "Latitude,12.5\nLongitude,150"), "time zone=UTC")
    assert_known(found)
    assert found.means["daily_spread"] == months(plain(local)).means["daily_spread"]
    assert refusal(plain(frame, "Latitude,12.5\nLongitude,-75"), "time zone=UTC").words == "time zone=UTC+9"


@pytest.mark.parametrize("step", [0.5, 3])
@pytest.mark.parametrize("rows_too", [False, True])
def test_blank_nights_are_dark_and_blank_noons_are_gaps(step, rows_too):
    frame = hours(step=step)
    frame["irradiation"] = frame["irradiation"].replace(0, np.nan)
    frame.loc["2019-03-04 09:00":"2019-03-04 15:00", "irradiation"] = np.nan
    found = months(plain(frame.dropna() if rows_too else frame))
    assert found.means["irradiation"] == pytest.approx(KNOWN["irradiation"], rel=0.008)
    assert found.counts["irradiation"][2] == 30
    assert ("temperature" in found.means) != rows_too


@pytest.mark.parametrize("change", ["2019-11-01 00:00", "2019-06-10 13:00"])
def test_a_logger_whose_step_changes(change):
    slow, quick = hours(step=2), hours(step=0.5)
    slow["irradiation"] *= 7200e-6
    quick["irradiation"] *= 1800e-6
    frame = pd.concat([slow[slow.index < change], quick[quick.index >= change]])
    found = months(table({"TIMESTAMP": frame.index, "SlrMJ_Tot": frame["irradiation"]}))
    assert found.means["irradiation"] == pytest.approx(KNOWN["irradiation"], rel=0.008)


@pytest.mark.parametrize("heading", ["Station", "District"])
def test_two_places_are_never_averaged(heading):
    both = pd.concat([days() * 0.8, days()])
    content = plain(both, **{heading: ["Hill"] * 365 + ["Vale"] * 365})
    assert "'Hill', 'Vale'" in refusal(content).cause
    assert_known(months(content, "place=vale"))
    assert "part 1 (rows 3 to 367), part 2 (rows 368 to 732)" in refusal(plain(both)).cause
    assert_known(months(plain(both), "place=part 2"))


def test_rows_that_overlap_count_once():
    daily = days()
    assert_known(months(plain(pd.concat([daily, daily.loc[OCTOBER]]))))


def test_two_columns_must_agree_or_be_chosen_between():
    daily = days()
    assert_known(months(plain(daily, **{"GHI (kWh/m²)": daily["irradiation"] / 3.6})))
    content = plain(daily, **{"GHI (kWh/m²)": daily["irradiation"] / 3})
    assert_known(months(content, refusal(content).words))


@pytest.mark.parametrize(
    ("start", "stamps", "words"),
    [("2014-01-01", lambda time: time.strftime("%y%j"), "dates=YYDDD"),
     ("2023-03-16", lambda time: (time - pd.Timestamp("1899-12-30")).days, "dates=spreadsheet")],
)  # fmt: skip
def test_five_digits_that_could_be_either(start, stamps, words):
    daily = days(start, pd.Timestamp(start) + pd.Timedelta(days=364))
    content = table({"Date": stamps(daily.index), "Temperature": daily["temperature"]})
    assert "dates=spreadsheet" in refusal(content).cause
    assert months(content, words).means["temperature"] == pytest.approx(KNOWN["temperature"], abs=0.3)


def test_days_counted_to_366_with_no_year():
    daily = days("2020-01-01", "2020-12-31")
    assert_known(months(table({"Day": daily.index.day_of_year, "Temperature": daily["temperature"]})), "temperature")


def test_dates_that_a_spreadsheet_half_turned_round():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Date", "Temperature"])
    for day, air in days()["temperature"].items():
        book.active.append([f"{day:%d/%m/%Y}" if day.day > 12 else datetime.datetime(2019, day.day, day.month), air])
    book.save(saved)
    assert_known(months(saved.getvalue()), "temperature")


def test_months_in_an_unknown_language_are_not_taken_to_start_in_january():
    names = "Touko Kesä Heinä Elo Syys Loka Marras Joulu Tammi Helmi Maalis Huhti".split()  # noqa: SIM905
    content = table({"Kuukausi": names, "Temperature": np.roll(KNOWN["temperature"], -4)})
    assert "holds a month" in refusal(content).cause
    assert_known(months(content, "dates=May to April"), "temperature")


def test_the_spread_of_the_days():
    """Fifths of 10, 15, 20, 25 and 30 have a standard deviation of the root of 50."""
    daily = days("2019-01-01", "2019-12-31")
    daily["irradiation"] = np.where(daily.index.day > 25, np.nan, 10 + 5 * (daily.index.day % 5)) * 0.8
    for frame in (daily, hours(daily, 3)):
        assert months(plain(frame)).means["daily_spread"] == [0.354] * 12
    assert "daily_spread" not in months(plain(daily[daily.index.day < 18])).means
    repeated = daily.assign(irradiation=np.array(KNOWN["irradiation"])[daily.index.month - 1])
    assert "daily_spread" not in months(plain(repeated)).means
