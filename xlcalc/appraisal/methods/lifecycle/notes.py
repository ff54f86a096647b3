"""What the reader of a life-cycle appraisal should be warned of."""

from collections.abc import Iterator

import numpy as np

from xlcalc.appraisal.core.examples import example_volume
from xlcalc.appraisal.core.findings import Caution, Remark
from xlcalc.appraisal.groups.overheating import overheating
from xlcalc.appraisal.methods.lifecycle.air_side import Designer
from xlcalc.appraisal.methods.lifecycle.doubts import doubts_about
from xlcalc.appraisal.methods.lifecycle.hourly import HourlyDryer, by_the_hour
from xlcalc.appraisal.methods.lifecycle.inputs import SCHEMA
from xlcalc.appraisal.methods.lifecycle.rules import KNOWN_LOADS
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.arrays import months_where
from xlcalc.climate.inputs import climate_notes
from xlcalc.crops import CROPS, isotherm_of
from xlcalc.drying import moist_air
from xlcalc.drying.load import henderson_moisture
from xlcalc.inputs.schema import Values
from xlcalc.solar.collector import BEST_EFFICIENCY, LEAST_SUCTION, RatedCollector, TranspiredPlate

_STORABLE = 0.6  # the relative humidity with which most dried crops are in equilibrium
_WARMEST_HOUR = 14.0  # solar time, of those with a strong sun


def _too_moist(dryer: Dryer) -> Iterator[str]:
    values = dryer.values
    if values["humidity"] is None or values["load_model"] == "process_air" or values["monthly_load"] is not None:
        return
    relative = np.minimum(moist_air.relative_humidity(dryer.drying_temperature, dryer.humidity, dryer.pressure), 0.999)
    air, final = f"air at {dryer.drying_temperature.item():g} °C", f"{values['final_moisture']:.1%}"
    if isotherm := values["crop"] in CROPS.names() and isotherm_of(CROPS.find(values["crop"])[1]):
        driest = henderson_moisture(dryer.drying_temperature, relative, *isotherm)
        if months := months_where(short := (driest >= values["final_moisture"]) & (dryer.water > 0)):
            yield Caution(
                f"The {air} cannot reach the final moisture of {final} in {months}. The crop would stop at up to "
                f"{driest[short].max():.1%}. Raise `drying_temperature`.",
                "In doubt: the drying air cannot bring the crop to its final moisture.",
            )
    elif months := months_where((relative > _STORABLE) & (dryer.water > 0)):
        yield (
            f"The {air} is still over {_STORABLE:.0%} humid in {months}, so it may not reach the final moisture of "
            f"{final}."
        )


def _limits_broken(designer: Designer, layout: Layout) -> Iterator[str]:
    values, (speed, drop) = designer.dryer.values, designer.dryer.air_side(layout)
    over = {name: share > 1 + 1e-6 for name, share in designer.overrun(layout).items()}
    rows = f"{layout.rows:,.0f} rows" if layout.rows > 1 else "1 row"
    if over["max_air_speed"] or over["max_pressure_drop"]:
        yield (
            f"{layout.flow:.3g} kg/s could not be blown through {rows} within the limits: it would run at "
            f"{speed:.1f} m/s and lose {drop:,.0f} Pa, against {values['max_air_speed']:g} m/s and "
            f"{values['max_pressure_drop']:g} Pa. Raise `parallel_rows`, or use less air."
        )
    elif over["max_row_length"]:
        yield (
            f"In {rows}, each is {designer.dryer.row_length(layout):,.0f} m long, and `max_row_length` is "
            f"{values['max_row_length']:g}."
        )
    if over["parallel_rows"]:
        yield f"There are more rows, {layout.rows:,.0f}, than modules."


def _of_published(dryer: Dryer, layout: Layout, monthly: Values) -> Iterator[str]:
    values = dryer.values
    if hot := months_where(monthly["too_hot"]):
        yield (
            f"In {hot} the air leaves the collector hotter than the crop's safe {values['safe_temperature']:g} °C "
            f"(up to {monthly['outlet_temperature'][monthly['too_hot']].max():.0f} °C). Temper it with outside air."
        )
    needed = (
        dryer.air_for_water if values["monthly_load"] is None and values["humidity"] else by_the_hour(dryer).air_flow
    )
    if (most := np.nan_to_num(needed).max()) > layout.flow:
        yield (
            f"The air flow of {layout.flow:g} kg/s cannot carry the water: in the working hours that takes {most:.3g} "
            "kg/s. The area is the best for this flow, not for the crop. "
            "Choose a `crop`, or set `load_model` to dryer."
        )


