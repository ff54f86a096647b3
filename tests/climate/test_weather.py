"""Every fixture is made here, from one climate whose monthly means are known."""

import json
import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xlcalc
from tests.support import weather_files as made
from tests.support.weather_files import IRRADIATION, TEMPERATURE
from tests.support.workbooks import QUICK
from xlcalc.climate.formats.weather import parse_weather


def climate(tmp_path, content, **inputs):
    path = tmp_path / "weather.dat"  # the name says nothing of the kind
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return xlcalc.appraise(weather=path, **inputs, **QUICK)


@pytest.mark.parametrize("kind", made.KINDS)
def test_each_kind_gives_the_same_climate(tmp_path, kind):
    inputs = climate(tmp_path, made.KINDS[kind]())["inputs"]
    assert inputs["irradiation"] == pytest.approx(IRRADIATION, abs=0.02)
    assert inputs["temperature"] == pytest.approx(TEMPERATURE, abs=0.02)
    assert inputs["wind_speed"] is None or inputs["wind_speed"] == pytest.approx([4.0] * 12, abs=0.02)
    assert (inputs["latitude"], inputs["longitude"]) == (12.5, -8.25)
    assert "weather.dat" in inputs["climate_source"]


@pytest.mark.parametrize("kind", ["epw", "nsrdb", "pvgis", "power daily", "power climatology", "typed"])
def test_files_saved_again_by_a_european_spreadsheet(kind):
    clean = made.KINDS[kind]()
    lines = [
        ";".join(
            cell.replace(".", ",") if cell.lstrip("-").replace(".", "").isdigit() else cell for cell in line.split(",")
        )
        for line in clean.split("\n")
    ]
    assert parse_weather("\r\n".join(lines).encode("utf-16"), "f") == parse_weather(clean.encode(), "f")


def test_a_real_tmy3_file():
    pvlib = pytest.importorskip("pvlib")
    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    raw = pd.read_csv(path, skiprows=1)
    expected = raw.groupby(raw["Date (MM/DD/YYYY)"].str[:2])[["GHI (W/m^2)", "Dry-bulb (C)"]].mean()
    inputs = xlcalc.appraise(weather=path, **QUICK)["inputs"]
    assert inputs["irradiation"] == pytest.approx((expected["GHI (W/m^2)"] * 0.0864).tolist(), rel=1e-3)
    assert inputs["temperature"] == pytest.approx(expected["Dry-bulb (C)"].tolist(), abs=0.05)
    assert (inputs["latitude"], inputs["climate_basis"]) == (36.1, "estimated")


@pytest.mark.parametrize("fill", [-999, 9999, ""])
def test_fill_values_at_noon_do_not_tilt_the_mean(tmp_path, fill):
    records = made.hourly(step="30min", start="2020-01-01", end="2021-03-20").astype(object)  # a leap year and a part
    records.loc[(records.index.day <= 10) & records.index.hour.isin([11, 12, 13]), ["ghi", "temperature"]] = fill
    inputs = climate(tmp_path, made.nsrdb(records))["inputs"]
    assert inputs["irradiation"] == pytest.approx(IRRADIATION, abs=0.02)
    assert inputs["daily_range"] == pytest.approx([8] * 12, abs=0.1)


def test_a_few_days_are_not_a_month(tmp_path):
    content = made.power_daily(end="2020-11-05")
    with pytest.raises(xlcalc.InputError, match="no irradiation for Nov, Dec and no temperature for Nov, Dec"):
        climate(tmp_path, content)
    result = climate(tmp_path, content, site="Kano")
    assert result["inputs"]["irradiation"][:10] == pytest.approx(IRRADIATION[:10], abs=0.01)
    assert result["inputs"]["irradiation"][10:] == xlcalc.site_climate("Kano").iloc[10:, 1].tolist()
    assert "irradiation for Nov, Dec" in result["inputs"]["climate_source"]
    assert "km from the weather file" in " ".join(result["warnings"])


