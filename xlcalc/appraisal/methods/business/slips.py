"""Entries that are allowed, but are more likely a slip than meant. The layout's `facts` has the figures as formulas."""

from xlcalc.appraisal.core.findings import NOTE, WARNING
from xlcalc.appraisal.core.verdict import CHANGED, Case, Topic
from xlcalc.appraisal.groups.fuel import fuel_energy
from xlcalc.appraisal.groups.loan import TINY_RATES
from xlcalc.appraisal.methods.business.choices import (
    CROP_PREFIXES,
    HEATED,
    OPEN_SUN,
    PRICE_NAME,
    WETTEST_GRAIN,
    crop_place,
    crops_of,
)
from xlcalc.crops import CROPS
from xlcalc.fuels import ELECTRICITY
from xlcalc.inputs.conditions import exceeds, filled, one_of, positive
from xlcalc.inputs.schema import Values

#: How much wetter than its listed final moisture a crop may be and still keep.
GRAIN_LEEWAY, PRODUCE_LEEWAY = 0.05, 0.12
#: The wettest that a crop which is not listed is taken to keep at. Soft dried fruit comes near it.
WETTEST_KEPT = 0.35
# The dried kg from a fresh one, over what the listed moistures give. Varieties and harvests differ by a half.
_LESS, _MORE, _MUCH_MORE = 0.8, 1.25, 1.75
_DEEP_CUT = 0.7  # a price factor
# The m² of dryer that cost as much as a GJ of fuel. At USD 90 a m², wood is about 0.03 and diesel 0.3.
_CHEAPEST, _CHEAPEST_REFINED, _DEAREST = 0.002, 0.025, 8.0
_REFINED = one_of("fuel_type", "Diesel", "Fuel oil", "Kerosene", "LPG", ELECTRICITY)


def _moisture_facts(values: Values, prefix: str) -> Values:
    place, name = crop_place(prefix), values[f"{prefix}crop"]
    wet, dry = values[f"{prefix}initial_moisture"], values[f"{prefix}final_moisture"]
    if prefix not in crops_of(values):
        return {f"{place}_over_listed": 1.0, f"{place}_too_wet_by": 0.0}
    facts = {f"{place}_wet": wet, f"{place}_dry": dry}
    if name not in CROPS.names():
        return facts | {f"{place}_over_listed": 1.0, f"{place}_too_wet_by": round(dry - WETTEST_KEPT, 9)}
    listed = CROPS.find(name)[1]
    listed_wet, listed_dry = listed["initial_moisture"], listed["final_moisture"]
    leeway = GRAIN_LEEWAY if listed_wet <= WETTEST_GRAIN else PRODUCE_LEEWAY
    return facts | {
        f"listed_{prefix}initial_moisture": listed_wet,
        f"listed_{prefix}final_moisture": listed_dry,
        f"{place}_over_listed": (1 - wet) / (1 - dry) * (1 - listed_dry) / (1 - listed_wet),
        f"{place}_too_wet_by": round(dry - listed_dry - leeway, 9),
    }


def slip_facts(values: Values, investment: float, area: float) -> Values:
    facts = {name: fact for prefix in CROP_PREFIXES for name, fact in _moisture_facts(values, prefix).items()}
    metre_cost, fuel_in_dryer = values["area_cost"] or investment / area, None
    if HEATED.holds(values) and values["fuel_price"] and metre_cost:
        fuel_in_dryer = values["fuel_price"] * 1000 / fuel_energy(values) / metre_cost
    return facts | {"metre_cost": metre_cost, "fuel_in_dryer": fuel_in_dryer}


