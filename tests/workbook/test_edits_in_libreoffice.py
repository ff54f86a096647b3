"""Seeded random edits, made by LibreOffice itself. Set XLCALC_EDIT_ROUNDS to try more of them."""

import os
import sys

import pytest

import xlcalc
from tests.support.editing import Editor, edit_in_libreoffice, lines_of, quick_options
from tests.support.workbooks import QUICK, ROOT, template
from xlcalc.appraisal.methods import method_names
from xlcalc.workbook.headless import open_workbook

pytestmark = pytest.mark.xdist_group("edits")

SOURCES = {name: template(name) for name in method_names()}
SOURCES |= {path.stem: path for path in sorted((ROOT / "tests" / "formats").glob("*.xlsx"))}
if "XLCALC_EDIT_ROUNDS" in os.environ:
    CASES = [(name, seed) for seed in range(int(os.environ["XLCALC_EDIT_ROUNDS"])) for name in SOURCES]
else:
    CASES = [(name, 0) for name in ("annualised", "budget", "business", "comparison", "lifecycle-1")]


# fmt: off
#: Edits with no one meaning: the workbook, the steps, and words of the banner and of the refusal.
REFUSED = {
    "an input's row deleted": ("sizing", [("delete", ("discount_rate",), "ROWS")],
                               "deleted: see “Discount rate”", "'Discount rate' were deleted"),
    "a whole bill deleted": ("sizing", [("delete", ("item_name", 0, 0, 25), "ROWS")],
                             "deleted", "'Item' were deleted"),
    "values pushed down": ("sizing", [("insert", ("module_length",), "DOWN")], "moved", "Were cells inserted"),
    "a month deleted": ("sizing", [("delete", ("irradiation", 3), "ROWS")], "twelve rows", "no row is labelled Apr"),
    "prices pushed down": ("sizing", [("insert", ("item_price", 2), "DOWN")], "out of line", "partly filled"),
    "alternatives deleted": ("annualised-2", [("delete", ("alternative_name", 5, 0, 2), "ROWS")],
                             None, "needs 8. Insert 1 empty inside the table, or press Upgrade"),
}
#: And some that have one, with the inputs that they give.
UNDERSTOOD = {
    "all lines but one deleted": ("sizing", [("delete", ("item_name", 1, 0, 24), "ROWS"),
                                             ("insert", ("item_name",), "ROWS"),
                                             ("type_in", ("item_name", -1), "Shed"),
                                             ("type_in", ("item_quantity", -1), 1),
                                             ("type_in", ("item_price", -1), 9)]),
    "a value pasted over another": ("sizing", [("type_in", ("operating_cost",), 4000),
                                               ("cut_and_paste", ("operating_cost",), ("annual_savings",)),
                                               ("type_in", ("inflation", -1), 123)]),
    "December moved to the top": ("sizing", [("insert", ("irradiation",), "ROWS"),
                                  ("cut_and_paste", ("irradiation", 11, -1, 1, 8), ("irradiation", -1, -1))]),
}
# fmt: on


@pytest.fixture(scope="module")
def edited(request, soffice, tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("LibreOffice's Python is driven on Linux only")
    folder = tmp_path_factory.mktemp("edits")
    chosen = [item.callspec.params["case"] for item in request.session.items if item.path == request.path]
    fixed = {case: (REFUSED | UNDERSTOOD)[case][:2] for case in chosen if case not in CASES}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XLCALC_HOME", str(folder / "home"))
        editors = {case: Editor(SOURCES[case[0]], str(case)).edit_everywhere() for case in chosen if case in CASES}
    jobs = {case: (SOURCES[source], steps) for case, (source, steps) in fixed.items()}
    jobs |= {case: (editor.source, editor.steps) for case, editor in editors.items()}
    paths = {case: folder / f"{number}.xlsx" for number, case in enumerate(jobs)}
    edit_in_libreoffice(soffice, folder, [(*job, paths[case]) for case, job in jobs.items()])
    return {case: (editors.get(case), paths[case]) for case in jobs}


def shown(book, name):
    return book.value(book.area(name).first) or ""


def as_saved(value):
    """LibreOffice keeps 15 digits."""
    if isinstance(value, list):
        return list(map(as_saved, value))
    return float(f"{value:.11g}") if isinstance(value, float) else value


def in_any_order(lines):
    return sorted(sorted((name, as_saved(value)) for name, value in line.items()) for line in lines)


@pytest.mark.parametrize("case", CASES, ids=lambda case: "{}.{}".format(*case))
def test_the_result_is_what_the_edits_mean(edited, tmp_path, case):
    editor, path = edited[case]
    print(editor.done)
    is_current = editor.source.parent.name == "templates"
    if is_current:
        before = open_workbook(path)
        assert bool(shown(before, "edit_found")) == editor.needs_banner
        assert shown(before, "edit_found") in shown(before, "run_banner")
    result = xlcalc.appraise(path, output=tmp_path / "out.xlsx", **quick_options(editor.book))

    for names, lines in editor.tables.values():
        assert in_any_order(lines_of(result["inputs"], names)) == in_any_order(lines)
    for name, spec in editor.method.schema.inputs.items():
        if spec.shape != "column" and not spec.bookkeeping and not name.startswith("climate_"):
            assert as_saved(result["inputs"][name]) == as_saved(editor.inputs[name]), name

    after = open_workbook(tmp_path / "out.xlsx")
    cells = (cell for sheet in after.sheet_parts for cell in after.filled_cells(sheet))
    assert [str(cell) for cell in cells if str(after.value(cell)).startswith("#")] == []
    assert shown(after, "run_banner") == ""
    if editor.source.stem == "business-2":  # its monthly cash has been corrected since
        assert shown(after, "investment") == pytest.approx(result["investment"])
    else:
        assert shown(after, "check_state") == "All checks pass."


@pytest.mark.parametrize("case", REFUSED)
def test_the_cause_is_named(edited, cli, tmp_path, case):
    (_, path), (source, _, banner, refusal) = edited[case], REFUSED[case]
    assert banner is None or banner in shown(open_workbook(path), "run_banner")
    code, _, message = cli("appraise", path, "-o", "out.xlsx")
    assert (code, refusal in message, (tmp_path / "out.xlsx").exists()) == (2, True, False), message
    if "Upgrade" in message:  # and that advice is good
        code, report, _ = cli("upgrade", path, "-o", "new.xlsx")
        assert (code, "Your defined name" in report) == (0, False)
        new, unedited = (xlcalc.appraise(each, **QUICK) for each in (tmp_path / "new.xlsx", SOURCES[source]))
        assert new["net_present_value"] == pytest.approx(unedited["net_present_value"])
        assert shown(open_workbook(tmp_path / "new.xlsx"), "check_state") == "All checks pass."


@pytest.mark.parametrize("case", UNDERSTOOD)
def test_an_edit_with_one_meaning(edited, tmp_path, case):
    _, path = edited[case]
    assert shown(open_workbook(path), "edit_found")
    inputs, expected = (
        xlcalc.appraise(path, output=tmp_path / "out.xlsx")["inputs"],
        xlcalc.appraise(SOURCES["sizing"])["inputs"],
    )
    if case == "a value pasted over another":
        assert (inputs["annual_savings"], inputs["operating_cost"]) == (4000, 123)
    elif case == "all lines but one deleted":
        assert inputs["item_price"] == [9, expected["item_price"][0]]
    else:
        assert (inputs["irradiation"], inputs["humidity"]) == (expected["irradiation"], expected["humidity"])
    assert shown(open_workbook(tmp_path / "out.xlsx"), "check_state") == "All checks pass."
