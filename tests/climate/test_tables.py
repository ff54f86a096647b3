"""Tables as people write them: every unit, qualifier and hemisphere is understood, or quoted in a refusal."""

import pandas as pd
import pytest

import xlcalc
from tests.support.weather_files import MONTHS
from tests.support.workbooks import QUICK
from xlcalc.climate.formats.weather import parse_weather


def table(header, row, above="Latitude,7.5", below=""):
    return "\n".join([above, f"Month,{header}", *(f"{month},{row}" for month in MONTHS), below])


def read(content):
    return parse_weather(content.encode(), "f")


def appraise(tmp_path, content):
    (tmp_path / "f.csv").write_text(content, encoding="utf-8")
    return xlcalc.appraise(weather=tmp_path / "f.csv", **QUICK)


@pytest.mark.parametrize(
    ("heading", "value", "quantity", "january"),
    [
        ("Mean monthly temperature (°C)", 26, "temperature", 26),
        ("Average air temperature at Kano airport", 26, "temperature", 26),
        ("Temperature 1991-2020 [deg F]", 77, "temperature", 25),
        ("Temperature in Fahrenheit", 77, "temperature", 25),
        ("T2M (K)", 298.15, "temperature", 25),
        ("temperature_c", 26, "temperature", 26),
        ("Temperature at Port Harcourt (F)", 77, "temperature", 25),
        ("Temperature of the air", 26, "temperature", 26),
        ("Temperature (oF)", 77, "temperature", 25),
        ("Number of hours of sunshine", 7, "sunshine_hours", 7),
        ("Radiation H (MJ/m²)", 18, "irradiation", 18),
        ("ALLSKY_SFC_SW_DWN (kW-hr/m^2/day)", 5, "irradiation", 18),
        ("Temperature (0.1 °C)", 260, "temperature", 26),
        ("Température moyenne sous abri (°C)", 26, "temperature", 26),
        ("Temp. media (°C)", 26, "temperature", 26),
        ("Temperatura média compensada (°C)", 26, "temperature", 26),
        ("Average of Temp (°F)", 77, "temperature", 25),
        ("Radiación solar global (kWh/m²/día)", 5, "irradiation", 18),
        ("Rayonnement (J/cm²/j)", 1800, "irradiation", 18),
        ("Insolação (h)", 217, "sunshine_hours", 7),
        ("Heures de soleil (h)", 7, "sunshine_hours", 7),
        ("Durée d'insolation (h)", 7, "sunshine_hours", 7),
        ("HR (%)", 60, "humidity", 60),
        ("Umidade relativa do ar (%)", 60, "humidity", 60),
        ("Vitesse du vent à 2 m (km/j)", 86.4, "wind_speed", 1 / 0.748),
        ("Velocidad del viento (km/h)", 10.8, "wind_speed", 3),
        ("Spread of the days", 0.25, "daily_spread", 0.25),
        ("Tavg", 26, "temperature", 26),
        ("Daily range (K)", 9, "daily_range", 9),
        ("Diurnal temperature range (°F)", 18, "daily_range", 10),
        ("irradiation_mj_m2_day", 18, "irradiation", 18),
        ("Global radiation (MJ m-2 d-1)", 18, "irradiation", 18),
        ("Insolation (kWh per square metre per day)", 5, "irradiation", 18),
        ("Mean monthly GHI (kWh/m²)", 5, "irradiation", 18),
        ("GHI (kWh/m2)", 155, "irradiation", 18),
        ("Radiation monthly sum (MJ/m²)", 558, "irradiation", 18),
        ("Radiation (kWh/m2/month)", 155, "irradiation", 18),
        ("Solar (W m⁻²)", 200, "irradiation", 17.28),
        ("Radiation (Wh/m²)", 5000, "irradiation", 18),
        ("Radiation (J/cm²/day)", 1800, "irradiation", 18),
        ("Radiation (langleys)", 500, "irradiation", 20.92),
        ("Radiation (Btu/ft²/day)", 1000, "irradiation", 11.3566),
        ("Peak sun hours", 5, "irradiation", 18),
        ("Sunshine (h/day)", 7, "sunshine_hours", 7),
        ("Sunshine hours", 217, "sunshine_hours", 7),
        ("Sunshine duration (min)", 420, "sunshine_hours", 7),
        ("Wind (km/day)", 86.4, "wind_speed", 1),
        ("Wind run at 2 m (km/d)", 86.4, "wind_speed", 1 / 0.748),
        ("wind_10m_m_s", 3, "wind_speed", 3),
        ("Wind speed (kt)", 10, "wind_speed", 5.144),
        ("WindSpeed mph", 10, "wind_speed", 4.470),
        ("Wind at 50 m (m/s)", 5, "wind_speed", 5 * 6.511 / 8.127),
        ("RH (0-1)", 0.6, "humidity", 60),
        ("humidity_pct", 60, "humidity", 60),
    ],
)
def test_headings_by_their_meaning(heading, value, quantity, january):
    assert read(table(heading, value))[quantity][0] == pytest.approx(january, rel=1e-3)


