"""Edits that change only what cells hold. Those that insert and delete cells are made by LibreOffice, next door."""

import datetime
import io

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

import xlcalc
from tests.support.buttons import SYSTEMS, Session
from tests.support.workbooks import QUICK, ROOT, cells, named, put, stored, template
from xlcalc import files
from xlcalc.arrays import MONTHS
from xlcalc.workbook.book import Cell
from xlcalc.workbook.headless import open_workbook
from xlcalc.workbook.package import Package
from xlcalc.workbook.recalculate import recalculate

SIZING, RELEASED = template("sizing"), ROOT / "tests" / "formats"
UNIT_COST = 2805  # the published bill of `sizing`


@pytest.fixture
def saved(tmp_path):
    def save(source, *edits):
        book = openpyxl.load_workbook(source)
        for edit in edits:
            edit(book)
        book.save(tmp_path / "mine.xlsx")
        return tmp_path / "mine.xlsx"

    return save


def banner(path):
    """Return what the sheet says before any run."""
    book = open_workbook(path)
    recalculate(book, [], frozenset())
    return book.value(book.area("run_banner").first) or ""


def notes(result, words):
    return [finding for finding in result.findings if words in finding.text]


def swap_rows(first, second, columns):
    def edit(book):
        one, other = cells(book, first)[0], cells(book, second)[0]
        for column in columns:
            pair = one.parent.cell(one.row, column), one.parent.cell(other.row, column)
            pair[0].value, pair[1].value = pair[1].value, pair[0].value

    return edit


def typed_under(name, *values, gap=0):
    def edit(book):
        for column, value in enumerate(values):
            cells(book, name)[-1].offset(1 + gap, column).value = value

    return edit


def labelled(name, labels):
    def edit(book):
        for cell, label in zip(cells(book, name), labels, strict=True):
            cell.parent.cell(cell.row, 1).value = label

    return edit


def test_two_sorted_rows_keep_their_values(saved):
    source = RELEASED / "sizing-2.xlsx"
    result = xlcalc.appraise(saved(source, swap_rows("tariff", "operating_cost", range(1, 9))))
    assert result.figures == xlcalc.appraise(source).figures
    assert set(notes(result, "sorted or moved")[0].inputs) == {"tariff", "operating_cost"}


def test_labels_alone_are_enough_without_the_name_column(saved):
    def clear_names(book):
        for cell in book["Inputs"]["H"][3:]:
            cell.value = None

    path = saved(SIZING, swap_rows("module_length", "module_width", (1, 2)), clear_names)
    assert "were sorted" in banner(path)
    assert xlcalc.appraise(path)["inputs"] == xlcalc.appraise(SIZING)["inputs"]


def test_a_sort_of_only_some_columns_is_refused(saved):
    path = saved(SIZING, swap_rows("module_length", "module_width", (1, 2)))
    assert "were sorted" in banner(path)
    with pytest.raises(xlcalc.InputError, match=r"row \d+ \(module_length\): it is labelled .* only some columns"):
        xlcalc.appraise(path)


def test_a_value_typed_where_a_moved_cell_was_is_named(saved):
    def move(book):
        book.create_sheet("Bank")["B2"] = 0.2
        book.defined_names["discount_rate"] = DefinedName("discount_rate", attr_text="Bank!$B$2")

    path = saved(SIZING, move)
    result = xlcalc.appraise(path)
    assert (result["inputs"]["discount_rate"], banner(path)) == (0.2, "")
    assert notes(result, "is not used. That input is Bank!B2")


@pytest.mark.parametrize(
    ("source", "edit"),
    [
        (template("budget"), swap_rows("system_labour", "system_repairs", range(1, 17))),
        (SIZING, lambda book: setattr(cells(book, "item_price")[0].offset(-2, 0), "value", "Quantity")),
    ],
    ids=["rows of a table that runs across", "a heading"],
)
def test_cells_under_anothers_heading_are_refused(saved, source, edit):
    path = saved(source, edit)
    assert "sorted or typed over" in banner(path)
    with pytest.raises(xlcalc.InputError, match=r"it is headed '.*', but its cells are read as"):
        xlcalc.appraise(path)


