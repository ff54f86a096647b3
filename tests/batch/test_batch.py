import csv
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pandas as pd
import pytest
from pyopenvba import check_file

import xlcalc
from tests.support import weather_files
from tests.support.workbooks import QUICK, ROOT, edited, named, stored, template

CLEAN = "name,site,discount_rate,area_cost,module_length\nSão,Kano,0.125,18500.5,1.258\nB,Jos,0.08,15000,2\n"


@pytest.fixture
def batch(cli, tmp_path):
    def run(content, *options):
        (tmp_path / "table.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli("batch", "table.csv", "-o", "out", "--jobs", 1, *options)

    return run


def summary(tmp_path):
    return pd.read_csv(tmp_path / "out" / "summary.csv")


def test_the_example_table_on_two_processes(cli, tmp_path):
    assert cli("batch", ROOT / "workbooks" / "scenarios.csv", "-o", "out", "--jobs", 2)[0] == 0
    table = summary(tmp_path).set_index("name")
    assert list(summary(tmp_path).columns[:3]) == ["name", "status", "area"]
    assert table.loc["Ibadan as published", "life_cycle_savings"] == pytest.approx(
        xlcalc.appraise(site="Ibadan", **QUICK)["life_cycle_savings"]
    )
    assert table.sort_values("rank")["hourly_savings"].is_monotonic_decreasing
    assert named(stored(tmp_path / "out" / "Kano with dear credit.xlsx"), "discount_rate") == 0.3
    book = openpyxl.load_workbook(tmp_path / "out" / "summary.xlsx")
    assert book["Summary"]["A4"].hyperlink.target == "Port%20Harcourt%20maize.xlsx"
    assert len(book["Ranking"]._charts) == 1
    assert not check_file(tmp_path / "out" / "summary.xlsx").issues
    assert pd.read_excel(tmp_path / "out" / "summary.xlsx")["irr"].tolist() == pytest.approx(table["irr"].tolist())


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("cp1252"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        'My study\n\n Name ,SITE,Discount-Rate (%),Area cost (NGN/m²),module length (m),Notes\nSão,kano,12.5,"₦18,'
        '500.50",1.258,hi\n,,\nB,JOS,8%,"15,000",2,\n',
        "sep=;\nname;site;discount rate;area_cost;module_length\nSão;Kano;12,5 %;18.500,50;1,258\nB;Jos;0,"
        "08;15.000;2\n",
    ],
)
def test_tables_as_people_save_them(batch, tmp_path, content):
    assert batch(CLEAN, "--summary-only")[0] == 0
    clean = summary(tmp_path)
    assert batch(content, "--summary-only")[0] == 0
    pd.testing.assert_frame_equal(summary(tmp_path), clean)
    assert sorted(path.name for path in (tmp_path / "out").glob("*.*x")) == ["summary.xlsx"]


def test_a_workbook_as_the_table(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Title"],
        ["name", "discount_rate (%)", "inflation"],
        [2024, 12, 0.1],
        ["b", 0.12, 0.1],
        ["c", 12, "=0.1"],
    ):
        book.active.append(row)
    book.active["B4"].number_format = "0%"
    book.save(tmp_path / "table.xlsx")
    frame = xlcalc.run_batch(tmp_path / "table.xlsx")
    assert frame["name"].tolist() == ["2024", "b", "c"]
    assert frame["life_cycle_savings"][0] == frame["life_cycle_savings"][1]
    assert "row 5, column C" in frame["status"][2]
    assert "never calculated" in frame["status"][2]


def test_a_bad_row_is_reported_and_the_others_are_done(batch, tmp_path):
    code, _, errors = batch(
        "name;discount_rate;area_cost;site\nbad;8;;\ngood;8%;;\nunsure;;15.000;\nlost;;;Atlantis\nlong;;;;1\n"
    )
    assert code == 1
    assert "table.csv row 2, column B (discount_rate): 8 would mean 800%" in errors
    assert "row 4, column C (area_cost): '15.000' could mean" in errors
    assert "row 5, column D: there is no site 'Atlantis'" in errors
    assert "row 6: it has more cells" in errors
    assert [status == "ok" for status in summary(tmp_path)["status"]] == [False, True, False, False, False]
    assert {path.name for path in (tmp_path / "out").glob("*.xlsx")} == {"good.xlsx", "summary.xlsx"}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,fuel_prize\na,1\n", "column B: there is no input 'fuel_prize'. Did you mean fuel_price"),
        ("name\nПривет\n".encode("cp1251"), "line 2: its encoding cannot be told"),
        ("site\nKano\n", "no column 'name'"),
        ("name,site\n", "no scenarios"),
        ("name,fuel_price,Fuel price\na,1,2\n", "given twice"),
        ("name,wet_mass (crates)\na,50\n", "wet_mass is not in 'crates'"),
        ("name,fuel_price (NGN/drum)\na,50\n", "fuel_price is not in"),
    ],
)
def test_a_bad_table_does_nothing(batch, tmp_path, content, words):
    code, _, errors = batch(content)
    assert (code, words in errors) == (2, True)
    assert not (tmp_path / "out").exists()


def test_names_overwrite_nothing(tmp_path):
    names = ["Kano", "KANO", "../up", "a:b", "CON", "nul.txt", "dot.", "Summary", None, "x" * 300, "theirs", "=1+1"]
    (out := tmp_path / "out").mkdir()
    (out / "theirs.xlsx").write_text("precious")
    frame = xlcalc.run_batch(pd.DataFrame({"name": names, "risk_draws": 0}), out)
    assert frame["name"][frame["status"] == "ok"].tolist() == ["Kano", "=1+1"]
    assert {path.name for path in tmp_path.rglob("*.xlsx")} == {"Kano.xlsx", "=1+1.xlsx", "summary.xlsx", "theirs.xlsx"}
    assert (out / "theirs.xlsx").read_text() == "precious"
    with (out / "summary.csv").open(encoding="utf-8", newline="") as stream:
        assert list(csv.DictReader(stream))[-1]["name"] == "'=1+1"
    assert not any(
        cell.data_type == "f" for sheet in openpyxl.load_workbook(out / "summary.xlsx") for row in sheet for cell in row
    )


