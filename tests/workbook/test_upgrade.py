"""Format 1 in place, and carried onto today's template."""

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from pyopenvba import ExcelFile, check_file

import xlcalc
from tests.support.buttons import SYSTEMS, Session
from tests.support.schema import schema_faults
from tests.support.workbooks import ROOT, all_values, assert_same_cells, cells, named, put, stored, through_libreoffice
from xlcalc.excel.build import build_workbook
from xlcalc.workbook.formats import FORMAT_VERSION

RELEASED = ROOT / "tests" / "formats"


def address(book, name):
    cell = cells(book, name)[0]
    return f"'{cell.parent.title}'!{cell.coordinate}"


@pytest.fixture
def used(tmp_path):
    """A released workbook after a year on somebody's desk."""
    book = openpyxl.load_workbook(RELEASED / "lifecycle-1.xlsx")
    put(book, fuel_price="=Bank!B1*2", fuel_price_low=900, site="Our farm", wind_speed=[4] * 12, project="Ọlá's")
    own = book.create_sheet("Bank")
    own["B1"], own["B2"], own["B3"] = 1000, 0.11, f"={address(book, 'life_cycle_savings')}/investment"
    own["B4"], own["B5"], own["B6"] = "=Summary!B8", "=SUM('Yearly solar savings'!$K$7:$K$57)", "=Inputs!K2+margin"
    own["B7"], own["B3"].font, own["B3"].number_format = "=margin*2", Font(bold=True, color="FF0000"), "0.000 x"
    own.add_chart(chart := BarChart())
    chart.add_data(Reference(book["Monthly load"], range_string=book.defined_names["month_solar"].attr_text))
    book.defined_names["discount_rate"] = DefinedName("discount_rate", attr_text="Bank!$B$2")
    book.defined_names["margin"] = DefinedName("margin", attr_text=address(book, "upkeep").replace("!B", "!$B$"))
    book.create_sheet("Verdict")["A1"] = "=Bank!B1"
    own["B8"] = "=Verdict!A1"
    book["Inputs"]["K2"], book["Inputs"]["K3"] = 5, "Ask Ade"
    book["Summary"]["A1"].comment = Comment("Draft", "me")
    book["Climate"].title = "Weather"
    for entry in book.defined_names.values():
        entry.attr_text = entry.attr_text.replace("Climate!", "Weather!")
    book.save(tmp_path / "used.xlsx")
    xlcalc.appraise(tmp_path / "used.xlsx", output=tmp_path / "old.xlsx")
    return tmp_path / "old.xlsx"


OLDER = [path for version in range(1, FORMAT_VERSION) for path in sorted(RELEASED.glob(f"*-{version}.xlsx"))]


@pytest.mark.parametrize("old", OLDER, ids=lambda path: path.stem)
def test_each_template_keeps_its_figures(cli, tmp_path, old):
    code, output, _ = cli("upgrade", old, "-o", "new.xlsx")
    assert (code, "Every input and all your own sheets were carried over." in output) == (0, True)
    book = stored(tmp_path / "new.xlsx")
    assert (named(book, "xlcalc_format"), named(book, "check_state")) == (FORMAT_VERSION, "All checks pass.")
    after, before = xlcalc.appraise(tmp_path / "new.xlsx"), xlcalc.appraise(old)
    assert after.figures == before.figures
    assert after["inputs"] == before["inputs"] | ({"parallel_rows": None} if old.stem == "lifecycle-1" else {})
    assert schema_faults(tmp_path / "new.xlsx") == []


