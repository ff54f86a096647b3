"""One made-up climate, written in the layout of each kind of weather file. The wind is 4 m/s at 10 m."""

import json

import numpy as np
import pandas as pd

IRRADIATION = [18, 19, 20, 21, 20, 19, 18, 17, 18, 19, 18, 17]
TEMPERATURE = [20, 22, 25, 28, 30, 29, 27, 26, 26, 25, 23, 21]
MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
KWH = [round(each / 3.6, 4) for each in IRRADIATION]
_PVGIS = "Latitude (decimal degrees): 12.500\nLongitude (decimal degrees): -8.250\nElevation (m): 380.0\n"
_PLACE = {"latitude": 12.5, "longitude": -8.25, "elevation": 380}


def joined(values):
    return ",".join(map(str, values))


def hourly(step="1h", start="2019-01-01", end="2020-01-01"):
    time = pd.date_range(start, end, freq=step, inclusive="left")
    hours = (time.hour + time.minute / 60).to_numpy()
    shape = np.maximum(np.cos((hours - 12) * np.pi / 12), 0)
    ghi = shape / shape.mean() * np.array(IRRADIATION)[time.month - 1] / 0.0864
    temperature = np.array(TEMPERATURE)[time.month - 1] + 4 * np.cos((hours - 15) * np.pi / 12)
    return pd.DataFrame({"ghi": ghi.round(1), "temperature": temperature.round(2)}, time)


def _each(records):
    return zip(records.index, records["ghi"], records["temperature"], strict=True)


def epw():
    head = ["LOCATION,Testville,-,MLI,TMYx,0,12.5,-8.25,0,380", *(f"LINE {number},0" for number in range(7))]
    rows = (
        joined(
            [
                t.year,
                t.month,
                t.day,
                t.hour + 1,
                0,
                "?",
                air,
                99.9,
                60,
                999999,
                9999,
                9999,
                9999,
                ghi,
                *[999] * 7,
                4,
                *[99] * 13,
            ]
        )
        for t, ghi, air in _each(hourly())
    )
    return "\n".join([*head, *rows])


def nsrdb(records=None):
    head = [
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation,Local Time Zone",
        "NSRDB,1,-,-,-,12.5,-8.25,0,380,0",
        "Year,Month,Day,Hour,Minute,GHI,Temperature,Wind Speed",
    ]
    records = hourly("30min") if records is None else records
    return "\n".join(
        [*head, *(joined([t.year, t.month, t.day, t.hour, t.minute, *rest, 2.992]) for t, *rest in _each(records))]
    )


def sam():
    head = ["Source,City,lat,lon,tz,elev", "IWEC,Testville,12.5,-8.25,0,380", "Year,Month,Day,Hour,GH,Tdry,RH,Wspd"]
    return "\n".join([*head, *(joined([t.year, t.month, t.day, t.hour, *rest, 60, 4]) for t, *rest in _each(hourly()))])


def pvgis():
    months = "".join(f"{month},2019\n" for month in range(1, 13))
    rows = "".join(f"{t:%Y%m%d:%H%M},{air},60,{ghi},4\n" for t, ghi, air in _each(hourly()))
    return (
        f"{_PVGIS}month,year\n{months}time(UTC),T2m,RH,G(h),WS10m\n{rows}\nT2m: 2-m air temperature (degree Celsius)\n"
    )


def pvgis_json():
    rows = [{"time(UTC)": f"{t:%Y%m%d:%H%M}", "T2m": air, "G(h)": ghi, "WS10m": 4} for t, ghi, air in _each(hourly())]
    location = {"latitude": 12.5, "longitude": -8.25, "elevation": 380}
    return json.dumps(
        {
            "inputs": {"location": location},
            "outputs": {"months_selected": [], "tmy_hourly": rows},
            "meta": {"inputs": {}},
        }
    )


def pvgis_series(slope=0):
    rows = "".join(f"{t:%Y%m%d:%H}10,{ghi},0,{air},4,0\n" for t, ghi, air in _each(hourly()))
    return f"{_PVGIS}\nSlope: {slope} deg. \nAzimuth: 0 deg. \ntime,G(i),H_sun,T2m,WS10m,Int\n{rows}"