@pytest.mark.parametrize(
    ("header", "word"),
    [
        ("Radiation,temperature_2m_max (°C)", "maximum"),
        ("Radiation,Temperature at Midday", "'midday'"),
        ("Radiation,temperature_80m", "'80m'"),
        ("Radiation,Soil temperature", "'soil'"),
        ("Radiation,Temperature (Réaumur)", "'réaumur'"),
        ("Radiation (tilted),Temperature", "'tilted'"),
        ("Diffuse radiation,Temperature", "'diffuse'"),
        ("Radiation at 30°,Temperature", "'30'"),
        ("Radiation on the roof,Temperature", "'roof'"),
        ("Radiation (kWh/m²/year),Temperature", "'year'"),
        ("Radiation,Temperature\n,tilted,°C", "'tilted'"),
        ("Radiation,Warmth", "Columns not used: 'Warmth'"),
    ],
)
def test_what_is_not_understood_is_quoted(tmp_path, header, word):
    with pytest.raises(xlcalc.InputError, match=word):
        appraise(tmp_path, table(header, "18,26"))


@pytest.mark.parametrize(
    "content",
    [
        table("Radiation,Temperature,Wind\n,kWh/m²/day,°F,km/h", "5,77,10.8"),
        table("Radiation,Temperature,Wind\nUnits,(kWh/m²/day),[°F],km/h", "5,77,10.8"),
        table("Radiation,Temperature,Wind", "5,77,10.8", below="Unit,kWh/m²/day,°F,km/h"),
        table("Radiation,,Temperature,,Wind,unit", "5,kWh/m²/day,77,°F,10.8,km/h"),
        table("Radiation,kWh/m²/day,Temperature,°F,Wind,km/h", "5,,77,,10.8,"),
        table("Radiation,Temperature,Wind", "5,77,10.8",
               below="Radiation in kWh/m²/day; temperature in °F; wind in km/h"),
        table("Radiation,Temperature (°F),,Wind\n,kWh/m²/day,Max,Min,km/h", "5,87,67,10.8"),
        table("GHI (kWh/m²/day),Max,Min,Wind (km/h)", "5,87,67,10.8", above=",,Temperature (°F)"),
        "\n".join([",Unit," + ",".join(MONTHS), "Radiation,kWh/m²/day" + ",5" * 12, "Temperature,°F" + ",77" * 12,
                   "Wind,km/h" + ",10.8" * 12]),
    ],
)  # fmt: skip
def test_a_unit_wherever_it_stands(content):
    found = read(content)
    assert [found[name][0] for name in ("irradiation", "temperature", "wind_speed")] == pytest.approx([18, 25, 3])


