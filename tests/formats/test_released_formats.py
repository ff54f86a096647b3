"""Files saved by a release open whole ever after. The samples here are never made again."""

import shutil
from pathlib import Path

import pytest

import xlcalc
from tests.support.workbooks import QUICK, named, stored, template
from xlcalc.library import library_path

HERE = Path(__file__).parent


PUBLISHED = [
    ("annualised", "life_cycle_cost", 35_702),
    ("budget", "investment", 8 * 3174),
    ("sizing", "investment", 30_855),
]
#: By format. After format 1, the others are worked by hand in test_lender.py, test_business.py,
#: test_business_money.py and test_comparison.py.
SAMPLES = {
    1: [*PUBLISHED, ("lifecycle", "life_cycle_savings", 18_101_574)],
    2: [*PUBLISHED, ("lifecycle", "life_cycle_savings", 392_266), ("business", "project_npv", 5107)],
    3: [
        *PUBLISHED,
        ("lifecycle", "life_cycle_savings", 392_266),
        ("business", "project_npv", 17_846),
        ("comparison", "programme_npv", 2_159_896),
    ],
}


@pytest.mark.parametrize(
    ("version", "name", "result", "expected"), [(version, *each) for version in SAMPLES for each in SAMPLES[version]]
)
def test_a_released_workbook(tmp_path, version, name, result, expected):
    appraised = xlcalc.appraise(HERE / f"{name}-{version}.xlsx", output=tmp_path / "out.xlsx")
    book = stored(tmp_path / "out.xlsx")
    assert [appraised[result], named(book, result)] == pytest.approx([expected] * 2, abs=1)
    assert named(book, "check_state") == "All checks pass."
    assert set(book.defined_names) <= set(stored(template(name)).defined_names)


def test_library_format_2():
    library_path().parent.mkdir()
    shutil.copy(HERE / "library-2.json", library_path())
    own = xlcalc.appraise(site="Farm", crop="Own maize", cover_material="Own film", **QUICK)
    assert own.figures == xlcalc.appraise(site="Kano", crop="maize", cover_material="Greenhouse film", **QUICK).figures


def test_library_format_1():
    library_path().parent.mkdir()
    shutil.copy(HERE / "library-1.json", library_path())
    own = {
        "site": "Farm",
        "cover_material": "Own glass",
        "plate_material": "Own plate",
        "insulation_material": "Own wool",
    }
    assert xlcalc.appraise(**own, **QUICK).figures == xlcalc.appraise(site="Kano", **QUICK).figures


@pytest.mark.parametrize("name", ["lifecycle", "annualised", "budget", "sizing"])
def test_every_released_name_is_still_defined(name):
    assert set(stored(HERE / f"{name}-1.xlsx").defined_names) - set(stored(template(name)).defined_names) == set()