def test_the_users_work_is_carried_or_listed(cli, used, tmp_path):
    before, was = used.read_bytes(), stored(used)
    output = cli("upgrade", used)[1]
    new = tmp_path / "old-upgraded.xlsx"
    book, formulas = stored(new), openpyxl.load_workbook(new)
    assert used.read_bytes() == before
    assert xlcalc.appraise(new).figures == xlcalc.appraise(used).figures
    assert [cell.value for cell in book["Bank"]["B"]] == pytest.approx([cell.value for cell in was["Bank"]["B"]])
    assert formulas["Bank"]["B3"].value == f"={address(formulas, 'life_cycle_savings')}/investment"
    assert (formulas["Bank"]["B3"].font.color.rgb, formulas["Bank"]["B3"].number_format) == ("00FF0000", "0.000 x")
    assert formulas["Bank"]._charts[0].series[0].val.numRef.f == formulas.defined_names["month_solar"].attr_text
    assert (named(formulas, "fuel_price"), named(book, "discount_rate")) == ("=Bank!B1*2", 0.11)
    assert (named(book, "fuel_price_low"), named(book, "wind_speed"), named(book, "site")) == (
        900,
        [4] * 12,
        "Our farm",
    )
    assert named(book, "climate_origin") == "partly typed"
    assert "Weather" not in book.sheetnames
    listed = [line.strip() for line in output.partition("still has them):\n")[2].splitlines()[:-1]]
    assert sorted(listed) == [
        "Bank!B6: its formula =Inputs!K2+margin, which reads Inputs!K2. It is now a value.",
        "Inputs!B85: 0.08",  # left behind when the discount rate was moved
        "Inputs!K2: 5.0",
        "Inputs!K3: Ask Ade",
        "Summary: 1 note(s)",
    ]
    assert "Your sheet Verdict is now Verdict (own)" in output
    assert (schema_faults(new), list(check_file(new).issues)) == ([], [])


def test_through_libreoffice_before_and_after(cli, used, tmp_path, soffice):
    (resaved,) = through_libreoffice(soffice, [used], tmp_path)
    assert cli("upgrade", resaved, "-o", "new.xlsx")[1].partition("still has them):\n")[2].count("\n") == 6
    (opened,) = through_libreoffice(soffice, [tmp_path / "new.xlsx"], tmp_path)
    assert_same_cells(all_values(stored(opened)), all_values(stored(tmp_path / "new.xlsx")))


def test_a_lengthened_bill(cli, tmp_path):
    book = openpyxl.load_workbook(RELEASED / "sizing-1.xlsx")
    for name in ("item_name", "item_quantity", "item_price"):
        last, entry = cells(book, name)[-1], book.defined_names[name]
        entry.attr_text = entry.attr_text.rpartition("$")[0] + f"${last.row + 1}"
        last.offset(1, 0).value = {"item_name": "Paint"}.get(name, 10)
    book.save(tmp_path / "old.xlsx")
    cli("upgrade", "old.xlsx", "-o", "new.xlsx")
    assert named(stored(tmp_path / "new.xlsx"), "unit_cost") == 2805 + 100


def test_macros_are_renewed_and_the_users_own_stay(cli, tmp_path):
    (tmp_path / "old.xlsm").write_bytes(build_workbook("annualised", self_test=True))
    with ExcelFile(tmp_path / "old.xlsm") as old:
        old.set_module("XlcalcBridge", "' as an earlier release had it\r\n")
        old.vba_project().add_module("Mine", "Sub Hello()\r\nEnd Sub\r\n")
        old.save()
    assert "Every input" in cli("upgrade", "old.xlsm", "-o", "new.xlsm")[1]
    with ExcelFile(tmp_path / "new.xlsm") as new:
        assert ("Function XlcalcCall" in new.get_module("XlcalcBridge"), "Hello" in new.get_module("Mine")) == (
            True,
            True,
        )
    assert "Self-test" not in stored(tmp_path / "new.xlsm").sheetnames
    assert (schema_faults(tmp_path / "new.xlsm"), list(check_file(tmp_path / "new.xlsm").issues)) == ([], [])


def test_the_old_file_is_never_the_output(cli, used):
    assert "never changes the old file" in cli("upgrade", used, "-o", used)[2]


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_buttons_on_a_released_workbook(tmp_path, system):
    (old := tmp_path / "old.xlsx").write_bytes((RELEASED / "lifecycle-1.xlsx").read_bytes())
    session = Session(system, old)
    assert "Every input" in session.press("upgrade_workbook")[1]
    assert named(session.excel.workbooks[-1].cells, "xlcalc_format") == FORMAT_VERSION
    assert session.press("run_appraisal")[0] == "info"
    assert named(session.book.values, "life_cycle_savings") == pytest.approx(18_101_574, abs=1)
    assert named(session.book.values, "check_state") == "All checks pass."