def test_daytime_records_alone_are_refused(tmp_path):
    with pytest.raises(xlcalc.InputError, match="whole day"):
        climate(tmp_path, made.nsrdb(made.hourly().between_time("06:00", "18:00")))


@pytest.mark.parametrize(("dropped", "lack"), [("ALLSKY", "no irradiation"), ("T2M", "no temperature")])
def test_a_missing_quantity_is_named(tmp_path, dropped, lack):
    content = "\n".join(line for line in made.power_climatology().split("\n") if not line.startswith(dropped))
    with pytest.raises(xlcalc.InputError, match=lack):
        climate(tmp_path, content)
    assert climate(tmp_path, content, irradiation=18, temperature=25)["area"] > 0


def test_a_region_needs_a_point(tmp_path):
    with pytest.raises(xlcalc.InputError, match="covers a region"):
        climate(tmp_path, made.power_region())
    with pytest.raises(xlcalc.InputError, match="outside the region"):
        climate(tmp_path, made.power_region(), lat=40, lon=0)
    assert climate(tmp_path, made.power_region(), lat=12.6, lon=-8.4, temperature=25)["inputs"][
        "irradiation"
    ] == pytest.approx(IRRADIATION)


@pytest.mark.parametrize(
    ("factor", "words"), [(1 / 3.6, "unit=kWh/m²/day"), (3.6, "states no unit"), (1.9, "clearest sky")]
)
def test_the_wrong_unit_is_caught(tmp_path, factor, words):
    with pytest.raises(xlcalc.InputError, match=words):
        climate(tmp_path, made.typed(irradiation=np.array(IRRADIATION) * factor, heading="Irradiation"))


def test_sunshine_hours(tmp_path):
    kano = "month,sunshine hours,temperature\n" + "".join(f"{month},8,26\n" for month in range(1, 13))
    with pytest.raises(xlcalc.InputError, match="no latitude"):
        climate(tmp_path, kano)
    result = climate(tmp_path, kano, lat=0)
    # On the equator in March the day is 12 hours long, and H0 is 37.9 MJ/m².
    assert result["monthly"]["irradiation"][2] == pytest.approx((0.25 + 0.5 * 8 / 12) * 37.9, abs=0.05)
    assert result["inputs"]["climate_basis"] == "estimated"


def test_a_workbook_with_months_across_in_other_units(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["My station"], ["Latitude", "12.5 S"], ["Basis", "measured"], [],
        [None, *pd.date_range("2020-01", periods=12, freq="MS").month_name(), "Year"],
        ["Solar radiation (kWh/m²/day)", *(each / 3.6 for each in IRRADIATION), 5],
        ["Temperature (°F)", *(each * 1.8 + 32 for each in TEMPERATURE), 80],
        ["Wind at 2 m (km/h)", *[4 * 0.748 * 3.6] * 13],
    ):  # fmt: skip
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    inputs = climate(tmp_path, (tmp_path / "table.xlsx").read_bytes())["inputs"]
    assert inputs["irradiation"] + inputs["temperature"] == pytest.approx(IRRADIATION + TEMPERATURE, abs=1e-3)
    assert (inputs["latitude"], inputs["climate_basis"], inputs["wind_speed"][0]) == (-12.5, "measured", 4)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"hello\nworld\n", "no header row"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x01\x02", "neither a text file"),
        (json.dumps({"a": 1}), "not one of NASA POWER, PVGIS, Open-Meteo"),
        (made.power_climatology()[:200], "damaged or cut short"),
        (made.typed().replace("Mar,", "Feb,"), "Feb is given twice"),
        (made.typed().replace(",21,", ",lots,"), r"row \d+, column B \(irradiation\): 'lots' is not a number"),
        (made.typed().replace("Mar,", "Mrz,"), "'Mrz' is not a month"),
        (made.pvgis_series(slope=30), "slope of 30"),
    ],
)
def test_bad_files(tmp_path, content, words):
    with pytest.raises(xlcalc.InputError, match=words):
        climate(tmp_path, content)