def _of_hourly(dryer: HourlyDryer, layout: Layout) -> Iterator[str]:
    values = dryer.values
    if dryer.drying_temperature > values["safe_temperature"] and (values["crop"] or values["load_model"] == "dryer"):
        yield (
            f"The drying air, at {dryer.drying_temperature.item():g} °C, is above the crop's safe "
            f"{values['safe_temperature']:g} °C."
        )
    if (values["collector_flow"] or 0) > layout.flow * (1 + 1e-9):
        yield f"`collector_flow` is more than the dryer's own air flow, so {layout.flow:.3g} kg/s is used."
    if values["load_model"] == "dryer" and all(values[name] is None for name in KNOWN_LOADS):
        yield from example_volume(SCHEMA, values)
        if values["load_multiple"] is None:
            yield (
                f"The load is that of an ideal dryer, {dryer.load.sum() / dryer.water.sum():.1f} MJ for each kg of "
                "water. Real grain dryers take about 1.5 times as much: give `load_multiple`, or `annual_fuel` if you "
                "know it."
            )
    if values["load_model"] == "process_air" and values["monthly_load"] is None and 0 in (values["wet_mass"] or ()):
        yield f"The air is heated only in the months that have `wet_mass`: {months_where(dryer.load > 0)}."
    if not dryer.fan_hours.any():
        yield "The working hours have no daylight, so the sun can supply nothing."


def _of_collector(dryer: Dryer, layout: Layout, hottest_air: float | None) -> Iterator[str]:
    collector = dryer.collector
    if isinstance(collector, RatedCollector) and collector.gain_at_any_flow > 1:
        yield (
            f"The data sheet implies an efficiency of {collector.gain_at_any_flow:.0%} at a high flow, so it was "
            f"probably tested at more than `rated_flow`. The efficiency is held to "
            f"{max(BEST_EFFICIENCY, collector.gain):.0%}."
        )
    suction = layout.flow / layout.area
    if isinstance(collector, TranspiredPlate) and suction < LEAST_SUCTION * (1 - 1e-6):
        yield Caution(
            f"The plate draws {suction:.3g} kg/s on each m². Below {LEAST_SUCTION:g} the suction is uneven, and wind "
            "takes more heat than is counted here. Draw more air through it, or lower `collector_area`.",
            "In doubt: the transpired plate draws too little air for its model to hold.",
        )
    if not isinstance(collector, RatedCollector):
        outside = dryer.ambient(_WARMEST_HOUR).max()
        yield from overheating(dryer.values, collector, outside, hottest_air)


def _of_search(designer: Designer, layout: Layout) -> Iterator[str]:
    if designer.dryer.values["collector_area"] is None and designer.least_flow(layout.area) > 0:
        larger = designer.layout(layout.area + designer.module_area)
        if designer.starved(larger) > 0:
            yield Remark(
                f"The search stops at this area. A larger plate would draw under {LEAST_SUCTION:g} kg/s on each m², "
                "where its model does not hold."
            )


def notes_on(designer: Designer, layout: Layout, figures: Values, monthly: Values) -> list[str]:
    dryer, values = designer.dryer, designer.dryer.values
    notes = climate_notes(values)
    if values["solar_fraction"] is None:
        notes += _of_hourly(dryer, layout) if isinstance(dryer, HourlyDryer) else _of_published(dryer, layout, monthly)
        notes += [*_limits_broken(designer, layout), *_of_collector(dryer, layout, figures["hottest_air"])]
        notes += _of_search(designer, layout)
    if len(figures["irr_roots"]) > 1:
        rates = ", ".join(f"{rate:.2%}" for rate in figures["irr_roots"])
        notes.append(f"The cash flow has several IRRs ({rates}). Judge it by the life-cycle savings.")
    return [*notes, *_too_moist(dryer), *doubts_about(dryer, layout, figures)]
