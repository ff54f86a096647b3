"""The buttons, through xlwings' real Windows and Mac classes. Only COM and appscript are stood in for."""

import openpyxl
import pytest

import xlcalc
from tests.support import weather_files
from tests.support.buttons import MOST_CALLS, SYSTEMS, Session
from tests.support.open_excel import Error, Workbook
from tests.support.workbooks import QUICK, all_values, assert_same_cells, cells, edited, named, stored, template
from xlcalc.excel.live_book import blocks
from xlcalc.workbook.book import Area, Cell
from xlcalc.workbook.headless import open_workbook

CLOUD = "https://d.docs.live.net/0123456789abcdef/Dryers/mine.xlsx"


@pytest.fixture(params=SYSTEMS)
def opened(request, tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: tmp_path / "Documents")

    def open_template(name="lifecycle", url=None, **values):
        return Session(request.param, edited(template(name), tmp_path / "mine.xlsx", **values), url)

    return open_template


@pytest.mark.parametrize(
    ("name", "values"),
    [
        (
            "lifecycle",
            {
                "site": "Kano",
                "discount_rate": "12%",
                "project": "+1",
                "backup_fuel_price": "=fuel_price/2",
                "inflation": 1.2,
            },
        ),
        ("business", {"site": "Kano", "crop": "maize", "earns_by": "fee", "drying_fee": 0.2, "packaging_cost": None}),
        ("annualised", {"alternative": "C", "clear_days": 200}),
        ("budget", {"solar_system": "flat plate"}),
        ("sizing", {"design_month": "Jan", "trays": 3}),
    ],
)
def test_the_button_gives_the_same_cells_as_the_command(opened, tmp_path, name, values):
    session = opened(name, **values)
    book, result = session.book, xlcalc.appraise(session.book.path, output=tmp_path / "headless.xlsx")
    mode, message = session.press("run_appraisal")
    assert (mode, message.split("\n\n")[0]) == ("info", result["headline"] or result["verdict"])
    assert_same_cells(all_values(book.cells), all_values(openpyxl.load_workbook(tmp_path / "headless.xlsx")))
    assert_same_cells(all_values(book.values), all_values(stored(tmp_path / "headless.xlsx")))
    assert session.settings == (True, True, "automatic")
    assert session.excel.calls <= MOST_CALLS[session.system]


def test_bad_input_changes_nothing_and_names_the_cell(opened):
    session = opened(discount_rate=8, fuel_price="=1/0", backup_fuel_price="#N/A", site="Kano")
    (spilling,) = cells(session.book.cells, "grant")
    value = session.book.value
    session.book.value = lambda cell: Error("#SPILL!") if cell is spilling else value(cell)  # unknown to xlwings
    before = all_values(session.book.cells)
    mode, message = session.press("run_appraisal")
    assert mode == "critical"
    assert f"{open_workbook(session.book.path).area('discount_rate')} (discount_rate): 8 would mean 800%" in message
    assert "(fuel_price): the cell holds the error #DIV/0!" in message
    assert "(backup_fuel_price): the cell holds the error #N/A" in message  # as a blank, it would have been allowed
    assert "(grant): the cell holds the error #SPILL!" in message
    assert all_values(session.book.cells) == before


def test_a_currency_format_does_not_round_a_price(opened):
    session = opened("annualised", raw_price=25.123456, **QUICK)
    cells(session.book.cells, "raw_price")[0].number_format = "$0.00"
    session.press("run_appraisal")
    assert named(session.book.values, "check_state") == "All checks pass."
    assert named(session.book.cells, "raw_price") == 25.123456


def test_a_failure_midway_puts_everything_back(opened):
    session = opened(site="Kano", project="'quoted")
    session.excel.calculation, session.book.protected = "semiautomatic", {"Sensitivity"}
    before = all_values(session.book.cells)
    assert "Is the sheet Sensitivity protected?" in session.press("run_appraisal")[1]
    assert all_values(session.book.cells) == before
    assert session.settings == (True, True, "semiautomatic")


def test_best_area_site_and_weather(opened, tmp_path):
    session = opened(collector_area=20, **QUICK)
    book = session.book
    session.press("find_best_area")
    assert named(book.cells, "collector_area") is None
    assert named(book.cells, "area") == xlcalc.appraise(**QUICK)["area"]
    session.press("load_site", "sokoto")
    assert (named(book.cells, "site"), named(book.cells, "latitude")) == ("Sokoto", 12.92)
    (tmp_path / "Ọlá's.csv").write_text(weather_files.typed(), encoding="utf-8")
    session.press("load_weather", str(tmp_path / "Ọlá's.csv"))
    assert named(book.cells, "irradiation") == weather_files.IRRADIATION
    assert named(book.values, "check_state") == "All checks pass."


def test_a_new_appraisal_takes_no_name_that_is_on_disk_or_open(opened, tmp_path):
    session = opened("annualised")
    (tmp_path / "budget.xlsm").write_text("mine")
    session.excel.workbooks.append(elsewhere := Workbook(template("budget")))
    elsewhere.path = tmp_path / "elsewhere" / "Budget-2.xlsm"
    assert session.press("new_appraisal", "Budget")[0] == "info"
    assert session.excel.workbooks[-1].path == tmp_path.resolve() / "budget-3.xlsm"
    assert named(session.excel.workbooks[-1].cells, "xlcalc_template") == "budget"
    assert (tmp_path / "budget.xlsm").read_text() == "mine"


def test_a_workbook_in_the_cloud(opened, tmp_path):
    session = opened("annualised", url=CLOUD, **QUICK)
    assert session.press("run_appraisal")[0] == session.press("new_appraisal", "annualised")[0] == "info"
    assert (tmp_path / "Documents" / "annualised.xlsm").exists()
    _, message = session.press("save_macro_free_copy")
    if session.system == "mac":
        assert "outside OneDrive and SharePoint" in message
    else:
        assert (tmp_path / "Documents" / "mine-no-macros.xlsx").exists()


def test_a_surprise_is_a_message_and_its_traceback_a_file(opened, tmp_path):
    session = opened("annualised")
    session.excel.busy = True
    mode, message = session.press("run_appraisal")
    assert (mode, "Excel is busy" in message, "Traceback" in message) == ("critical", True, False)
    assert "Traceback" in (tmp_path / "xlcalc-home" / "last-failure.txt").read_text(encoding="utf-8")


def test_a_caller_that_cannot_be_found(tmp_path):
    with pytest.raises(SystemExit, match="Close any other workbook of the same name"):
        Session("mac", template("annualised")).press("run_appraisal", instances=2)
    with pytest.raises(SystemExit, match="take any = out"):
        Session("windows", edited(template("annualised"), tmp_path / "a=b.xlsx")).press("run_appraisal")


def test_blocks_cover_exactly_the_cells():
    cells = [*Area("A", 1, 1, 3, 2).cells, Cell("A", 5, 1), Cell("A", 1, 3), Cell("B", 4, 1)]
    assert set(blocks(cells)) == {
        Area("A", 1, 1, 3, 2),
        Area("A", 5, 1, 5, 1),
        Area("A", 1, 3, 1, 3),
        Area("B", 4, 1, 4, 1),
    }
