"""What follows a business plan's drop-downs, before a run and after one, and what the user's typing keeps."""

import urllib.parse

import numpy as np
import pytest

import xlcalc
from tests.support.plans import ASKED_PRICES
from tests.support.typing_in import blank_plan, copy_of, figure, power_table, recalculated, typed_in
from tests.support.workbooks import QUICK, ROOT
from xlcalc.climate.choosing import power_service
from xlcalc.climate.places.sites import SITES, built_in_sites
from xlcalc.crops import CROPS
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.solar.geometry import extraterrestrial
from xlcalc.solar.radiation import Sky, Surface
from xlcalc.upgrade import upgrade
from xlcalc.workbook import headless
from xlcalc.workbook.book import Formula

KANO, LUSAKA = built_in_sites()["Kano"], built_in_sites()["Lusaka"]
PLAN = ASKED_PRICES | {"site": "Kano", "crop": "Mango", "wet_mass": [4000] * 12}


def sheet(book=None, **values):
    return recalculated(typed_in(book or blank_plan(), **values))


def run(book, **changes):
    book = copy_of(book)
    result = headless.appraise_package(book, {name: Given(value) for name, value in (QUICK | changes).items()})
    assert (figure(book, "check_state"), figure(book, "input_changes")) == ("All checks pass.", 0)
    return book, result


def beside(book, name):
    return book.value(book.area(name).first._replace(column=4))


def test_typed_figures_outlast_new_choices_and_runs_while_the_rest_follow():
    # 80% and 14% are the defaults, and 0 is what the tunnel brings: each is the user's own all the same.
    book, _ = run(typed_in(blank_plan(), **PLAN, initial_moisture=0.8, collector_slope=0), drying_efficiency=0.14)
    book = sheet(book, crop="Maize", dryer_type="cabinet", site="Lusaka")
    expected = {"initial_moisture": 0.8, "collector_slope": 0, "drying_efficiency": 0.14}
    expected |= {"final_moisture": 0.135, "tray_load": 30, "tray_ratio": 1, "irradiation": LUSAKA["irradiation"]}
    assert {name: figure(book, name) for name in expected} == expected
    assert (beside(book, "initial_moisture"), beside(book, "tray_load")) == (
        "your own, not 25.0%",
        "from Maize",
    )
    assert figure(book, "run_banner") is None
    assert "Mango" not in " ".join(filter(None, figure(book, "listed_text")))
    assert expected.items() <= run(book)[1]["inputs"].items()
    inputs = run(book, crop="tomato", dryer_type="open_sun")[1]["inputs"]
    assert [inputs[name] for name in ("initial_moisture", "final_moisture", "tray_load")] == [0.8, 0.11, 10]


def test_an_emptied_cell_follows_again():
    book = sheet(**PLAN, initial_moisture=None, irradiation=[None] * 12)
    assert (beside(book, "initial_moisture"), figure(book, "check_state")) == ("85.5%, from Mango", "All checks pass.")
    after, result = run(book)
    assert result["project_npv"] == pytest.approx(figure(book, "project_npv"), rel=1e-4)
    assert figure(sheet(after, crop="Ginger"), "initial_moisture") == 0.81


def test_a_workbook_made_with_choices_gives_the_same_as_none_and_follows_others(tmp_path):
    asked = {"template": "business", "site": "Kano", "crop": "maize", "dryer_type": "cabinet", **QUICK}
    made = xlcalc.appraise(output=tmp_path / "made.xlsx", **asked)
    assert dict(made) == dict(xlcalc.appraise(**asked))
    book = sheet(headless.open_workbook(tmp_path / "made.xlsx"), site="Lusaka", crop="Chilli", dryer_type="indirect")
    assert [figure(book, name) for name in ("latitude", "tray_load", "collector_slope")] == [LUSAKA["latitude"], 10, 15]


def test_a_weather_file_becomes_a_town_of_the_workbook(tmp_path):
    (tmp_path / "power.csv").write_text("\n".join(power_table()))
    book, first = run(typed_in(blank_plan(), **PLAN), weather=tmp_path / "power.csv", site="Ankara")
    assert "Ankara" in figure(book, "list_site")
    book, result = run(typed_in(book, site="Kano"))
    assert result["inputs"]["irradiation"] == KANO["irradiation"]
    assert run(typed_in(book, site="Ankara"))[1]["inputs"] == first["inputs"]


def test_own_entries_are_looked_up_and_a_town_travels_with_the_workbook():
    SITES.store("Farm", KANO | {"irradiation": None, "sunshine_hours": [8.0] * 12})
    CROPS.store("Okra", {"initial_moisture": 0.88, "final_moisture": 0.12, "safe_temperature": 60})
    book = sheet(headless.fresh_copy("business", blank=True), **PLAN | {"site": "Farm", "crop": "Okra"})
    engine = xlcalc.appraise(template="business", **PLAN | {"site": "Farm"}, **QUICK)
    assert figure(book, "initial_moisture") == 0.88
    assert figure(book, "month_tilted_irradiation") == pytest.approx(engine["monthly"]["tilted_irradiation"])
    after, _ = run(book, site="Farm")
    assert figure(after, "sunshine_hours") == [None] * 12
    SITES.store("Farm", None)
    assert run(after)[1]["monthly"]["tilted_irradiation"] == pytest.approx(engine["monthly"]["tilted_irradiation"])