@pytest.mark.parametrize(
    ("edit", "added", "words", "level"),
    [
        (typed_under("item_name", "Paint", 2, "1,500"), 3000, "It is counted", "note"),
        (typed_under("item_name", "Total station", 1, 400), 400, "It is counted", "note"),
        (typed_under("item_name", "Jumla", "=SUM(item_quantity)", "=SUM(C6:C30)"), 0, None, None),
        (typed_under("item_name", "Total", 30, 2805), 0, None, None),
        (typed_under("item_name", "Prices of May"), 0, "is not counted", "note"),
        (typed_under("item_name", "Paint", None, 50), 0, "is not counted", "warning"),
        (typed_under("item_name", "Paint", 2, 50, gap=2), 0, "is not counted", "warning"),
    ],
)
def test_what_is_typed_under_a_table(saved, tmp_path, edit, added, words, level):
    result = xlcalc.appraise(saved(SIZING, edit), output=tmp_path / "out.xlsx")
    book = stored(tmp_path / "out.xlsx")
    assert result["unit_cost"] == named(book, "unit_cost") == UNIT_COST + added
    assert [each.level for each in notes(result, words or "the table")] == ([level] if level else [])
    assert named(book, "check_state") == "All checks pass."
    if added:
        assert [
            cell.value for cell in cells(book, "item_price")[-1].parent[cells(book, "item_price")[-1].row][3:5]
        ] == [
            "your own",
            added,
        ]


def test_names_that_excel_has_drawn_in_after_a_cut_are_widened_again(saved, tmp_path):
    """Excel, unlike LibreOffice, moves the end of a name with a first line that is cut and pasted lower down."""

    def cut(book):
        for name in ("item_name", "item_quantity", "item_price"):
            column, entry = cells(book, name), book.defined_names[name]
            column[15].value, column[0].value = column[0].value, None
            entry.attr_text = entry.attr_text.replace(f"${column[0].row}:", f"${column[15].row}:")

    path = saved(SIZING, cut)
    assert "just outside" in banner(path)
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx")
    assert result["unit_cost"] == named(stored(tmp_path / "out.xlsx"), "unit_cost") == UNIT_COST
    assert named(stored(tmp_path / "out.xlsx"), "item_price_source")[15] == "example"


def test_a_cost_typed_over_its_formula(saved, tmp_path):
    def cost(value):
        return lambda book: setattr(cells(book, "item_cost_shown")[0], "value", value)

    path = saved(SIZING, cost(15000))
    assert "Cost column is not counted" in banner(path)
    with pytest.raises(xlcalc.InputError, match="E6: 15,000 was typed as this line's cost"):
        xlcalc.appraise(path)
    xlcalc.appraise(saved(SIZING, cost(None)), output=tmp_path / "out.xlsx")
    assert sum(filter(None, named(stored(tmp_path / "out.xlsx"), "item_cost_shown"))) == UNIT_COST


@pytest.mark.parametrize("is_read", [False, True])
def test_a_row_added_to_inputs(saved, tmp_path, is_read):
    def add(book):
        last = max((cells(book, name)[0] for name in ("discount_rate", "years")), key=lambda cell: cell.row)
        free = next(cell for step in range(1, 20) if (cell := last.offset(step, 0)).offset(0, -1).value is None)
        free.offset(0, -1).value, free.value = "Transport", 3000
        if is_read:
            put(book, operating_cost=f"=700+{free.coordinate}")

    path = saved(SIZING, add)
    assert "row added to Inputs" in banner(path)
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx")
    assert [each.level for each in notes(result, "(Transport) is no input")] == ([] if is_read else ["warning"])
    assert named(stored(tmp_path / "out.xlsx"), "check_state") == "All checks pass."


def test_figures_in_a_column_of_ones_own_are_named(saved):
    def add(book):
        cells(book, "item_name")[0].offset(0, 5).value = 0.1

    assert notes(xlcalc.appraise(saved(SIZING, add)), "!F6:F30 are beside the table")


def test_a_line_too_many_for_format_2_is_refused_and_upgraded(saved, cli, tmp_path):
    def fill(book):
        put(book, item_name=[f"Part {each}" for each in range(15)], item_quantity=[1] * 15, item_price=[10] * 15,
            item_basis=[], item_life=[])  # fmt: skip

    path = saved(RELEASED / "business-2.xlsx", fill, typed_under("item_name", "Shed", 1, None, 700))
    code, _, message = cli("appraise", path, "-o", "out.xlsx")
    assert (code, "takes 15 entries, and has 16. To have more, press Upgrade" in message) == (2, True)
    assert cli("upgrade", path, "-o", "new.xlsx")[0] == 0
    book = stored(tmp_path / "new.xlsx")
    assert sum(filter(None, named(book, "item_price"))) == 850
    assert named(book, "check_state") == "All checks pass."


FROM_JULY = [*MONTHS[6:], *MONTHS[:6]]


