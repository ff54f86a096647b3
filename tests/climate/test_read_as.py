"""Saying what a file means works the same everywhere, and the notes say only what is true."""

import json
import subprocess
import sys

import pandas as pd
import pytest

import xlcalc
from tests.support.known_weather import KNOWN, days, plain, table
from tests.support.workbooks import QUICK

DAYS = days()
WORDS = "date=Siku; dates=YYDDD; irradiation=Jua; irradiation unit=kWh/m2; temperature=column C; latitude=12.5"


@pytest.fixture
def save(tmp_path):
    def saved(content, name="f.csv"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        return tmp_path / name

    return saved


@pytest.fixture
def foreign(save):
    columns = {"Siku": DAYS.index.strftime("%y%j"), "Jua": DAYS["irradiation"] / 3.6, "Joto": DAYS["temperature"]}
    return save(table(columns, above=""))


def is_known(inputs):
    return inputs["irradiation"] + inputs["temperature"] == pytest.approx(
        KNOWN["irradiation"] + KNOWN["temperature"], 1e-4
    )


def test_as_text_and_as_a_dictionary_in_python(foreign):
    pairs = dict(pair.split("=") for pair in WORDS.split("; "))
    for words in (WORDS, pairs, f'--read-as "{WORDS}"'):
        assert is_known(xlcalc.appraise(weather=foreign, read_as=words, **QUICK)["inputs"])


def test_on_the_command_line_and_in_the_library(foreign, cli):
    flags = [part for words in WORDS.split("; ") for part in ("--read-as", words)]
    assert is_known(
        json.loads(cli("appraise", "--set", "risk_draws=0", "--weather", str(foreign), *flags, "--json")[1])["inputs"]
    )
    assert cli("library", "add", "site", "Shamba", "--weather", str(foreign), "--read-as", WORDS)[0] == 0
    inputs = xlcalc.appraise(site="Shamba", **QUICK)["inputs"]
    assert is_known(inputs)
    assert inputs["daily_spread"] == xlcalc.appraise(weather=foreign, read_as=WORDS, **QUICK)["inputs"]["daily_spread"]


def test_in_a_batch(foreign):
    rows = pd.DataFrame({"name": ["said", "unsaid"], "weather": str(foreign), "Read as": [WORDS, None]} | QUICK)
    status = xlcalc.run_batch(rows)["status"]
    assert status[0] == "ok"
    assert status[1].endswith('--read-as "date=HEADING; dates=DD/MM/YYYY"')


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("wind units=km/h; irradation=Jua", "Did you mean"), ("latitude=DEGREES", "stands for a number"),
        ("town=NAME", "stands for a nearby town"), ("irradiation=HEADING", "not one of its columns: 'Siku', 'Jua'"),
        ("irradiation unit=lux", "not a unit of irradiation"), ("dates=sideways", "not a way to write dates"),
        ("time zone=Mars", "not a time zone"), ("period=1990", "none of its records"), ("period=soon", "not a span"),
        ("town=Kanoo, Nigeria; temperature=none", "no site"), ("trust=me", "trust takes"), ("dates", "has no value"),
    ],
)  # fmt: skip
def test_words_that_make_no_sense_are_refused(foreign, monkeypatch, words, message):
    monkeypatch.setattr("xlcalc.climate.places.gazetteer.is_installed", lambda: False)
    with pytest.raises(xlcalc.InputError, match=message):
        xlcalc.appraise(weather=foreign, read_as=f"{WORDS}; {words}")


def test_a_refused_file_causes_no_second_error(save):
    path = save(table({"Month": range(1, 13), "Rayos": [9] * 12, "Temperature": [12] * 12}, above=""))
    with pytest.raises(xlcalc.InputError) as caught:
        xlcalc.appraise(weather=path, latitude=67)
    assert len(caught.value.problems) == 1
    assert str(caught.value).endswith('--read-as "irradiation=Rayos"')