def test_a_rerun_does_only_what_is_missing_or_changed(batch, tmp_path):
    def table(price):
        return "name,fuel_price,weather,risk_draws\n" + "".join(
            f"{name},{price if name in 'be' else 900},{'w.csv' * (name == 'd')},0\n" for name in "abcdefg"
        )

    out = tmp_path / "out"
    (tmp_path / "w.csv").write_text(weather_files.typed(), encoding="utf-8")
    batch(table(900))
    first = summary(tmp_path)
    assert "0 done, 7 already up to date" in batch(table(900))[1]
    pd.testing.assert_frame_equal(summary(tmp_path), first)
    (out / "c.xlsx").unlink()
    (tmp_path / "w.csv").write_text(weather_files.typed().replace(",21,", ",22,"), encoding="utf-8")
    for name in "ef":
        edited(out / f"{name}.xlsx", out / f"{name}.xlsx", project="My own notes")
    (out / "g.xlsx").write_bytes((out / "g.xlsx").read_bytes()[:999])
    untouched = (out / "a.xlsx").stat().st_mtime_ns
    code, output, errors = batch(table(1000))
    assert (code, output.split("\n")[0]) == (1, "4 done, 2 already up to date, 1 failed.")
    assert "e.xlsx was edited" in errors
    assert (out / "a.xlsx").stat().st_mtime_ns == untouched
    assert named(stored(out / "e.xlsx"), "project") == named(stored(out / "f.xlsx"), "project") == "My own notes"


def test_killed_midway(tmp_path):
    (tmp_path / "table.csv").write_text("name,fuel_price\n" + "".join(f"s{row},{900 + row}\n" for row in range(16)))
    command, out = [sys.executable, "-m", "xlcalc", "batch", "table.csv", "-o", "out", "--jobs", "2"], tmp_path / "out"
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, env=os.environ) as process:
        deadline = time.monotonic() + 120
        while len(list(out.glob("s*.xlsx"))) < 3 and time.monotonic() < deadline and process.poll() is None:
            time.sleep(0.01)
        process.kill()
        process.communicate(timeout=60)  # the pipe closes only once the workers have gone too
    done = [path for path in out.iterdir() if path.is_file()]
    assert 3 <= len(done) < 16
    assert all(not check_file(path).issues for path in done)
    again = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert again.stdout.startswith(f"{16 - len(done)} done, {len(done)} already up to date, 0 failed.")


def test_a_folder_of_workbooks(cli, tmp_path):
    (folder := tmp_path / "filled").mkdir()
    edited(template("lifecycle"), folder / "kano.xlsx", site="Kano")
    edited(template("annualised"), folder / "grapes.xlsx", clear_days=180)
    (folder / "broken.xlsx").write_text("junk")
    (folder / "~$kano.xlsx").write_text("Excel's lock file")
    assert cli("batch", folder, "-o", folder)[0] == 2
    assert cli("batch", folder, "-o", "out", "--jobs", 1)[0] == 1
    table = summary(tmp_path).set_index("name")
    assert table["rank"].dropna().to_dict() == {"grapes": 1, "kano": 1}
    assert round(table.loc["grapes", "payback_years"], 2) == 3.82


def test_a_dataframe_an_executor_and_ones_own_template(tmp_path):
    book = openpyxl.load_workbook(edited(template("annualised"), tmp_path / "ours.xlsx", discount_rate=0.16))
    book["Summary"]["H1"] = "Our letterhead"
    book.save(tmp_path / "ours.xlsx")
    table = pd.DataFrame(
        {"clear_days": [300, None, 180], "currency": [None, "EUR", None]}, pd.Index(list("abc"), name="name")
    )
    with ThreadPoolExecutor(3) as executor:
        frame = xlcalc.run_batch(table, tmp_path / "out", template=tmp_path / "ours.xlsx", executor=executor)
        assert executor.submit(int).result() == 0
    assert frame["payback_years"].round(2).tolist() == [2.39, 2.39, 4.63]
    assert frame["rank"].tolist() == [1, 1, 2]  # euros are not ranked against rupees
    assert stored(tmp_path / "out" / "c.xlsx")["Summary"]["H1"].value == "Our letterhead"


def test_an_upper_bound_is_ranked_as_its_verdict_judges_it(tmp_path):
    """At night the monthly method still counts the day's sun."""
    rows = {"name": ["night", "day"], "start_hour": [19, 8], "fuel_price": [1500, 1280], "currency": ["usd", "USD"]}
    frame = xlcalc.run_batch(pd.DataFrame(rows | QUICK), tmp_path, summary_only=True)
    assert frame["life_cycle_savings"].is_monotonic_decreasing
    assert frame["rank"].tolist() == [2, 1]
    first = next(openpyxl.load_workbook(tmp_path / "summary.xlsx")["Ranking"].iter_rows(min_row=2, values_only=True))
    assert first[:4] == ("day", 1, "USD", pytest.approx(frame["hourly_savings"][1]))


def test_every_row_bad(tmp_path):
    assert xlcalc.run_batch(pd.DataFrame({"name": ["a"], "years": [0]}), tmp_path)["status"][0].startswith(
        "error: table row 1"
    )
