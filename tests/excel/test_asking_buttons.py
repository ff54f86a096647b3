"""Compare, and the questions that Load weather file asks."""

import openpyxl
import pytest

import xlcalc
from tests.support import known_weather
from tests.support.buttons import MOST_CALLS, SYSTEMS, Session
from tests.support.workbooks import QUICK, all_values, edited, named, put, stored, template

pytestmark = pytest.mark.xdist_group("asking")


@pytest.fixture(params=SYSTEMS)
def system(request):
    return request.param


@pytest.fixture(scope="module")
def options(tmp_path_factory):
    folder = tmp_path_factory.mktemp("options")
    for name, area in (("small", 20), ("medium", 30), ("large", 40)):
        edited(template("business"), folder / f"{name}.xlsx", dryer_area=area, **QUICK)
    return folder


def names_in(book):
    return [name for name in named(book, "option_name") if name]


def test_an_appraisal_is_compared_with_the_chosen_ones(system, options, tmp_path):
    (mine := tmp_path / "small.xlsx").write_bytes((options / "small.xlsx").read_bytes())
    session = Session(system, mine)
    mode, message = session.press("compare_appraisals", f"{mine}\n{options / 'medium.xlsx'}\nlarge.xlsx")
    expected = xlcalc.compare([options / f"{name}.xlsx" for name in ("small", "medium", "large")])
    assert (mode, message.split("\n\n")[1]) == ("info", expected["headline"])
    assert session.excel.workbooks[-1].path == tmp_path.resolve() / "comparison.xlsx"
    assert names_in(stored(tmp_path / "comparison.xlsx")) == ["small", "medium", "large"]


@pytest.mark.parametrize("system", ["mac"])  # where the round trips bind
def test_a_comparison_takes_them_in_place(system, options, tmp_path):
    session = Session(system, edited(template("comparison"), tmp_path / "mine.xlsx"))
    before = all_values(session.book.cells)
    mode, message = session.press("compare_appraisals", f"{options / 'small.xlsx'}\nmissing.xlsx")
    assert (mode, "Option 'missing'" in message) == ("critical", True)
    assert all_values(session.book.cells) == before
    session.excel.calls = 0
    assert session.press("compare_appraisals", f"{options / 'small.xlsx'}\nlarge.xlsx")[0] == "info"
    assert names_in(session.book.cells) == ["small", "large"]
    assert named(session.book.values, "check_state") == "All checks pass."
    assert session.excel.calls <= MOST_CALLS[system]


def test_an_option_with_unsaved_changes_is_never_read_from_disk(system, options, tmp_path):
    openpyxl.Workbook().save(tmp_path / "empty.xlsx")
    session = Session(system, tmp_path / "empty.xlsx")
    changed = session.excel.open(options / "large.xlsx")
    put(changed.cells, dryer_area=-1)
    changed.saved = False
    _, message = session.press("compare_appraisals", f"{options / 'small.xlsx'}\nlarge.xlsx")
    assert ("Save large.xlsx first" if system == "mac" else "(dryer_area)") in message


def test_the_user_says_what_a_weather_file_means(system, tmp_path):
    (file := tmp_path / "station.csv").write_text(known_weather.plain(known_weather.days(), above=""), encoding="utf-8")
    session = Session(system, edited(template("lifecycle"), tmp_path / "mine.xlsx", **QUICK))
    before = all_values(session.book.cells)
    nothing = ("info", "The file was not loaded, and nothing was changed.")
    assert session.press("load_weather", str(file)) == nothing
    assert "latitude" in session.excel.alerts[0][1]
    assert "--" not in session.excel.alerts[0][1]
    session.excel.answer, session.excel.typed = "Yes", [None, False]  # the placeholder as it is, and then Cancel
    assert session.press("load_weather", str(file)) == nothing
    assert all_values(session.book.cells) == before
    session.excel.typed = ["latitude=9.5"]
    mode, message = session.press("load_weather", str(file))
    assert (mode, named(session.book.cells, "latitude")) == ("info", 9.5), message