def test_dates_typed_from_july_take_their_formulas_and_remarks_with_them(saved, tmp_path):
    labels = [datetime.datetime(2026 + (month > 12), (month - 1) % 12 + 1, 1) for month in range(7, 19)]

    def season(book):
        first, second = cells(book, "wet_mass")[:2]
        put(book, wet_mass=[9000, f"={first.coordinate}*2", f"={second.coordinate}+1"] + [0] * 9)
        cells(book, "ground_reflectance")[0].offset(0, 1).value = "Harvest"

    path = saved(template("lifecycle"), season, labelled("wet_mass", labels))
    assert "from Jan to Dec" in banner(path)
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx", **QUICK)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    july, august = cells(book, "wet_mass")[6:8]
    assert result["inputs"]["wet_mass"] == [0] * 6 + [9000, 18000, 18001] + [0] * 3
    assert (july.offset(0, -1).value, august.value) == ("Jul", f"={july.coordinate}*2")
    assert cells(book, "ground_reflectance")[6].offset(0, 1).value == "Harvest"
    assert named(stored(tmp_path / "out.xlsx"), "check_state") == "All checks pass."


def test_reworded_headings_are_not_looked_for_in_the_table_above(saved):
    def reword(book):
        for name in ("units_option", "units_year", "units"):
            cells(book, name)[0].offset(-2, 0).value = f"Colonne {name}"

    source = template("comparison")
    assert xlcalc.appraise(saved(source, reword)).figures == xlcalc.appraise(source).figures


def test_a_month_twice_is_refused(saved):
    path = saved(SIZING, labelled("irradiation", ["Jan", "Jan", *MONTHS[2:]]))
    assert "from Jan to Dec" in banner(path)
    with pytest.raises(xlcalc.InputError, match="no row is labelled Feb, and more than one is labelled Jan"):
        xlcalc.appraise(path)


def test_months_in_an_unknown_language_are_taken_in_order(saved):
    finnish = "tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu"
    path = saved(SIZING, labelled("irradiation", [f"{stem}kuu" for stem in finnish.split()]))
    result = xlcalc.appraise(path)
    assert (result.figures, banner(path)) == (xlcalc.appraise(SIZING).figures, "")
    assert notes(result, "taken as January to December")


def test_an_error_in_a_source_formula_does_not_stop_a_run(tmp_path):
    book = open_workbook(RELEASED / "sizing-2.xlsx")
    for cell in (book.area("tariff_source").first, *book.area("item_price_source").cells):
        element = book.element(cell)
        element.set("t", "e")
        element[-1].text = "#NUM!"
    (tmp_path / "errors.xlsx").write_bytes(book.to_bytes())
    assert dict(xlcalc.appraise(tmp_path / "errors.xlsx")) == dict(xlcalc.appraise(RELEASED / "sizing-2.xlsx"))


def test_a_formula_that_excel_saved_once_for_many_cells_is_read_in_each():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["B3"] = "=1", "=2"
    book.save(buffer := io.BytesIO())
    parts = files.unzip(buffer.getvalue(), "")
    first = b'<f t="shared" ref="A1:B3" si="0">C1+$C$1+SUM(C$1:D2)&amp;"C1"'
    sheet = parts["xl/worksheets/sheet1.xml"].replace(b"<f>1", first).replace(b"<f>2</f>", b'<f t="shared" si="0"/>')
    package = Package(files.zip_parts(parts | {"xl/worksheets/sheet1.xml": sheet}), "test")
    assert package.formula(Cell("Sheet", 3, 2)) == 'D3+$C$1+SUM(D$1:E4)&"C1"'


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_buttons_understand_the_same_edits(saved, system):
    sun = named(stored(SIZING), "irradiation")
    edits = swap_rows("module_length", "module_width", range(1, 9)), typed_under("item_name", "Paint", 2, 50)
    session = Session(system, saved(SIZING, *edits, labelled("irradiation", FROM_JULY)))
    kind, message = session.press("run_appraisal")
    values = session.book.values
    assert (kind, named(values, "unit_cost")) == ("info", UNIT_COST + 100), message
    assert named(values, "module_length") == named(stored(SIZING), "module_length")
    assert named(values, "irradiation") == sun[6:] + sun[:6]
    assert named(values, "check_state") == "All checks pass."


def test_a_refusal_by_a_button_leaves_the_workbook_as_it_was(saved):
    def bad_rate(book):
        put(book, discount_rate=8)

    path = saved(SIZING, labelled("irradiation", FROM_JULY), typed_under("item_name", "Paint", 2, 50), bad_rate)
    session, before = Session("windows", path), openpyxl.load_workbook(path)
    assert "Type 8%" in session.press("run_appraisal")[1]
    for name in ("irradiation", "months_of_irradiation", "item_name", "item_price_source"):
        assert named(session.book.cells, name) == named(before, name)
