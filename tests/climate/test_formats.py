"""Each kind of file that is known by name, written here from one known year in the layout of real ones."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.support.known_weather import KNOWN, LATITUDE, LONGITUDE, days, dew_point, hours, table, vapour_pressure
from xlcalc.climate.formats.weather import parse_weather
from xlcalc.climate.read_as import parse_words

DAYS, HOURS = days(), hours(step=3)
AT_2_M = DAYS["wind_speed"] * 0.748
MONTHS = pd.date_range("2019-01", periods=12, freq="MS")
MEANS = pd.DataFrame(KNOWN, MONTHS)
HERE = f"Latitude,{LATITUDE}"


def lines(head, *columns, form="{:6.1f}"):
    rows = (first + "".join(map(form.format, rest)) for first, *rest in zip(*columns, strict=True))
    return "\n".join([head, *rows])


def dssat(stamp="%y%j"):
    date = "@DATE" if stamp == "%y%j" else "@  DATE"
    head = (
        "*WEATHER DATA : Here\n\n@ INSI      LAT     LONG  ELEV   TAV   AMP REFHT WNDHT\n"
        f"  XXHE   12.500   -8.250   -99  26.3   9.0   2.0  10.0\n! A remark\n{date}"
        "  SRAD  TMAX  TMIN  RAIN  DEWP  WIND   PAR"
    )
    dew = [f"{each:6.1f}" for each in dew_point(DAYS)]
    rain = [" " * 6] * len(DAYS)  # a blank field must not draw the next ones left
    figures = (DAYS[name].map("{:6.1f}".format) for name in ("irradiation", "high", "low"))
    wind = (DAYS["wind_speed"] * 86.4).map("{:6.1f}".format)
    return lines(head, DAYS.index.strftime(stamp), *figures, rain, dew, wind, form="{}")


def dssat_long_years():
    return dssat("%Y%j")


def apsim():
    head = (
        "!Title = here\n[weather.met.weather]\nLatitude = 12.5 (DECIMAL DEGREES)\ntav = 26 (oC) ! yearly mean\n\n"
        "day year radn maxt mint rain vp wind\n() () (MJ/m^2) (oC) (oC) (mm) (hPa) (m/s)"
    )
    figures = DAYS["irradiation"], DAYS["high"], DAYS["low"], 0 * AT_2_M, vapour_pressure(DAYS) * 10, AT_2_M
    return lines(head, DAYS.index.strftime("%j %Y"), *figures, form=" {:.2f}")


def cabo():
    head = "*------*\n* Station name: Here\n* Column  Daily value\n*------*\n  -8.25  12.50   380.  -0.18 -0.55"
    figures = DAYS["irradiation"] * 1000, DAYS["low"], DAYS["high"], vapour_pressure(DAYS), AT_2_M, 0 * AT_2_M
    text = lines(head, DAYS.index.strftime("   1 %Y %j"), *figures, form=" {:8.3f}")
    return text + "\n-999 2019 365      3     3     3       3     3     3"


def _pcse_columns():
    light = {"IRRAD": DAYS["irradiation"] * 1000}
    return light | {"TMIN": DAYS["low"], "TMAX": DAYS["high"], "VAP": vapour_pressure(DAYS), "WIND": AT_2_M}


def pcse():
    above = (
        "## Site Characteristics\nStation = 'Here'\nLongitude = -8.25; Latitude = 12.5; Elevation = 380; "
        "AngstromA = 0.18; AngstromB = 0.55; HasSunshine = False\n## Daily weather observations"
    )
    return table({"DAY": DAYS.index.strftime("%Y%m%d")} | _pcse_columns(), above)


def pcse_workbook():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (
        ["Site Characteristics"], ["Country", "Mali"], ["Station", "Here"], ["Missing values", -999], [],
        ["Longitude", "Latitude", "Elevation", "AngstromA", "AngstromB", "HasSunshine"],
        [-8.25, 12.5, 380, 0.18, 0.55, False], ["Observed data"], ["DAY", *_pcse_columns()],
        ["date", "kJ/m2/day or hours", "Celsius", "Celsius", "kPa", "m/sec"],
        *zip(DAYS.index.to_pydatetime(), *_pcse_columns().values(), strict=True),
    ):  # fmt: skip
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


def pyfao56():
    head = (
        "*****\npyfao56: FAO-56 Evapotranspiration in Python\n*****\n 380.0000000 Weather station elevation (z) (m)\n"
        "  12.5000000 Weather station latitude (decimal degrees)\n  10.0000000 Wind speed measurement height (m)\n\n"
        "Daily weather data:\nYear-DOY   Srad   Tmax   Tmin   Vapr  RHmax  RHmin  Wndsp"
    )
    figures = (
        DAYS["irradiation"],
        DAYS["high"],
        DAYS["low"],
        np.nan * AT_2_M,
        DAYS["humidity"] + 9,
        DAYS["humidity"] - 9,
    )
    return lines(head, DAYS.index.strftime("%Y-%j"), *figures, DAYS["wind_speed"], form="{:7.2f}")


def meteostat():
    wind = {"wdir": 0 * HOURS["humidity"], "wspd": HOURS["wind_speed"] * 3.6, "wpgt": HOURS["wind_speed"] * 9}
    return table({"time": HOURS.index, "temp": HOURS["temperature"], "rhum": HOURS["humidity"]} | wind, HERE)


def _crossing_days():
    return {
        "datetime": DAYS.index.strftime("%Y-%m-%d"), "tempmax": DAYS["high"], "tempmin": DAYS["low"],
        "temp": DAYS["temperature"], "feelslike": DAYS["high"], "humidity": DAYS["humidity"],
        "windspeed": DAYS["wind_speed"] * 9, "windspeedmean": DAYS["wind_speed"] * 3.6,
        "solarradiation": DAYS["irradiation"] / 0.0864, "solarenergy": DAYS["irradiation"],
    }  # fmt: skip


def visual_crossing():
    return table({"name": ["Here"] * len(DAYS)} | _crossing_days(), HERE)


def visual_crossing_json():
    return json.dumps({"latitude": LATITUDE, "days": pd.DataFrame(_crossing_days()).to_dict("records")})


def _era5(frame, ssrd):
    columns = {"valid_time": frame.index, "u10": frame["wind_speed"] * -0.6, "v10": frame["wind_speed"] * 0.8}
    columns |= {"d2m": dew_point(frame) + 273.15, "t2m": frame["temperature"] + 273.15}
    place = {"latitude": [LATITUDE] * len(frame), "longitude": [LONGITUDE] * len(frame)}
    return table(columns | {"ssrd": ssrd(frame["irradiation"] * 3600)} | place, above="")


def era5():
    return _era5(HOURS, lambda joules: joules)  # each is still the sum of one hour


def ninja():
    above = "# Renewables.ninja Weather (Point API) - 12.500, -8.250 - Version: 1.3\n# Units: time in UTC"
    columns = {"time": HOURS.index, "local_time": HOURS.index, "t2m": HOURS["temperature"]}
    light = {"swgdn": HOURS["irradiation"], "swtdn": HOURS["irradiation"] * 1.6, "humidity": HOURS["humidity"] / 5000}
    return table(columns | light, above)


def campbell_days():
    head = (
        '"TOA5","Here","CR1000","1","Std.28","CPU:met.CR1","1","Daily"\n'
        '"TIMESTAMP","RECORD","AirTC_Max","AirTC_Min","RH","SlrMJ_Tot","WS_ms_S_WVT"\n'
        '"TS","RN","Deg C","Deg C","%","MJ/m^2","meters/second"\n"","","Max","Min","Smp","Tot","WVc"'
    )
    stamps = (DAYS.index + pd.Timedelta(days=1)).strftime('"%Y-%m-%d 00:00:00",1')
    figures = DAYS["high"], DAYS["low"], 95 + 0 * AT_2_M, DAYS["irradiation"], DAYS["wind_speed"]
    return lines(head, stamps, *figures, form=",{:.2f}")


def hobo():
    serial = "(LGR S/N: 2271742, SEN S/N: 10655574"
    columns = {
        "#": range(len(HOURS)),
        "Date Time, GMT+00:00": HOURS.index.strftime("%m/%d/%y %I:%M:%S %p"),
        f"Temp, °F {serial}, LBL: Soil)": HOURS["temperature"] + 60,
        f"Temp, °F {serial}, LBL: Mast two)": HOURS["temperature"] * 1.8 + 32,
        f"RH, % {serial})": HOURS["humidity"],
        f"Solar Radiation, W/m² {serial})": HOURS["irradiation"] + 0.6,
        f"Wind Speed, mph {serial})": HOURS["wind_speed"] / 0.44704,
        f"Gust Speed, mph {serial})": HOURS["wind_speed"] * 5,
    }
    return table(columns, '"Plot Title: Here"')


def inmet():
    columns = {
        "Data": HOURS.index.strftime("%Y/%m/%d"),
        "Hora UTC": HOURS.index.strftime("%H%M UTC"),
        "RADIACAO GLOBAL (Kj/m²)": (HOURS["irradiation"] * 10.8).replace(0, np.nan),
        "TEMPERATURA DO AR - BULBO SECO, HORARIA (°C)": HOURS["temperature"],
        "TEMPERATURA MÁXIMA NA HORA ANT. (AUT) (°C)": HOURS["temperature"] + 1,
        "UMIDADE RELATIVA DO AR, HORARIA (%)": HOURS["humidity"],
        "VENTO, RAJADA MAXIMA (m/s)": HOURS["wind_speed"] * 2,
        "VENTO, VELOCIDADE HORARIA (m/s)": HOURS["wind_speed"],
    }
    above = "REGIAO:;NE\nESTACAO:;AQUI\nLATITUDE:;12,5\nLONGITUDE:;-8,25\nALTITUDE:;380,5\nDATA DE FUNDACAO:;01/01/00"
    return table(columns, above, ";", decimal=",").encode("cp1252")


def across(corner, names, rows, delimiter="\t"):
    return "\n".join(
        delimiter.join(map(str, row)) for row in [[corner, *names], *([label, *values] for label, values in rows)]
    )


def energyplus_statistics():
    head = " Statistics for MLI_Here\n Location -- HERE - MLI\n  {N 12° 30'} {W 8° 15'} {GMT +0.0 Hours}\n"
    sections = {
        "Dry Bulb temperatures °C": [("\tMaximum", [45] * 12), ("\tDaily Avg", KNOWN["temperature"])],
        "Solar Radiation Wh/m²": [
            ("\tDirect Avg", [1] * 12),
            ("\tGlobal Avg", (MEANS["irradiation"] / 0.0036).round()),
        ],
    }
    blocks = (
        f" - Monthly Statistics for {title}\n{across(' ', MONTHS.strftime('%b'), rows)}"
        for title, rows in sections.items()
    )
    return head + "\n".join(blocks)


def pivot_of_years_and_months():
    rows = [["Row Labels", "Sum of Radiation (MJ/m²)", "Average of Temperature"]]
    for year, more in ((2018, 1), (2019, -1)):
        sums = (MEANS["irradiation"] + more) * MONTHS.days_in_month
        rows += [[year, sums.sum(), 26], *zip(MONTHS.strftime("%b"), sums, MEANS["temperature"] + more, strict=True)]
    return "\n".join(",".join(map(str, row)) for row in [*rows, ["Grand Total", 14000, 26]])


def _blocks(block):
    titles = {"irradiation": "Mean daily radiation (MJ/m²/day)", "temperature": "Mean temperature (°C)"}
    return "\n\n".join(f"{title}\n{block(name)}" for name, title in titles.items())


def blocks_of_years_by_months():
    def block(name):
        rows = [(2018, [*MEANS[name] + 1, 0]), (2019, [*MEANS[name] - 1, 0]), ("Mean", [9] * 13)]
        return across("Year", [*MONTHS.strftime("%B"), "Annual"], rows, ",")

    return _blocks(block)


def blocks_of_months_by_years():
    def block(name):
        return across(
            "Month", [2018, 2019], [(f"{month:%b}", [mean + 1, mean - 1]) for month, mean in MEANS[name].items()], ","
        )

    return _blocks(block)


def blocks_of_days_by_months():
    def block(name):
        grid = DAYS.pivot_table(name, DAYS.index.day, DAYS.index.month).round(3).astype(object).fillna("")
        return across("Day", MONTHS.strftime("%b"), grid.iterrows(), ",")

    return _blocks(block)


def blocks_of_months_by_days():
    def block(name):
        grid = DAYS.pivot_table(name, DAYS.index.month, DAYS.index.day).round(3).fillna(-99)
        return across("Year,Month", range(1, 32), [(f"2019,{month}", row) for month, row in grid.iterrows()], ",")

    return _blocks(block)


def daymet():
    """Its radiation is a mean over the daylight, here by equations 24, 25 and 34 of FAO paper 56."""
    declination = 0.409 * np.sin(2 * np.pi * DAYS.index.day_of_year / 365 - 1.39)
    seconds = 86_400 / np.pi * np.arccos(-np.tan(np.radians(LATITUDE)) * np.tan(declination))
    columns = {"year": DAYS.index.year, "yday": DAYS.index.day_of_year, "dayl (s)": seconds}
    columns |= {"srad (W/m^2)": DAYS["irradiation"] * 1e6 / seconds, "vp (Pa)": vapour_pressure(DAYS) * 1000}
    return table(columns | {"tmax (deg c)": DAYS["high"], "tmin (deg c)": DAYS["low"]}, "Latitude: 12.5  Longitude: -8")


def one_value_a_row():
    units = {"irradiation": "MJ/m²/day", "temperature": "°C", "humidity": "%", "wind_speed": "m/s"}
    long = DAYS[list(units)].melt(ignore_index=False)
    return table(
        {"Date": long.index, "Variable": long["variable"], "Unit": long["variable"].map(units), "Value": long["value"]}
    )


KINDS = (
    dssat, dssat_long_years, apsim, cabo, pcse, pcse_workbook, pyfao56, meteostat, visual_crossing,
    visual_crossing_json, era5, ninja, campbell_days, hobo, inmet, energyplus_statistics, pivot_of_years_and_months,
    blocks_of_years_by_months, blocks_of_months_by_years, blocks_of_days_by_months,
    blocks_of_months_by_days, daymet, one_value_a_row,
)  # fmt: skip
_TWO = ("humidity", "wind_speed")
LACKS = {meteostat: ("irradiation",), ninja: _TWO, campbell_days: ("humidity",), energyplus_statistics: _TWO}
LACKS[daymet] = ("wind_speed",)
LACKS |= {kind: _TWO for kind in KINDS if kind.__name__.startswith(("pivot", "blocks"))}
UNPLACED = ("campbell", "hobo", "pivot", "blocks")


def read(content, words=""):
    return parse_weather(content if isinstance(content, bytes) else content.encode(), "f", parse_words(words))


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_gives_the_known_climate(kind):
    found = read(kind())
    for name, means in KNOWN.items():
        expected = None if name in LACKS.get(kind, ()) else pytest.approx(means, rel=0.004)
        assert found.get(name) == expected, name
    assert found.get("latitude") == (None if kind.__name__.startswith(UNPLACED) else LATITUDE)


@pytest.mark.parametrize("year", [1963, 1997, 2000, 2014, 2045])
def test_dssat_stamps_are_never_a_spreadsheets(year):
    daily = days(f"{year}-01-01", f"{year}-12-31")
    head = "*WEATHER : Here\n@ INSI      LAT     LONG\n  XXHE   12.500   -8.250\n@DATE  SRAD  TMAX  TMIN"
    found = read(lines(head, daily.index.strftime("%y%j"), daily["irradiation"], daily["high"], daily["low"]))
    assert found["irradiation"] == pytest.approx(KNOWN["irradiation"], abs=0.02)


def test_two_dssat_stations_joined_are_not_averaged():
    both = dssat() + "\n" + dssat().replace("12.500", "10.500").replace("\n19", "\n18")
    with pytest.raises(ValueError, match="2 places"):
        read(both)
    assert read(both, "place=10.500, -8.250")["latitude"] == 10.5


def test_running_totals_are_refused_and_then_read():
    content = _era5(HOURS, lambda joules: 3 * joules.groupby(joules.index.date).cumsum())
    with pytest.raises(ValueError, match="irradiation unit=J/m² running total") as refusal:
        read(content)
    assert read(content, refusal.value.words)["irradiation"] == pytest.approx(KNOWN["irradiation"], rel=0.004)


def test_visual_crossing_in_american_units():
    columns = _crossing_days() | {"windspeedmean": DAYS["wind_speed"] / 0.44704}
    columns |= {name: columns[name] * 1.8 + 32 for name in ("temp", "tempmax", "tempmin")}
    with pytest.raises(ValueError, match="temperature unit=°F"):
        read(table(columns))
    found = read(table(columns), "temperature unit=°F")
    assert found["temperature"] + found["wind_speed"] == pytest.approx(
        KNOWN["temperature"] + KNOWN["wind_speed"], rel=1e-3
    )


BOXES = {
    "english": ("Month", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec Year",
                "Record high °F (°C)|Mean maximum °F (°C)",
                "Mean daily maximum °F (°C)", "Mean daily minimum °F (°C)", "Mean monthly sunshine hours"),
    "french": ("Mois", "jan. fév. mars avril mai juin jui. août sep. oct. nov. déc. année", "Record de chaleur (°C)",
               "Température maximale moyenne (°C)", "Température minimale moyenne (°C)", "Ensoleillement (h)"),
    "spanish": ("Mes", "Ene. Feb. Mar. Abr. May. Jun. Jul. Ago. Sep. Oct. Nov. Dic. Anual", "Temp. máx. abs. (°C)",
                "Temp. máx. media (°C)", "Temp. mín. media (°C)", "Horas de sol"),
    "portuguese": ("Mês", "Jan Fev Mar Abr Mai Jun Jul Ago Set Out Nov Dez Ano", "Temperatura máxima recorde (°C)",
                   "Temperatura máxima média (°C)", "Temperatura mínima média (°C)", "Insolação (h)"),
}  # fmt: skip


@pytest.mark.parametrize("language", BOXES)
def test_an_encyclopaedias_box(language):
    corner, names, extremes, high, low, sun = BOXES[language]

    def cells(more):
        air = [*MEANS["temperature"] + more, 26]
        return [
            f"{each * 1.8 + 32:.1f}\n({each})" if language == "english" else f"{each:.1f}".replace(".", ",")
            for each in air
        ]

    rows = [(label, cells(12)) for label in extremes.split("|")]
    rows += [(high, cells(5)), (low, cells(-5)), (sun, [*MONTHS.days_in_month * 7, 2555])]
    found = read(f"Climate data for Here\n{across(corner, names.split(), rows)}\nSource: an office")
    assert found["temperature"] == pytest.approx(KNOWN["temperature"])
    assert (found["daily_range"], found["sunshine_hours"]) == ([10] * 12, [7] * 12)