def pvgis_monthly():
    days = pd.date_range("2020-01", periods=12, freq="MS").days_in_month
    rows = "".join(
        f"2020\t\t{m.title()}\t\t{h * n:.2f}\t\t{t}\n"
        for m, h, n, t in zip(MONTHS, KWH, days, TEMPERATURE, strict=True)
    )
    return (
        f"Latitude (decimal degrees):\t12.500\nLongitude (decimal degrees):\t-8.250\n\n"
        f"year\t\tmonth\t\tH(h)_m\t\tT2m\n{rows}"
    )


def _power(unit, body, location="Latitude  12.5   Longitude -8.25"):
    return (
        f"-BEGIN HEADER-\nNASA/POWER test data\nLocation: {location}\nElevation from MERRA-2: region = 380.0 meters\n"
        f"Parameter(s):\nALLSKY_SFC_SW_DWN     All sky irradiance ({unit})\n-END HEADER-\n{body}\n"
    )


def power_climatology():
    rows = {"PARAMETER": [*MONTHS, "ANN"], "ALLSKY_SFC_SW_DWN": [*KWH, 5], "T2M": [*TEMPERATURE, 25], "WS10M": [4] * 13}
    return _power("kW-hr/m^2/day", "\n".join(joined([name, *row]) for name, row in rows.items()))


def power_monthly():
    rows = [["PARAMETER", "YEAR", *MONTHS, "ANN"]]
    for name, values in (("ALLSKY_SFC_SW_DWN", IRRADIATION), ("T2M", TEMPERATURE)):
        rows += [[name, 2020, *(v - 1 for v in values), 0], [name, 2021, *(v + 1 for v in values), 0]]
        rows += [[name, 2022, *values[:3], *[-999] * 5, *[""] * 5]]
    return _power("MJ/m^2/day", "\n".join(map(joined, rows)))


def power_daily(end="2021-01-01"):
    rows = (
        joined([t.year, t.day_of_year, IRRADIATION[t.month - 1], TEMPERATURE[t.month - 1], 2.992])
        for t in pd.date_range("2020-01-01", end)
    )
    return _power("MJ/m^2/day", "\n".join(["YEAR,DOY,ALLSKY_SFC_SW_DWN,T2M,WS2M", *rows]))


def power_hourly():
    rows = (joined([t.year, t.month, t.day, t.hour, *rest]) for t, *rest in _each(hourly()))
    return _power("Wh/m^2", "\n".join(["YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,T2M", *rows]))


def power_region():
    rows = (
        ["ALLSKY_SFC_SW_DWN", 2020, lat, -8.5, *(v + lat - 12.5 for v in IRRADIATION), 0] for lat in (11.5, 12.5, 13.5)
    )
    return _power(
        "MJ/m^2/day", "\n".join(map(joined, [["PARAMETER", "YEAR", "LAT", "LON", *MONTHS, "ANN"], *rows])), "Regional"
    )


def power_json():
    values = {"ALLSKY_SFC_SW_DWN": KWH, "T2M": TEMPERATURE}
    parameter = {name: dict(zip([*MONTHS, "ANN"], [*row, 1], strict=True)) for name, row in values.items()}
    units = {"ALLSKY_SFC_SW_DWN": {"units": "kW-hr/m^2/day"}}
    return json.dumps(
        {"geometry": {"coordinates": [-8.25, 12.5, 380]}, "properties": {"parameter": parameter}, "parameters": units}
    )


def typed(irradiation=IRRADIATION, heading="Irradiation (MJ/m²/day)"):
    rows = (joined([month.title(), *rest, 4.0]) for month, *rest in zip(MONTHS, irradiation, TEMPERATURE, strict=True))
    return "\n".join(
        ["Our station", "Latitude,12.5", "Longitude,-8.25", f"Month,{heading},Mean temperature,Wind speed", *rows]
    )


def pvgis_hourly_json(mounting=None):
    rows = [{"time": f"{t:%Y%m%d:%H}10", "G(i)": ghi, "T2m": air} for t, ghi, air in _each(hourly())]
    inputs = {"location": _PLACE, "mounting_system": mounting or {"fixed": {"slope": {"value": 0}}}}
    return json.dumps({"inputs": inputs, "outputs": {"hourly": rows}})


