"""How much a run asks of Excel, and what a second press or a killed run leaves behind."""

import subprocess
import sys

import pytest
from openpyxl.workbook.defined_name import DefinedName

from tests.support.buttons import MOST_CALLS, SYSTEMS, Session
from tests.support.workbooks import QUICK, all_values, cells, edited, named, put, template
from xlcalc import files
from xlcalc.appraisal.methods import get_method, method_names
from xlcalc.excel import buttons, macros, one_run
from xlcalc.excel.live_book import LiveBook
from xlcalc.workbook.book import Cell

#: For what is alike on both systems, or binds sooner on a Mac. test_macros counts the calls on both.
on_a_mac_only = pytest.mark.parametrize("opened", ["mac"], indirect=True)


@pytest.fixture(params=SYSTEMS)
def opened(request, tmp_path):
    def open_template(name="annualised", **values):
        return Session(request.param, edited(template(name), tmp_path / "mine.xlsx", **values))

    return open_template


@on_a_mac_only
@pytest.mark.parametrize("name", method_names())
def test_a_run_that_changes_everything_takes_few_round_trips(opened, name):
    changed = {"site": "Kano", "crop": "paddy"} if name in ("lifecycle", "business") else {}
    session = opened(name, **changed)
    for spec in get_method(name).schema.priced[::2]:
        for cell in cells(session.book.cells, spec.name):
            if isinstance(cell.value, float | int) and spec.kind != "integer":
                cell.value *= 0.99
    mode, message = session.press("run_appraisal")
    assert mode == "info", message
    assert session.excel.calls <= MOST_CALLS[session.system]


def test_more_names_cost_no_more_round_trips(opened):
    plain, crowded = opened(**QUICK), opened(**QUICK)
    sheet = crowded.book.cells.create_sheet("By the month")
    for row in range(1, 501):
        sheet.append([row, f"=A{row}*2"])
        crowded.book.cells.defined_names.add(DefinedName(f"month_{row}", attr_text=f"'By the month'!$B${row}"))
    assert plain.press("run_appraisal") == crowded.press("run_appraisal")
    assert plain.excel.calls == crowded.excel.calls


def test_an_excel_that_answers_nothing_in_bulk_gives_the_same_cells(opened):
    quick, slow = (opened(clear_days=200, discount_rate=1.2, **QUICK) for _ in range(2))
    slow.book.answers_in_bulk = False
    assert quick.press("run_appraisal") == slow.press("run_appraisal")
    assert all_values(quick.book.cells) == all_values(slow.book.cells)
    assert slow.excel.calls > 3 * quick.excel.calls


def test_any_cell_can_be_read(opened):
    session = opened()
    session.book.cells["Inputs"]["CA900"] = "far away"
    session.book.cells.create_sheet("Notes")["A1"] = 5
    with SYSTEMS[session.system].connected(session.excel):
        live = LiveBook(macros._caller())
        live.recalculate()
        asked = Cell("Inputs", 2, 20), Cell.at("Inputs", "CA900"), Cell("Notes", 1, 1)
        assert list(map(live.value, asked)) == [None, "far away", 5.0]


@pytest.mark.parametrize(
    ("opened", "in_bulk"), [("windows", True), ("windows", False), ("mac", True)], indirect=["opened"]
)
def test_merged_inputs_are_refused(opened, in_bulk):
    session = opened("lifecycle")
    session.book.answers_in_bulk = in_bulk
    first, second, third, *_ = cells(session.book.cells, "wet_mass")
    first.parent.merge_cells(f"{first.coordinate}:{third.coordinate}")  # and not saved
    mode, message = session.press("run_appraisal")
    assert mode == "critical"
    assert f"{second.coordinate} (wet_mass): it is merged with another cell" in message


@on_a_mac_only
def test_a_second_press_is_refused_and_the_first_goes_on(opened):
    session, answers = opened(clear_days=200, **QUICK), []

    def press_again():
        if not answers:
            answers.append(session.press("run_appraisal"))
            session.excel.alerts.clear()

    session.excel.before_each_entry = press_again
    assert session.press("run_appraisal")[0] == "info"
    assert answers[0][0] == "info"
    assert "still working" in answers[0][1]
    assert session.settings == (True, True, "automatic")
    assert named(session.book.values, "check_state") == "All checks pass."


@on_a_mac_only
def test_the_lock_goes_with_a_killed_process(opened):
    holding = "from xlcalc.excel.one_run import alone\nwith alone(): print('held', flush=True); input()"
    session = opened(**QUICK)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([sys.executable, "-c", holding], **pipes) as other:
        assert other.stdout.readline().strip() == b"held"
        assert "still working" in session.press("run_appraisal")[1]
        other.kill()
    assert "still working" not in session.press("run_appraisal")[1]


@on_a_mac_only
def test_whenever_a_run_is_killed_excel_still_calculates_and_the_next_run_says_so(opened, monkeypatch):
    session, moments = opened("lifecycle", **QUICK), []
    session.press("run_appraisal")
    put(session.book.cells, site="Kano")
    record, last_site = (
        files.data_folder() / "unfinished-run.json",
        lambda: "Kano" in named(session.book.cells, "last_run"),
    )
    session.excel.before_each_entry = lambda: moments.append((session.settings, record.read_bytes(), last_site()))
    session.press("run_appraisal")
    assert {settings for settings, _, _ in moments} == {(True, False, "automatic")}
    assert not any(recorded for _, _, recorded in moments[:-3])  # until then, the banner says to run again
    assert not record.exists()

    record.write_bytes(moments[0][1])  # all as a kill at that moment would leave it
    session.excel.enable_events = False
    monkeypatch.setitem(buttons.ACTIONS, "run_appraisal", lambda book: "Done.")
    assert "An earlier run of mine.xlsx was cut short" in session.press("run_appraisal")[1]
    assert session.settings == (True, True, "automatic")
    assert session.press("run_appraisal") == ("info", "Done.")


@on_a_mac_only
def test_manual_calculation_is_kept_and_named(opened):
    session = opened(clear_days=200, **QUICK)
    session.excel.calculation = "manual"
    assert one_run.ON_MANUAL in session.press("run_appraisal")[1]
    assert session.settings == (True, True, "manual")
    assert named(session.book.values, "check_state") == "All checks pass."