def test_a_real_tmy2_file_with_a_name_of_two_words():
    pvlib = pytest.importorskip("pvlib")
    path = Path(pvlib.__file__).parent / "data" / "12839.tm2"
    records = pvlib.iotools.read_tmy2(path)[0]
    expected = records.groupby(records.index.month)[["GHI", "DryBulb"]].mean()
    found = parse_weather(path.read_bytes().replace(b"MIAMI      ", b"MIAMI BEACH"), "f")
    assert found["irradiation"] == pytest.approx((expected["GHI"] * 0.0864).tolist(), rel=1e-3)
    assert found["temperature"] == pytest.approx((expected["DryBulb"] / 10).tolist(), abs=0.01)
    assert (found["site"], found["latitude"]) == ("Miami Beach", 25.8)


def test_beam_and_diffuse_give_the_global_of_the_same_year():
    pvlib = pytest.importorskip("pvlib")
    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    hours = pvlib.iotools.read_tmy3(path, coerce_year=1990)[0]
    begun = hours.index - pd.Timedelta(hours=1)
    rows = zip(begun.month, begun.day, begun.hour, hours.dni, hours.dhi, hours.temp_air, strict=True)
    head = "City,Lat,Lng,tz,Elevation\nG,36.1,-79.95,-5,273\nYear,Month,Day,Hour,Beam,Diffuse,Tdry\n"
    found = parse_weather((head + "\n".join(f"1990,{made.joined(row)}" for row in rows)).encode(), "f")
    assert found["irradiation"] == pytest.approx((hours.ghi.groupby(begun.month).mean() * 0.0864).tolist(), rel=0.01)


@pytest.mark.parametrize("name", ['"Testville, North"', "Testville, North"])
@pytest.mark.parametrize("first_hour", [0, 1])
def test_an_epw_file_with_a_comma_a_leap_day_and_odd_hours(name, first_hour):
    lines = made.epw().replace("Testville", name).split("\n")
    records = [line.split(",") for line in lines[8:]]
    records += [[*row[:2], "29", *row[3:]] for row in records if row[1:3] == ["2", "28"]]
    records = [[*row[:3], int(row[3]) - 1 + first_hour, *row[4:]] for row in records]
    found = parse_weather("\n".join(lines[:8] + list(map(made.joined, records))).encode(), "f")
    assert found["irradiation"] == pytest.approx(IRRADIATION, abs=0.02)
    assert (found["site"], found["latitude"], found["daily_range"]) == ("Testville, North", 12.5, [8] * 12)


def test_a_tmy3_file_with_a_leap_day():
    records = made.hourly(start="2024-01-01", end="2025-01-01")
    rows = (f"{t:%m/%d/%Y},{t.hour + 1:02}:00,{ghi},{air}" for t, ghi, air in records.itertuples())
    head = '1,"Here, North",XX,0,12.5,-8.25,380\nDate (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),Dry-bulb (C)\n'
    found = parse_weather((head + "\n".join(rows)).encode(), "f")
    assert (found["temperature"], found["daily_range"]) == (pytest.approx(TEMPERATURE, abs=0.01), [8] * 12)


def test_a_trackers_plane_is_refused():
    series = made.pvgis_series(slope="-").replace("Azimuth: 0", "Azimuth: -")
    for content in (series, made.pvgis_hourly_json({"two_axis": {"slope": {"value": "-"}}})):
        with pytest.raises(xlcalc.InputError, match="tracking the sun"):
            parse_weather(content.encode(), "f")


@pytest.mark.parametrize("kind", made.KINDS)
@pytest.mark.parametrize("kept", [0.002, 0.05, 0.3])
def test_a_file_cut_short_is_refused_in_our_own_words(tmp_path, kind, kept):
    content = made.KINDS[kind]()
    with pytest.raises(xlcalc.InputError) as caught:
        climate(tmp_path, content[: int(len(content) * kept) + 20])
    assert not re.search("Error|token|Expecting|index|unpack|NoneType|literal", str(caught.value))