def pvgis_monthly_json():
    days = pd.date_range("2020-01", periods=12, freq="MS").days_in_month
    rows = [{"year": 2020, "month": m + 1, "H(h)_m": KWH[m] * int(days[m]), "T2m": TEMPERATURE[m]} for m in range(12)]
    return json.dumps({"inputs": {"location": _PLACE}, "outputs": {"monthly": rows}})


def solargis():
    head = "#Site name: Here\n#Latitude: 12.5\n#Longitude: -8.25\n#Elevation: 380.0 m a.s.l.\n#Columns:\n"
    head += "#GHI - Global horizontal irradiation [Wh/m2], no data value -9\n#WS - Wind speed at 10 m [km/h]\n#Data:\n"
    rows = (f"{t:%d.%m.%Y;%H:%M};{ghi / 2};{ghi};{air};14.4" for t, ghi, air in _each(hourly("30min")))
    return head + "Date;Time;GHI;GTI;TEMP;WS\n" + "\n".join(rows)


def logger():
    head = (
        'Latitude,12°30\'N\nLongitude,8.25,West\n"TIMESTAMP","RECORD","SlrkW_Avg","AirTC_Avg","PTemp_C","WS_ms_Avg"\n'
    )
    head += '"TS","RN","kW/m^2","Deg C","Deg C","meters/second"\n"","","Avg","Avg","Smp","Avg"\n'
    return head + "\n".join(f'"{t:%m/%d/%y %I:%M %p}",1,{ghi / 1000:.4f},{air},40,4' for t, ghi, air in _each(hourly()))


def open_meteo():
    head = "latitude,longitude,elevation,timezone\n12.5,-8.25,380,GMT\n\ntime,temperature_2m_max (°F),"
    head += "temperature_2m_min (°F),apparent_temperature_mean (°F),wind_speed_10m_max (mp/h),"
    head += "shortwave_radiation_sum (MJ/m²)\n"
    days = pd.date_range("2020-01-01", "2020-12-31")
    air = [TEMPERATURE[month - 1] * 1.8 + 32 for month in days.month]
    rows = (
        f"{t:%Y-%m-%d},{f + 9:.1f},{f - 9:.1f},99,30,{IRRADIATION[t.month - 1]}" for t, f in zip(days, air, strict=True)
    )
    return head + "\n".join(rows)


def _fao_rows(*ends):
    wind = 4 * 0.748 * 86.4
    return [
        [air + ends[0], air + ends[1], 60, wind, 7, sun, 5] for air, sun in zip(TEMPERATURE, IRRADIATION, strict=True)
    ]


def climwat():
    rows = ("".join(f"{each:10.2f}" for each in row) for row in _fao_rows(5, -5))
    return "\n".join(['"Location 3","HERE",380,12.50,"N.L.",-8.25," 01"', *rows])


def cropwat():
    rows = ("".join(f"{each:7.1f}" for each in row) for row in _fao_rows(-5, 5))
    return "\n".join(["CROPWAT 8.0 Climate data", " 0   3", "Mali", "Here", " 380.00", "   12.50   -8.25", *rows])


def cropwat_printed():
    head = [
        "Country: Mali                 Station: Here",
        "Altitude: 380 m.     Latitude: 12.50 °N     Longitude: 8.25 °W",
        "Month       Min Temp   Max Temp   Humidity   Wind     Sun     Rad        ETo",
        "            °C         °C         %          km/day   hours   MJ/m²/day  mm/day",
    ]
    rows = (
        f"{m.title():9}" + "".join(f"{each:10.1f}" for each in row)
        for m, row in zip(MONTHS, _fao_rows(-5, 5), strict=True)
    )
    return "\n".join([*head, *rows, "Average   20  30  60  259  7  18  5"])


KINDS = {
    make.__name__.replace("_", " "): make
    for make in (
        epw, nsrdb, sam, pvgis, pvgis_json, pvgis_series, pvgis_monthly, power_climatology, power_monthly, power_daily,
        power_hourly, power_json, typed, pvgis_hourly_json, pvgis_monthly_json, solargis, logger, open_meteo, climwat,
        cropwat, cropwat_printed,
    )
}  # fmt: skip
