"""Fetching a batch's climates before its workers start: each once, and with one writer of the library."""

from dataclasses import replace

from xlcalc.batch.scenarios import Scenario
from xlcalc.climate.choosing.choose import SOURCES, choose_climate, wants_fetch
from xlcalc.climate.places.sites import SITES
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given


def _fetch(scenario: Scenario) -> str | None:
    """Fetch its climate if it asks for one, and return its fault, if it then has any."""
    asked = {name: given for name, given in scenario.changes.items() if name in ("site", *SOURCES)}
    try:
        if not scenario.fault and (wants_fetch(asked) or ("lat" in asked and "weather" not in asked)):
            choose_climate(asked, scenario.changes, [])
    except InputError as error:
        return " ".join(str(error).split())
    return scenario.fault


def with_climates_fetched(scenarios: list[Scenario], *, fetch: bool) -> list[Scenario]:
    """Return the scenarios, with a fault on each whose climate could not be had. `fetch` asks it for every new town."""

    def asking(scenario: Scenario) -> Scenario:
        site = scenario.changes.get("site")
        is_new = (
            fetch and site and site.value not in SITES and not {"irradiation", "sunshine_hours"} & set(scenario.changes)
        )
        return replace(scenario, changes={"fetch": Given("yes"), **scenario.changes}) if is_new else scenario

    asked = list(map(asking, scenarios))
    if not any({"fetch", "lat"} & set(scenario.changes) for scenario in asked):
        return scenarios
    from xlcalc.climate.choosing.power_service import one_failure_is_enough

    with one_failure_is_enough():
        return [replace(scenario, fault=_fetch(each)) for scenario, each in zip(scenarios, asked, strict=True)]
