"""Figures of the user's that are allowed one by one, but that would flatter the dryer when taken together."""

from collections.abc import Iterator

from xlcalc.appraisal.core.findings import Caution
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.rules import KNOWN_LOADS
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.arrays import MONTH_DAYS
from xlcalc.inputs.schema import Values

_MOST_OVER_SIMULATED = 1.3  # times the simulated solar fraction
_BEST_EFFICIENCY = 0.7  # the share of a year's sunshine that a very good air collector delivers
_MOST_HEAT = 15.0  # MJ for each kg of water: three times a real grain dryer's
_LITTLE_SUN = 0.2  # a solar fraction


def _of_known_fraction(dryer: Dryer, layout: Layout) -> Iterator[str]:
    given = dryer.values["solar_fraction"]
    if given is None:
        return
    yield "The solar fraction was given, not simulated. The area sweep is still the simulation's."
    simulated = dryer.fraction(layout)
    if given <= _MOST_OVER_SIMULATED * simulated:
        return
    text = (
        f"`solar_fraction` is {given:.0%}, but this collector and its air would supply only {simulated:.1%} of "
        "the load. Check it and `collector_area`, or leave it blank."
    )
    sunshine = layout.area * dryer.surface.incident.daily(dryer.sky) * MONTH_DAYS
    if given * dryer.load.sum() > _BEST_EFFICIENCY * sunshine.sum():
        yield Caution(text, "In doubt: the solar fraction given is more than a collector of this size could supply.")
    else:
        yield text


def _of_known_load(dryer: Dryer) -> Iterator[str]:
    values, water = dryer.values, dryer.water.sum()
    known = next((name for name in KNOWN_LOADS if values[name] is not None), None)
    names_a_crop = values["crop"] or values["wet_mass"] != SCHEMA.defaults["wet_mass"]
    if known is None or not names_a_crop or not water or values["load_model"] == "process_air":
        return
    if (each := dryer.load.sum() / water) > _MOST_HEAT:
        yield Caution(
            f"`{known}` comes to {each:,.0f} MJ for each kg of water, and real grain dryers take 4 to 5. Check it, its "
            "unit and `wet_mass`.",
            "In doubt: the heat load is far more than this much crop could need.",
        )


def _of_crop_gain(values: Values, fraction: float) -> Iterator[str]:
    if not (values["crop_price"] and (values["spoilage_avoided"] or values["price_premium"])):
        return
    if values["fuel_price"]:
        yield Caution(
            "Both fuel saved and the gain over open-sun drying are counted, and one crop cannot have both. If it would "
            "otherwise be dried in the sun, set `fuel_price` to 0. If by fuel, set `spoilage_avoided` and "
            "`price_premium` to 0.",
            "In doubt: both the fuel saved and the gain over open-sun drying are counted.",
        )
    if values["backup_fuel_price"]:
        earns = f"The backup heat earns {1 - fraction:.0%} of the gain over open-sun drying"
        text = f"{earns}, and would do so with no collector."
        if fraction < _LITTLE_SUN:
            yield Caution(text, "In doubt: the backup heat earns most of the gain, and needs no collector.")
        else:
            yield text
    else:
        yield (
            "With no `backup_fuel_price`, the gain over open-sun drying is counted on the sun's share of the crop "
            "alone."
        )
    if values["monthly_load"] is not None or values["load_model"] == "process_air":
        yield "The heat load does not follow the crop, but the gain over open-sun drying still rests on `wet_mass`."


def doubts_about(dryer: Dryer, layout: Layout, figures: Values) -> list[str]:
    return [
        *_of_known_fraction(dryer, layout),
        *_of_known_load(dryer),
        *_of_crop_gain(dryer.values, figures["annual_solar_fraction"]),
    ]