def _moistures(prefix: str) -> Topic:
    place, crop = crop_place(prefix), f"{prefix}crop"
    over, inputs = f"{place}_over_listed", (f"{prefix}initial_moisture", f"{prefix}final_moisture")
    differs = (
        f"{{{crop}}} is taken to dry from {{{place}_wet:%1}} to {{{place}_dry:%1}}, but is listed at "
        f"{{listed_{inputs[0]}:%1}} to {{listed_{inputs[1]}:%1}}. That gives {{{over}:2}} times the product. A typed "
        "moisture stays when the crop changes: empty its cell to use the listed one."
    )
    # fmt: off
    return Topic(f"{place}_moistures", (
        Case(WARNING, positive(f"{place}_too_wet_by"),
             f"At a final moisture of {{{place}_dry:%1}}, the {place} crop is too wet to store, and the water left in "
             "it is counted as product.", f"In doubt: the {place} crop is left too wet to store.", inputs[1:]),
        Case(WARNING, exceeds(over, _MUCH_MORE), f"{differs} If you measured yours, give the crop a name of your own.",
             f"In doubt: the moistures typed give far more product than the {place} crop's listed ones.", inputs),
        Case(NOTE, exceeds(over, _MORE), differs,
             f"But the moistures typed give more product than the {place} crop's listed ones.", inputs),
        Case(NOTE, exceeds(_LESS, over), differs, inputs=inputs),
    ))
    # fmt: on


def _not_on_offer(prefix: str) -> Topic:
    """A run names every input that is given but not used, so only the sheet says this."""
    place, named = crop_place(prefix), (prefix + name for name in ("crop", "raw_price", *PRICE_NAME.values()))
    text = f"The {place} crop is named or priced, but counts for nothing: `{prefix}wet_mass` is empty in every month."
    return Topic(f"{place}_unused", (Case(NOTE, CHANGED & filled(*named) & ~filled(f"{prefix}wet_mass"), text),))


_FREE_DRYER = ~positive("area_cost") & ~positive("bill_lines")
_NO_COST = "`area_cost` is 0 and the bill is empty, so"
_FUEL_PRICE = (
    "The fuel price, {fuel_price:money2} per {fuel_unit}, is far out of line with the dryer's cost, {metre_cost:money} "
    "per m². Check `fuel_unit`, and that both are in one currency."
)
_SCALED = "`price_factor` is {price_factor:2}, so only {price_factor:%} of the investment is counted."
# fmt: off
SLIPS = (
    *map(_moistures, CROP_PREFIXES),
    Topic("price_factor", (
        Case(WARNING, exceeds(_DEEP_CUT, "price_factor"), f"{_SCALED} For a contingency of 10%, type 1.1.",
             "In doubt: the price factor leaves only {price_factor:%} of the investment."),
        Case(NOTE, exceeds(1, "price_factor"), _SCALED),
    )),
    Topic("free_dryer", (
        Case(WARNING, _FREE_DRYER & ~OPEN_SUN & (~filled("dryer_area") | ~positive("fixed_cost")),
             f"{_NO_COST} a dryer of any size costs nothing more. Give its cost; if it is a gift, give a grant too.",
             "In doubt: the dryer itself costs nothing."),
        Case(NOTE, _FREE_DRYER & ~OPEN_SUN, f"{_NO_COST} `fixed_cost` must cover the whole dryer."),
    )),
    Topic("fuel_price", (
        Case(WARNING, exceeds(_CHEAPEST, "fuel_in_dryer") | (_REFINED & exceeds(_CHEAPEST_REFINED, "fuel_in_dryer")),
             _FUEL_PRICE, "In doubt: the fuel is far too cheap beside the dryer's cost.", ("fuel_price",)),
        Case(NOTE, exceeds("fuel_in_dryer", _DEAREST), _FUEL_PRICE, inputs=("fuel_price",)),
    )),
    *TINY_RATES,
    *map(_not_on_offer, CROP_PREFIXES[1:]),
    Topic("heater_unused", (
        Case(NOTE, CHANGED & ~HEATED & ~OPEN_SUN & positive("heater_cost", "fuel_price"),
             "A heater's cost or a fuel price is given, but counts for nothing: `backup_heater` is no."),
    )),
)
# fmt: on
