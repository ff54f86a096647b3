import json

import pytest

import xlcalc
from tests.support import weather_files
from tests.support.workbooks import QUICK, named, stored
from xlcalc.library import library_path


def test_a_site_from_start_to_finish(cli, tmp_path):
    (tmp_path / "w.csv").write_text(weather_files.typed(), encoding="utf-8")
    assert cli("library", "add", "site", "Ségou farm", "--weather", "w.csv", "--set", "climate_basis=measured")[0] == 0
    assert "(your own)" in cli("sites", "segou")[1]
    assert xlcalc.site_climate("segou farm").iloc[:, 1].tolist() == weather_files.IRRADIATION
    cli("new", "-o", "mine.xlsx")
    assert "Ségou farm" in named(stored(tmp_path / "mine.xlsx"), "list_site")
    cli("appraise", "--site", "Ségou farm", "-o", "out.xlsx")
    book = stored(tmp_path / "out.xlsx")
    assert (named(book, "climate_source"), named(book, "climate_basis")) == ("A typed table (file w.csv)", "measured")

    assert cli("library", "edit", "site", "segou farm", "--set", "temperature[Jan]=19")[0] == 0
    assert "temperature = 19; 22;" in cli("library", "show", "site", "Ségou farm")[1]
    assert cli("library", "remove", "site", "Ségou farm")[0] == 0
    assert cli("appraise", "--site", "Ségou farm")[0] == 2
    assert (
        xlcalc.appraise(tmp_path / "out.xlsx")["inputs"]["site"] == "Ségou farm"
    )  # the workbook holds its own climate


def test_a_site_typed_in(cli):
    assert (
        cli("library", "add", "site", "Hill", "--lat", -1, "--set", "sunshine_hours=7", "--set", "temperature=18")[0]
        == 0
    )
    assert xlcalc.appraise(site="Hill", **QUICK)["inputs"]["climate_basis"] == "estimated"


def test_a_material(cli, tmp_path):
    assert cli("library", "add", "plate", "Soot", "--like", "Black paint on steel", "--set", "absorptance=70%")[0] == 0
    dull = xlcalc.solar_fraction(50, 2e4, "Kano", design={"plate_material": "soot"})
    cli("library", "edit", "plate", "Soot", "--set", "absorptance=96%")
    same = [
        xlcalc.solar_fraction(50, 2e4, "Kano", design={"plate_material": name})
        for name in ("Soot", "Black paint on steel")
    ]
    assert dull < same[0] == same[1]
    cli("appraise", "--set", "plate_material=Soot", "-o", "out.xlsx")
    book = stored(tmp_path / "out.xlsx")
    assert (named(book, "list_plate_material")[-1], named(book, "check_state")) == ("Soot", "All checks pass.")
    assert "Soot" in cli("library", "list")[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["add", "site", "kano", "--like", "Jos"], "already a site"),
        (["remove", "site", "Kano"], "built in"),
        (["remove", "cover", "Film"], "no cover of your own"),
        (["add", "cover", "Film", "--set", "refractive_index=1.5"], "extinction: it is empty"),
        (
            ["add", "site", "Dim", "--set", "lat=7", "--set", "irradiation=5", "--set", "temperature=25"],
            "multiply by 3.6",
        ),
        (["add", "site", "Nothing"], "latitude"),
        (["add", "glue", "X"], "Choose from"),
    ],
)
def test_refusals_write_nothing(cli, arguments, words):
    code, _, errors = cli("library", *arguments)
    assert (code, words in errors) == (2, True)
    assert not library_path().exists()


@pytest.mark.parametrize(
    ("content", "words"), [("{", "damaged"), ("[]", "no format number"), (json.dumps({"format": 4}), "newer xlcalc")]
)
def test_a_library_that_cannot_be_read_is_left_alone(cli, content, words):
    library_path().parent.mkdir()
    library_path().write_text(content)
    assert words in cli("library", "add", "insulation", "Straw", "--set", "conductivity=0.06")[2]
    assert library_path().read_text() == content
