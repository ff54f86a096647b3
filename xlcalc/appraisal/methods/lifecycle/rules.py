"""The faults that lie between the life-cycle appraisal's inputs."""

from collections.abc import Iterator

from xlcalc.appraisal.core.method import if_blank
from xlcalc.arrays import MONTHS
from xlcalc.inputs.schema import Values
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY

#: The load models that are simulated hour by hour. The other two are the published monthly method's.
HOURLY_MODELS = ("dryer", "process_air")
#: Any one of these sets the load, in place of the model's own figure.
KNOWN_LOADS = ("monthly_load", "annual_fuel", "heat_per_water")


def _check_load(values: Values) -> Iterator[tuple[str, str]]:
    if len(known := [name for name in KNOWN_LOADS if values[name] is not None]) > 1:
        yield known[-1], f"{' and '.join(known)} would each set the load. Keep one."
    days = values["working_days"] or [1] * len(MONTHS)
    name = "wet_mass" if values["monthly_load"] is None else "monthly_load"
    if values["load_model"] == "process_air" and name == "wet_mass" and values["heat_per_water"] is None:
        if not any(days):
            yield "working_days", "there are none in any month."
        elif values["wet_mass"] and not any(map(min, values["wet_mass"], days)):
            yield "wet_mass", "there is nothing to dry in any month that is worked."
    elif not any(values[name] or []):
        yield name, "there is nothing to dry in any month."
    elif idle := [
        month for month, amount, worked in zip(MONTHS, values[name], days, strict=True) if amount and not worked
    ]:
        yield "working_days", f"there are none in {', '.join(idle)}, though {name} is not 0 there."


def _check_season(values: Values) -> Iterator[tuple[str, str]]:
    """A crop's season is never passed over in favour of a load that runs on beyond it."""
    if values["monthly_load"] and any(values["wet_mass"] or []):
        months = zip(MONTHS, values["monthly_load"], values["wet_mass"], strict=True)
        if idle := [month for month, load, crop in months if load and not crop]:
            yield (
                "monthly_load",
                f"there is a load in {', '.join(idle)}, but no crop then. Make the load 0 there, or clear wet_mass.",
            )


def _check_dryer(values: Values) -> Iterator[tuple[str, str]]:
    from_the_air = values["monthly_load"] is None and values["heat_per_water"] is None
    if values["load_model"] == "dryer" and values["humidity"] is None and from_the_air:
        yield (
            "load_model",
            "the dryer model needs the site's humidity, and this climate has none. Give humidity, or heat_per_water.",
        )
    if values["hole_pitch"] < 2 * values["hole_diameter"]:
        yield "hole_pitch", "it must be at least twice the holes' diameter."


def _check_air_model(values: Values) -> Iterator[tuple[str, str]]:
    if values["load_model"] == "air" and values["monthly_load"] is None and values["heat_per_water"] is None:
        if values["humidity"] is None:
            yield "load_model", "the air model needs the site's relative humidity, and this climate has none."
        drying = if_blank(values["drying_temperature"], values["safe_temperature"])
        if values["exhaust_temperature"] >= drying:
            yield (
                "exhaust_temperature",
                f"{values['exhaust_temperature']:g} °C must be below the drying air's {drying:g} °C.",
            )


def _check_known_fraction(values: Values) -> Iterator[tuple[str, str]]:
    if values["solar_fraction"] is not None and values["collector_area"] is None:
        yield "solar_fraction", "a known fraction belongs to one area. Give collector_area too."


def _check_ratings(values: Values) -> Iterator[tuple[str, str]]:
    gain, loss = values["rated_gain"], values["rated_loss"]
    if (gain is None) != (loss is None):
        yield "rated_loss" if loss is None else "rated_gain", "it is empty. A data sheet needs both ratings."
    elif loss is not None and loss >= (most := values["rated_flow"] * AIR_HEAT_CAPACITY):
        yield "rated_loss", f"{loss:g} W/m²K is impossible at the test air flow, which carries only {most:.1f} W/m²K."


def _check_benefits(values: Values) -> Iterator[tuple[str, str]]:
    if (values["spoilage_avoided"] or values["price_premium"]) and not values["crop_price"]:
        yield "crop_price", "it is 0, so the spoilage avoided and the better price would count for nothing."
    if values["carbon_price"] and values["fuel_type"] is None and values["emission_factor"] is None:
        yield "fuel_type", "it is empty, so the carbon price would count for nothing."
    if values["fan_power"] and not values["electricity_price"] and not values["grid_emission_factor"]:
        yield "electricity_price", "it is 0, so the fan would cost nothing."


RULES = (
    _check_load,
    _check_season,
    _check_dryer,
    _check_air_model,
    _check_known_fraction,
    _check_ratings,
    _check_benefits,
)
