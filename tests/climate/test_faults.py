"""Faults of stations and spreadsheets that would pass for weather, and the way out of each refusal."""

import numpy as np
import pandas as pd
import pytest

from tests.climate.test_checks import assert_known, months, refusal
from tests.support.known_weather import KNOWN, days, hours, plain, table
from xlcalc.climate.read_as import parse_words
from xlcalc.climate.unclear import UnclearFileError
from xlcalc.errors import InputError


def with_ends(daily):
    headings = {"Radiation (MJ/m²)": "irradiation", "Tmax": "high", "Tmin": "low", "RH": "humidity"}
    headings["Wind (m/s)"] = "wind_speed"
    return table({"Date": daily.index} | {heading: daily[name].round(1) for heading, name in headings.items()})


def swapped(daily):
    dates = [day.replace(month=day.day, day=day.month) if day.day <= 12 else day for day in daily.index]
    return daily.set_axis(pd.DatetimeIndex(dates))


def assert_means_of(found, sound, name):
    assert found.means[name] == pytest.approx(sound[name].groupby(sound.index.month).mean().tolist(), abs=0.05)


@pytest.mark.parametrize("frame", [swapped(days()), swapped(days())[::-1], hours(swapped(days()), 3)])
def test_dates_half_swapped_in_a_text_file(frame):
    content = plain(frame)
    assert_known(months(content, refusal(content).words))
    assert months(content, "swapped dates=no").means["humidity"][0] > KNOWN["humidity"][0] + 5


def test_rows_in_another_order_are_not_taken_for_swapped():
    daily = days()
    for order in (np.argsort(daily.index.strftime("%d/%m")), np.argsort(daily["humidity"])):
        assert_known(months(plain(daily.iloc[order])))


@pytest.mark.parametrize(("first", "last"), [("2019-10-01", "2019-12-31"), ("2019-04-01", "2019-04-30")])
def test_a_pyranometer_that_reads_half(first, last):
    daily = days()
    daily.loc[first:last, "irradiation"] /= 2
    (doubt,) = months(plain(daily)).doubts
    assert "steps down" in doubt
    named = pd.to_datetime(parse_words(doubt[doubt.index("Add") :])["leave out"].split(" to "))
    assert abs(named - pd.to_datetime([first, last])).max().days <= 2  # a dull day beside it cannot be told apart


@pytest.mark.parametrize(
    ("fill", "names"),
    [(0, ["irradiation", "low", "humidity"]), (0, ["low"]), (-9.9, ["irradiation", "high", "low"]),
     (99.9, ["high", "low", "humidity", "wind_speed"])],
)  # fmt: skip
@pytest.mark.parametrize("every", [6, 40])
def test_a_number_that_stands_for_no_figure(fill, names, every):
    daily = days()
    daily.loc[daily.index[::every], names] = fill
    content = with_ends(daily)
    if every == 6:
        assert refusal(content).words == f"missing={fill}"
        found = months(content, f"missing={fill}")
    else:
        found = months(content)
        assert f"{fill} was taken as a mark for no figure" in found.doubts[0]
    sound = days().drop(daily.index[::every])
    assert_means_of(found, sound, "temperature")
    assert_means_of(found, sound if "humidity" in names else days(), "humidity")


def test_real_calms_and_frosts_are_no_fills():
    daily = days()
    daily.loc[daily.index[1::6], "wind_speed"] = 0
    daily.loc[daily.index[::6], "humidity"] = 0
    daily[["high", "low"]] = (daily[["high", "low"]] - 20).round()
    content = with_ends(daily)
    assert refusal(content).words == "missing=0 in humidity"
    found = months(content, "missing=0 in humidity")
    assert_means_of(found, daily, "wind_speed")
    assert found.counts["temperature"][0] >= 30


def test_a_dead_probe_takes_its_whole_spell_and_a_dead_thermometer_its_range():
    frame, noise = hours(step=2), np.random.default_rng(0).uniform
    dead = (frame.index >= "2019-08-05 20:00") & (frame.index < "2019-08-16")
    frame.loc[dead, "humidity"] = noise(0.8, 1.3, dead.sum())
    frame.loc["2019-04-05":"2019-04-10", "temperature"] = noise(-39.9, -39.3, 72)
    found = months(plain(frame))
    assert found.means["humidity"][7] == pytest.approx(frame.loc[~dead, "humidity"].loc["2019-08"].mean(), abs=0.1)
    assert found.means["daily_range"][3] == pytest.approx(found.means["daily_range"][4])


def test_good_days_are_not_judged_against_a_stuck_thermometer():
    daily = days()
    daily.loc["2019-04-05":"2019-04-25", "temperature"] = 18.3
    assert months(plain(daily)).counts["temperature"][3] == 9


