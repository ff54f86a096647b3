"""The choices that shape a business plan: how it earns, what it dries with, and which crops. And what each brings."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from xlcalc.appraisal.core.lookups import TOWNS, Lookup
from xlcalc.crops import CROPS
from xlcalc.inputs.conditions import filled, one_of
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import is_blank, match_key

MAX_YEARS = 30
#: What the names of each crop's inputs begin with, in the order in which the crops get the dryer.
CROP_PREFIXES = ("", "second_", "third_")
#: The way of earning that has no price by the kg: its income is among the user's own lines.
KNOWN_INCOME = "known_income"
#: For each way of earning: the input that is its price, and which kg that is for.
PRICE_NAME = {"sale": "product_price", "fee": "drying_fee", "gain": "crop_price"}
PRICED_MASS = {"sale": "sold", "fee": "brought", "gain": "dried", KNOWN_INCOME: "dried"}
INSTALMENTS = {"monthly": 12, "quarterly": 4, "half-yearly": 2, "yearly": 1}


class DryerType(NamedTuple):
    called: str  # in a sentence, after "60 m² of"
    brings: Mapping[str, float]


def _solar(kind: str, efficiency: float, trays: float, slope: float) -> DryerType:
    return DryerType(f"{kind} dryer", {"drying_efficiency": efficiency, "tray_ratio": trays, "collector_slope": slope})


#: Round figures. Trials are too few to rank the types finely.
DRYER_TYPES = {
    "cabinet": _solar("cabinet", 0.18, 1.0, 10.0),
    "tunnel": _solar("tunnel", 0.14, 0.5, 0.0),
    "greenhouse": _solar("greenhouse", 0.14, 0.8, 0.0),
    "indirect": _solar("indirect", 0.13, 1.0, 15.0),
    "open_sun": DryerType("open-sun drying floor", {"tray_ratio": 1.0, "shortest_batch": 10.0}),
    "fuel": DryerType("trays in a fuel dryer", {"tray_ratio": 1.0, "shortest_batch": 1.0}),
}
_GRAIN_LAYER, WETTEST_GRAIN = 30.0, 0.35  # kg/m² in a layer of 4 cm; and the moisture that tells grain from produce

SELLS, CHARGES, GAINS = (one_of("earns_by", each) for each in PRICE_NAME)
PRICED = ~one_of("earns_by", KNOWN_INCOME)
EXPORTS = SELLS & filled("exchange_rate")
OPEN_SUN, FUEL_FIRED = one_of("dryer_type", "open_sun"), one_of("dryer_type", "fuel")
SOLAR = ~one_of("dryer_type", "open_sun", "fuel")
HEATED = FUEL_FIRED | (one_of("backup_heater", "yes") & ~OPEN_SUN)
BY_TRIAL = filled("batch_mass")


def crops_of(values: Values) -> list[str]:
    """Return the prefix of each crop that is on offer."""
    return [prefix for prefix in CROP_PREFIXES if values[f"{prefix}wet_mass"] is not None]


def crop_place(prefix: str) -> str:
    """Return "main", "second" or "third"."""
    return prefix.rstrip("_") or "main"


def _brought_by(crop: Values) -> Values:
    brought = {each: crop[each] for each in ("initial_moisture", "final_moisture")}
    brought |= {"tray_load": _GRAIN_LAYER} if crop["initial_moisture"] <= WETTEST_GRAIN else {}
    return brought


def _of_a_crop(prefix: str, name: str, values: Mapping[str, Any]) -> Values:
    if name not in CROPS:
        return {}
    return {prefix + each: value for each, value in _brought_by(CROPS.find(name)[1]).items()}


def _crops() -> dict[str, Values]:
    own = {name: CROPS.find(name)[1] for name in CROPS.own()}
    return {name: _brought_by(crop) for name, crop in {**CROPS.built_in(), **own}.items()}


def _dryers() -> dict[str, Values]:
    return {name: dict(kind.brings) for name, kind in DRYER_TYPES.items()}


PRESETS: dict[str, Callable[[Any, Mapping[str, Any]], Values]] = {
    **{f"{prefix}crop": partial(_of_a_crop, prefix) for prefix in CROP_PREFIXES},
    "dryer_type": lambda kind, values: dict(DRYER_TYPES[kind].brings),
    "earns_by": lambda way, values: {"grid_row": PRICE_NAME.get(way, "fixed_cost")},
}
LOOKUPS = (
    TOWNS,
    *(
        Lookup(f"{prefix}crop", "table_of_crops", _crops, ("initial_moisture", "final_moisture", "tray_load"), prefix)
        for prefix in CROP_PREFIXES
    ),
    Lookup(
        "dryer_type",
        "table_of_dryers",
        _dryers,
        ("drying_efficiency", "tray_ratio", "shortest_batch", "collector_slope"),
    ),
)


def implied_choices(before: Values, changes: Values) -> Values:
    """Let a price that is given for a run choose what it belongs to. In a workbook, the drop-downs alone decide."""
    prices = (*PRICE_NAME.values(), "fuel_price")
    given = {
        name
        for name, value in changes.items()
        if name in prices and not is_blank(value) and str(value) not in ("0", "0.0")
    }
    ways = [way for way, price in PRICE_NAME.items() if price in given]
    implied = {"earns_by": ways[-1]} if ways and before["earns_by"] not in ways[1:] else {}
    burns_anyway = match_key(changes.get("dryer_type") or before["dryer_type"]).startswith("fuel")
    if "fuel_price" in given and not burns_anyway:
        implied["backup_heater"] = "yes"
    return {name: value for name, value in implied.items() if before[name] != value}


def units_of(values: Values) -> dict[str, str]:
    """Return what each {placeholder} in a unit stands for."""
    priced = PRICED_MASS.get(values["earns_by"], "")
    return {
        "fuel": values["fuel_unit"] or "unit",
        "priced": priced,
        "costed": f"{priced}, all crops" if len(crops_of(values)) > 1 else priced,
        "sales": values["sales_currency"] if EXPORTS.holds(values) and values["sales_currency"] else "¤",
    }