@pytest.mark.parametrize(
    "line",
    [
        "Latitude,15.4,°S", "Latitude,15.4,South", "Latitude (°S),15.4", "Latitude: 15.4 S", "Lat,S 15.4",
        "Latitude,15° 24' S", "Latitude,15,24,S", 'Latitude,"-15,4"', "Latitude,15.4\nHemisphere,Southern",
        "Latitude (north is positive),-15.4", "Station: Lusaka Lat 15.4 S Lon 28.3 E", "Lat,Lon\n-15.4,28.3",
        "Site,Lusaka,Latitude,15.4,S,Longitude,28.3,E", "Coordinates: 15.4°S 28.3°E",
        "Latitude,15.4,Sud", "Latitud: 15.4 Sur", "Latitude,(15.4)", "Latitude,15.4-", "Latitude,-1.540E+01",
    ],
)  # fmt: skip
def test_a_hemisphere_wherever_it_stands(line):
    assert read(table("Radiation,Temperature", "18,26", above=line))["latitude"] == pytest.approx(-15.4)


@pytest.mark.parametrize(
    ("line", "word"), [("Latitude,15.4,Kusini", "'kusini'"), ("Latitude,-15.4,N", "yet says north")]
)
def test_a_doubtful_hemisphere_is_refused(line, word):
    with pytest.raises(xlcalc.InputError, match=word):
        read(table("Radiation,Temperature", "18,26", above=line))


def test_an_elevation_in_feet():
    assert read(table("Radiation,Temperature", "18,26", above="Elevation,1000,ft"))["elevation"] == pytest.approx(304.8)


def test_the_result_says_what_was_taken_for_what(tmp_path):
    note = " ".join(appraise(tmp_path, table("GHI (kWh/m2),Temp,Max wind,Rain", "155,26,9,80"))["warnings"])
    assert "irradiation from 'GHI (kWh/m2)' (kWh/m², a monthly sum); temperature from 'Temp' (°C)" in note
    assert "not used: 'Max wind' (a maximum, not a mean), 'Rain'" in note


def test_large_figures_with_no_unit_draw_a_question():
    with pytest.raises(xlcalc.InputError, match=r"states no unit.*fit kWh/m²/month.*also fit W/m²"):
        read(table("Radiation,Temperature", "155,26"))


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("Date", "%d/%m/%Y"), ("Date", "%m/%d/%Y"), ("Day", "%d %b %Y"), ("", "%Y-%m-%dT00:00:00+02:00"),
        ("DATE", "%Y%m%d"), ("Year,Month,Day", "%Y,%m,%d"), ("YEAR,DOY", "%Y,%j"), ("Date", '"%B %d, %Y"'),
    ],
)  # fmt: skip
def test_days_as_they_are_written(header, stamp):
    rows = (f"{day:{stamp}},{day.month + 10},26" for day in pd.date_range("2023-07-01", "2024-06-30"))
    found = read("\n".join([f"{header},Radiation (MJ/m²),Temperature", *rows]))
    assert found["irradiation"] == list(range(11, 23))


@pytest.mark.parametrize(("header", "stamp"), [("Year,Month", "%Y,%b"), ("Month", "%Y-%m"), ("Date", "%d/%m/%Y")])
def test_months_of_several_years(header, stamp):
    months = pd.date_range("2021-01", periods=24, freq="MS")
    rows = (f"{first:{stamp}},{first.days_in_month * 5},{first.year - 2000}" for first in months)
    found = read("\n".join([f"{header},GHI (kWh/m²),Temperature", *rows]))
    assert (found["irradiation"], found["temperature"]) == ([18] * 12, [21.5] * 12)


def test_a_date_that_could_be_either_is_refused():
    rows = (f"{day:02}/{month:02}/2024,18,26" for month in range(1, 13) for day in range(1, 13))
    with pytest.raises(xlcalc.InputError, match="day or the month first"):
        read("\n".join(["Date,Radiation,Temperature", *rows]))