def test_one_typed_month_stays_until_a_run_is_asked_for_a_site():
    book, result = run(typed_in(blank_plan(), **PLAN, irradiation=[..., 20.0]))
    assert result["inputs"]["irradiation"] == [KANO["irradiation"][0], 20, *KANO["irradiation"][2:]]
    book = sheet(book, site="Lusaka")
    assert figure(book, "irradiation") == [LUSAKA["irradiation"][0], 20, *LUSAKA["irradiation"][2:]]
    assert "not the one listed for Lusaka" in figure(book, "verdict_climate")
    book, result = run(book, site="Kano")
    assert figure(book, "irradiation") == KANO["irradiation"]
    assert any("gave way to the site asked for" in note for note in result.warnings)


def test_an_upgraded_plan_keeps_its_figures_and_follows():
    old = headless.open_workbook(ROOT / "tests" / "formats" / "business-2.xlsx")
    old = typed_in(old, final_moisture=0.123)
    before = headless.appraise_package(copy_of(old), {}, complete=False)
    assert upgrade(old, None).result["project_npv"] == pytest.approx(before["project_npv"])
    book = sheet(old, crop="Maize", site="Lusaka")  # the sample's climate was typed, so it stays
    assert [figure(book, name) for name in ("final_moisture", "tray_load", "latitude")] == [0.123, 30, 0]


@pytest.mark.parametrize(
    ("latitude", "slope", "azimuth"), [(0, 35, -100), (-23.5, 90, 180), (-78, 60, 75), (90, 90, 0)]
)
def test_the_sun_on_any_slope_is_the_engines(latitude, slope, azimuth):
    irradiation = np.linspace(0.2, 0.85, 12) * extraterrestrial(latitude) + 0.1
    typed = {"latitude": latitude, "collector_slope": slope, "collector_azimuth": azimuth}
    book = sheet(**typed, irradiation=irradiation.tolist())
    expected = Surface(latitude, slope, azimuth).incident.daily(Sky.of(latitude, irradiation))
    assert figure(book, "slope_total") == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"irradiation": [each / 3.6 for each in KANO["irradiation"]]}, "multiply it by 3.6"),
        ({"site": "Ames", "latitude": -42}, "south is negative"),
        ({"latitude": 60, "sunshine_hours": [9] * 12}, "more sunshine than daylight"),
        ({"sunshine_hours": [9] * 11}, "all twelve months"),
        ({"humidity": [0.6] * 12}, "a percentage"),
        ({"pasted_lines": ["Page not found"]}, "ALLSKY_SFC_SW_DWN"),
        ({"pasted_lines": power_table()}, "this latitude and longitude"),
    ],
)
def test_a_climate_that_a_run_refuses_gets_no_verdict_in_the_sheet(typed, said):
    book = sheet(**PLAN | typed)
    assert said in figure(book, "run_banner")
    assert said in figure(book, "climate_fault")
    assert figure(book, "headline").startswith("No verdict:")
    with pytest.raises(InputError):
        headless.appraise_package(book, {}, complete=False)


def test_a_town_that_is_not_listed_asks_for_its_climate():
    book = sheet(**PLAN | {"site": "Nowhere at all"})
    assert figure(book, "still_to_fill") == "Latitude; Irradiation on the horizontal"


def test_a_table_split_into_cells_is_read_in_its_own_unit():
    lines = [line.replace("kW-hr", "MJ").split(",") for line in power_table()]
    cells = [item for line in lines for item in (*line, *[None] * (14 - len(line)))]
    assert figure(sheet(pasted_climate=cells), "irradiation")[:2] == [2.0, 2.9]


def test_the_link_asks_for_what_a_run_would_fetch(monkeypatch):
    asked = []
    monkeypatch.setattr(power_service, "_download", lambda url: asked.append(url) or "\n".join(power_table()).encode())
    monkeypatch.delenv("XLCALC_POWER_URL")
    power_service.fetch_climatology(-15.4166, -128.25)
    address = figure(sheet(latitude=-15.4166, longitude=-128.25), "power_address")
    assert urllib.parse.unquote(asked[0]) == address
    assert len(address) <= 255  # what HYPERLINK takes


def test_no_note_above_a_column_would_complete_a_typed_number():
    book = blank_plan()
    for name in ("wet_mass", "raw_price_index", "irradiation"):
        first = book.area(name).first
        assert not book.value(first._replace(row=first.row - 1))[0].isdigit()


def test_an_input_may_be_a_formula_on_a_result_once_the_area_is_typed():
    book = typed_in(blank_plan(), **PLAN, working_capital=Formula("0.2*investment"))
    with pytest.raises(InputError, match="circular"):
        run(book)
    after, result = run(typed_in(book, dryer_area=100))
    assert result["working_capital_used"] == pytest.approx(0.2 * (70 * 100 + 2000))
    assert after.formula(after.area("area").first) == book.formula(book.area("area").first)