def test_blank_daylight_is_not_called_night():
    """The hours from 8 to 16 have 1 + 2 (cos 15° + cos 30° + cos 45° + cos 60°) = 7.08 parts of the day's 7.60."""
    frame = hours()
    frame.loc[(frame.index.hour < 8) | (frame.index.hour > 16), "irradiation"] = np.nan
    found = months(plain(frame, "Latitude,0"))
    assert found.means["irradiation"][2] == pytest.approx(KNOWN["irradiation"][2] * 7.08 / 7.60, rel=0.01)
    assert "too low in" in found.doubts[0]
    assert "about 7%" in found.doubts[0]


@pytest.mark.parametrize(
    ("name", "factor", "span"),
    [("irradiation", 1 / 3.6, slice("2019-10-01", None)), ("wind_speed", 3.6, slice("2019-03-20", None)),
     ("wind_speed", 3.6, slice("2019-05-09", "2019-08-11")), ("irradiation", 1 / 3.6, slice(None, "2019-02-28"))],
)  # fmt: skip
def test_a_unit_that_changes_within_the_only_year(name, factor, span):
    daily = days()
    daily.loc[span, name] *= factor
    assert_known(months(plain(daily), refusal(plain(daily)).words))


def test_places_mixed_row_by_row_are_told_to_name_them():
    both = pd.concat([hours(step=3), hours(step=3) * 0.8]).sort_index()
    with pytest.raises(InputError, match="a column headed Station") as caught:
        months(plain(both))
    assert "read-as" not in str(caught.value)


def spoilt(seed):
    """Return a year or two with up to three faults, each in some columns and on some days."""
    random = np.random.default_rng(seed)
    daily = days(end=random.choice(["2019-12-31", "2020-12-31"]), seed=seed)
    for _ in range(random.integers(1, 4)):
        names = list(random.choice(daily.columns, random.integers(1, 4), replace=False))
        start, end = np.sort(random.integers(0, len(daily), 2))
        rows = [slice(None), slice(start, None), slice(start, end), slice(None, None, 7)][random.integers(4)]
        columns = daily.columns.get_indexer(names)
        fault = random.integers(10)
        if fault < 3:
            daily.iloc[rows, columns] = random.choice([0, -9.9, 99.9, 888])
        elif fault < 6:
            daily.iloc[rows, columns] *= random.choice([3.6, 1 / 3.6, 10, 0.01, 86.4])
        elif fault < 8:
            air = daily.columns.get_indexer(["temperature", "high", "low"])
            daily.iloc[rows, air] = daily.iloc[rows, air] * 1.8 + 32
        else:
            daily = swapped(daily) if fault == 8 else pd.concat([daily, daily.iloc[rows] * 0.9])
    return plain(daily) if seed % 2 else with_ends(daily)


@pytest.mark.parametrize("seed", [*range(30), 66, 96])
def test_following_a_refusals_words_never_leads_back_to_it(seed):
    content, words, seen = spoilt(seed), [], []
    while True:
        try:
            months(content, words)
        except UnclearFileError as refused:
            assert str(refused) not in seen, words
            assert len(seen) < 12, words
            seen.append(str(refused))
            words.append(refused.words.replace("DEGREES", "12.5"))
        except InputError:  # it asks for the file to be mended, and offers no words
            return
        else:
            return


def test_a_refusals_last_sentence_can_be_pasted_into_python():
    refused = refusal(plain(swapped(days())))
    ending = str(refused).removeprefix(refused.cause)
    assert "read_as" in ending
    assert parse_words(ending) == parse_words('read_as="swapped dates=yes"') == {"swapped dates": "yes"}


def shown(cli, tmp_path, content, *words):
    (tmp_path / "f.csv").write_text(content, encoding="utf-8")
    return " ".join(cli("weather", str(tmp_path / "f.csv"), *words)[1].split())


def test_a_column_that_was_declined_is_not_offered_again(cli, tmp_path):
    assert shown(cli, tmp_path, plain(days()), "--read-as", "irradiation=none").endswith('"town=NAME"')


def test_a_pivot_tables_own_words_are_quoted(cli, tmp_path):
    content = table({"Month": range(1, 13), "Count of Radiation": [24] * 12, "Temperature": KNOWN["temperature"]})
    assert "as it says 'count of'" in shown(cli, tmp_path, content)


def test_an_unread_column_beside_a_lacking_quantity_is_a_doubt(cli, tmp_path):
    assert "passed every check" in shown(cli, tmp_path, plain(days()).replace("Wind", "Velviento"))
    text = shown(cli, tmp_path, plain(days()).replace("Wind", "Upepo"))
    assert "passed every check" not in text
    assert '"wind=Upepo (m/s)"' in text


def test_wide_rows_that_start_with_a_number_do_not_stall_the_search_for_a_format():
    daily = days(end="2019-01-31")
    columns = {"No": range(31), "Date": daily.index, "Temperature": daily["temperature"]}
    found = months(table(columns | {f"x{number}": range(31) for number in range(90)}))
    assert found.means["temperature"][0] == pytest.approx(KNOWN["temperature"][0], abs=1e-3)


def test_a_missing_latitude_is_no_second_place():
    assert_known(months(plain(days(), above="", Latitude=["NaN"] + ["12.5"] * 364)))