def test_an_unknown_word_refuses_only_a_column_that_is_needed(save):
    content = plain(DAYS).replace("Wind (m/s)", "Wind (Beaufort)")
    result = xlcalc.appraise(weather=save(content), **QUICK)
    assert result["inputs"]["wind_speed"] is None
    assert "'beaufort' is not understood" in " ".join(result["warnings"])
    path = save(content.replace("Radiation", "Radiation on the roof"))
    with pytest.raises(xlcalc.InputError, match="'roof' is not understood") as caught:
        xlcalc.appraise(weather=path, site="Kano")
    assert is_known(xlcalc.appraise(weather=path, read_as=caught.value.words, **QUICK)["inputs"])


def test_a_note_never_says_that_a_column_was_read_when_the_towns_figures_were_used(save):
    result = xlcalc.appraise(weather=save(plain(DAYS.assign(irradiation=0))), site="Kano", **QUICK)
    notes = " ".join(result["warnings"])
    assert result["inputs"]["irradiation"] == xlcalc.site_climate("Kano").iloc[:, 1].tolist()
    assert "irradiation from 'Radiation" not in notes
    assert "Kano's figures are used for what the weather file lacks: irradiation" in notes


def test_the_spread_is_never_borrowed_and_goes_with_the_irradiation(save, cli):
    path = save(plain(DAYS))
    assert cli("library", "add", "site", "Farm", "--weather", str(path))[0] == 0
    assert xlcalc.appraise(site="Farm", temperature=25, **QUICK)["inputs"]["daily_spread"] is not None
    assert xlcalc.appraise(site="Farm", irradiation=18, **QUICK)["inputs"]["daily_spread"] is None
    lacking = save(plain(DAYS[:"2019-10-31"]), "g.csv")
    assert xlcalc.appraise(weather=lacking, site="Farm", **QUICK)["inputs"]["daily_spread"] is None


def test_the_spread_in_a_workbook_of_today_and_of_format_2(save, tmp_path, request):
    path = save(plain(DAYS))
    first = xlcalc.appraise(weather=path, output=tmp_path / "new.xlsx", **QUICK)
    assert xlcalc.appraise(tmp_path / "new.xlsx")["inputs"]["daily_spread"] == first["inputs"]["daily_spread"]
    old = xlcalc.appraise(request.config.rootpath / "tests" / "formats" / "sizing-2.xlsx", weather=path)
    assert is_known(old["inputs"])
    assert old["inputs"]["daily_spread"] is None
    assert "spread of the days" in " ".join(old["warnings"])


def test_the_weather_command(save, cli):
    daily = DAYS.copy()
    daily.loc["2019-10-05":"2019-10-16", "irradiation"] = 0
    path = save(plain(daily, **{"Soil temperature": daily["high"]}))
    code, shown, _ = cli("weather", str(path))
    lines = [" ".join(line.split()) for line in shown.split("\n")]
    assert code == 0
    assert "B Radiation (MJ/m²) irradiation (MJ/m² a day)" in lines
    assert "F Soil temperature not used: as it says 'soil'" in lines
    assert "from days 31 28 31 30 31 30 31 31 30 19 30 31" in lines
    assert "5 Oct 2019 to 16 Oct 2019" in " ".join(lines)
    reply = json.loads(cli("weather", str(path), "--json")[1])
    assert (reply["temperature"], reply["days"]["irradiation"][9]) == (KNOWN["temperature"], 19)
    code, shown, error = cli("weather", str(path), "--read-as", "irradiation unit=kJ/m2")
    assert (code, "Radiation (MJ/m²)" in shown, error.strip().endswith('"irradiation unit=MJ/m²/day"')) == (
        2,
        True,
        True,
    )


def test_a_built_in_town_loads_no_reader():
    code = "import sys, xlcalc.cli; xlcalc.appraise(site='Kano State', risk_draws=0); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    readers = ("pandas", *(f"xlcalc.climate.{folder}" for folder in ("formats", "tables", "records")))
    assert [name for name in loaded if name.startswith(readers)] == []
