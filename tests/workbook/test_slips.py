"""Likely slips in a business plan draw the same finding from the blank workbook as from the engine."""

import pytest

import xlcalc
from tests.support.plans import ASKED_PRICES
from tests.support.typing_in import blank_plan, copy_of, error_cells, figure, opened_in_libreoffice, typed_in
from tests.support.workbooks import QUICK
from xlcalc.appraisal.methods.business.slips import SLIPS
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.workbook import headless

pytestmark = pytest.mark.xdist_group("slips")
SOUND = ASKED_PRICES | {
    "site": "Kano", "crop": "Mango", "peeling_loss": 0.3, "price_base": "today", "wet_mass": [4000] * 12,
    "dryer_area": 80, "raw_price": 0.1, "product_price": 9, "area_cost": 80,
}  # fmt: skip
DIESEL = {"backup_heater": "yes", "heater_cost": 500, "fuel_type": "Diesel", "fuel_price": 1.1}
BAOBAB = {"crop": "Baobab leaf", "initial_moisture": 0.8, "final_moisture": 0.1}
RATES = {"loan_rate": 0.0014, "discount_rate": 0.0015}
#: What is typed, and the level of each slip that is found.
SAID = [
    (DIESEL | BAOBAB | {"fuel_unit": "litre", "price_factor": 1.1}, {}),
    (
        DIESEL | RATES | {"crop": "Tomato", "initial_moisture": 0.78, "fuel_unit": "GJ", "price_factor": 0.1},
        dict.fromkeys(("main_moistures", "fuel_price", "price_factor"), "warning")
        | dict.fromkeys(("tiny_loan_rate", "tiny_discount_rate"), "note"),
    ),
    ({"final_moisture": 0.4, "area_cost": 0, "fixed_cost": 0}, {"main_moistures": "warning", "free_dryer": "warning"}),
]
_UNUSED = {"second_crop": "Tomato", "second_product_price": 5, "heater_cost": 500, "fuel_price": 1.1}
_UNFINISHED = DIESEL | {"crop": "Mangoo"}


def _plan(**changes):
    return xlcalc.appraise(template="business", **SOUND | changes, **QUICK)


def _run(book):
    return headless.appraise_package(book, {name: Given(value) for name, value in QUICK.items()})


@pytest.fixture(scope="module")
def opened(soffice, tmp_path_factory):
    plans = (*(typed for typed, _ in SAID), _UNUSED, _UNFINISHED)
    books = [typed_in(blank_plan(), **SOUND | plan) for plan in plans]
    return opened_in_libreoffice(soffice, books, tmp_path_factory.mktemp("slips"))


@pytest.mark.parametrize("index", range(len(SAID)))
def test_the_sheet_and_the_engine_find_the_same_slips(opened, index):
    (typed, levels), book, keys = SAID[index], opened[index], [topic.key for topic in SLIPS]
    found = {each.topic: each for each in _plan(**typed).findings if each.topic in keys}
    assert {key: each.level for key, each in found.items()} == levels
    for key in keys:
        assert figure(book, f"verdict_{key}") == (found[key].text if key in found else None)
    assert figure(book, "check_state") == "All checks pass."
    assert figure(book, "headline").startswith("In doubt" if levels else "It pays.")


def test_the_sheet_names_what_is_given_but_not_used(opened):
    assert "counts for nothing" in figure(opened[-2], "verdict_second_unused")
    assert "counts for nothing" in figure(opened[-2], "verdict_heater_unused")
    assert "after peeling" in figure(opened[-2], "verdict_size")


def test_a_heater_needs_its_fuels_unit_and_an_unlisted_crop_its_moistures(opened):
    assert figure(opened[-1], "still_to_fill") == "Initial moisture; Final moisture; Fuel is bought by the"
    assert error_cells(opened[-1]) == []
    with pytest.raises(InputError, match=r"(?s)Did you mean Mango.*fuel_unit"):
        _run(copy_of(opened[-1]))


def test_a_price_by_the_litre_fills_in_the_empty_unit():
    assert _run(typed_in(blank_plan(), **SOUND | DIESEL | {"fuel_price": "1.10/L"})).inputs["fuel_unit"] == "litre"


def test_an_unlisted_crop_and_an_empty_unit_survive_runs():
    book = typed_in(blank_plan(), **SOUND | BAOBAB)
    for _ in range(2):
        result = _run(book)
        assert result["dried_mass"] == pytest.approx(result["processed_mass"] * 0.2 / 0.9)
    assert [figure(book, name) for name in ("crop", "fuel_unit", "check_state")] == [
        "Baobab leaf",
        None,
        "All checks pass.",
    ]


def test_the_product_is_compared_with_that_at_the_listed_moistures():
    (said,) = (each for each in _plan(crop="Tomato", initial_moisture=0.78).findings if each.topic == "main_moistures")
    assert "4.00 times" in said.text  # 22% of solids, over 5.5%


@pytest.mark.parametrize("template", ["business", "lifecycle"])
@pytest.mark.parametrize("given", [{}, {"initial_moisture": 0.8}])
def test_a_near_miss_without_its_figures_is_refused(template, given):
    with pytest.raises(InputError, match="Did you mean Mango"):
        xlcalc.appraise(template=template, crop="Mangoo", **given, **QUICK)


def test_a_life_cycle_appraisal_takes_an_unlisted_crop_and_notes_a_tiny_rate():
    result = xlcalc.appraise(**BAOBAB, safe_temperature=50, loan_rate=0.0014, down_payment=0.3, **QUICK)
    assert (result.inputs["crop"], result.inputs["load_model"]) == ("Baobab leaf", "dryer")
    assert any("only 0.14% a year" in each.text for each in result.findings)
