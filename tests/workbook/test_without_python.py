"""The blank business plan, filled in and calculated by LibreOffice with no run, against the engine."""

import os

import pytest

import xlcalc
from tests.support.plans import ASKED_PRICES, picked_plan
from tests.support.typing_in import (
    blank_plan,
    copy_of,
    error_cells,
    figure,
    opened_in_libreoffice,
    power_table,
    typed_in,
)
from tests.support.workbooks import QUICK
from xlcalc.appraisal.methods import get_method
from xlcalc.inputs.schema import Given
from xlcalc.workbook import headless

pytestmark = pytest.mark.xdist_group("without python")
METHOD = get_method("business")
MANGO = ASKED_PRICES | {"crop": "Mango", "peeling_loss": 0.3, "price_base": "today", "wet_mass": [4000] * 12}
# Tromsø's sun, roughly: none in December, and twilight in January.
_ARCTIC = [0.2, 1.5, 5.2, 11.5, 15.8, 17.3, 15.1, 10.4, 5.6, 2.0, 0.3, 0]
_SUNSHINE = [8, 8, 7, 6.5, 6, 5, 5.5, 6, 7, 7.5, 8, 8]
PLANS = [picked_plan(seed) for seed in range(int(os.environ.get("XLCALC_RANDOM_PLANS", "3")))] + [
    MANGO | {"site": "North", "latitude": 69.7, "irradiation": _ARCTIC, "collector_slope": 90, "collector_azimuth": 40},
    MANGO | {"site": "South", "latitude": -34, "sunshine_hours": _SUNSHINE, "dryer_type": "indirect"},
]
_PASTED = MANGO | {"site": "Ankara", "pasted_lines": power_table()}
#: Their sentences say that the sheet's figure is not exact.
_CLOSE = ("trials", "better", "risk", "climate")


@pytest.fixture(scope="module")
def opened(soffice, tmp_path_factory):
    books = [typed_in(blank_plan(), **plan) for plan in (*PLANS, _PASTED, {})]
    return opened_in_libreoffice(soffice, books, tmp_path_factory.mktemp("blank"))


def _close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-6) if isinstance(value, int | float) else value


def _assert_same_results(book, result):
    for output in METHOD.outputs:
        if output.live and output.name != "example_inputs":
            assert figure(book, output.name) == _close(output.shown(result)), output.name
    assert figure(book, "month_tilted_irradiation") == list(map(_close, result["monthly"]["tilted_irradiation"]))


@pytest.mark.parametrize("index", range(len(PLANS)))
def test_a_filled_in_blank_gives_the_engines_figures_and_verdict(opened, index):
    book, plan = opened[index], PLANS[index]
    assert (figure(book, "check_state"), figure(book, "run_banner"), error_cells(book)) == (
        "All checks pass.",
        None,
        [],
    )
    best = xlcalc.appraise(template="business", **plan, **QUICK)
    result = xlcalc.appraise(template="business", **plan | {"dryer_area": figure(book, "area")}, **QUICK)
    _assert_same_results(book, result)
    assert best["project_npv"] - result["project_npv"] <= 0.005 * max(abs(best["project_npv"]), best["investment"])
    for topic in (each for each in METHOD.verdict.topics if each.key not in _CLOSE):
        said = [finding.text for finding in result.findings if finding.topic == topic.key]
        assert figure(book, f"verdict_{topic.key}") == (said[0] if said else None), topic.key
    assert figure(book, "headline").split()[:3] == result.headline.split()[:3]
    assert figure(book, "example_inputs") == "none"
    assert figure(book, "verdict_risk") == "A run adds the sensitivity and the risk."
    assert figure(book, "study_banner").startswith("Only a run fills this page.")
    assert (figure(book, "area_is_close") is None) == ("dryer_area" in plan)


@pytest.mark.parametrize("index", [0, len(PLANS) - 1, len(PLANS)])
def test_a_run_gives_the_figures_that_the_sheet_did(opened, index):
    sheet, book = opened[index], copy_of(opened[index])
    changes = {name: Given(value) for name, value in (QUICK | {"dryer_area": figure(sheet, "area")}).items()}
    result = headless.appraise_package(book, changes)
    _assert_same_results(sheet, result)
    assert (figure(book, "check_state"), figure(book, "input_changes")) == ("All checks pass.", 0)


def test_a_pasted_table_gives_the_place_and_its_climate_in_megajoules(opened):
    book = opened[len(PLANS)]
    assert (figure(book, "latitude"), figure(book, "longitude")) == (39.9, 32.86)
    assert figure(book, "irradiation")[:2] == pytest.approx([2.0 * 3.6, 2.9 * 3.6])
    assert figure(book, "temperature")[:2] == [-0.5, 1.25]
    assert figure(book, "check_state") == "All checks pass."


def test_the_blank_lists_what_to_fill_in_and_shows_no_error(opened):
    book = opened[-1]
    assert figure(book, "headline").startswith("No verdict: fill in")
    assert figure(book, "still_to_fill").startswith("Site; Crop; Price of fresh crop;")
    assert error_cells(book) == error_cells(blank_plan()) == []


def test_the_link_and_a_pasted_table_survive_decimal_commas(soffice, tmp_path):
    settings = tmp_path / "profile" / "user" / "registrymodifications.xcu"
    settings.parent.mkdir(parents=True)
    settings.write_text(
        '<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Setup/L10N">'
        '<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>de-DE</value></prop></item></oor:items>'
    )
    (book,) = opened_in_libreoffice(soffice, [typed_in(blank_plan(), **_PASTED)], tmp_path)
    assert figure(book, "decimal_mark") == ","
    assert figure(book, "power_address").endswith("&latitude=39.900&longitude=32.860&format=CSV")
    assert figure(book, "irradiation")[:2] == pytest.approx([2.0 * 3.6, 2.9 * 3.6])
    assert figure(book, "check_state") == "All checks pass."
