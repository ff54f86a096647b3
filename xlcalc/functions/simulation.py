"""Worksheet functions that run the monthly simulation. The engine is loaded on first use."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from xlcalc.arrays import MONTHS, Numeric, frame_rows
from xlcalc.errors import InputError, NoAnswerError
from xlcalc.functions.registry import Mode, worksheet
from xlcalc.inputs.spec import Input, fraction, text, whole
from xlcalc.inputs.text import is_blank, match_key

if TYPE_CHECKING:
    import pandas as pd

    from xlcalc.appraisal.methods.lifecycle.air_side import Designer
    from xlcalc.appraisal.methods.lifecycle.simulation import Layout
    from xlcalc.inputs.schema import Values

_AREA = Input("area", "Collector area, in m².", None, high=1e6)
_LOAD: tuple[Input, Mode] = (
    Input(
        "monthly_load",
        "Heat load in MJ a month: one number, or twelve. Blank: from the design's crop or air flow.",
        None,
        optional=True,
        empty_months_are_zero=True,
    ),
    "series",
)
SITE: tuple[Input, Mode] = text("site", "A town's name, or a range with headings as CLIMATE gives.", None), "whole"
MONTH = whole("month", "1 to 12 for one month. Blank: the year.", None, "", "", 1, 12)
_DESIGN: tuple[Input, Mode] = (
    text("design", "A range of lifecycle input names, each with its value beside it, such as crop and maize.", None),
    "whole",
)
_PUBLISHED_LOAD = 21405.88
_CLIMATE_HEADINGS = {
    "irradiation": "Irradiation (MJ/m²/day)",
    "daily_range": "Daily range (K)",
    "humidity": "Humidity (%)",
    "wind_speed": "Wind at 10 m (m/s)",
    "latitude": "Latitude",
    "elevation": "Elevation (m)",
    "temperature": "Temperature (°C)",
}


def _pairs(design: Any) -> dict[str, Any]:
    """Return a dictionary, or a range of names with values beside or beneath them, as a dictionary."""
    if design is None or isinstance(design, Mapping):
        return dict(design or {})
    grid = np.atleast_2d(np.array(design, dtype=object))
    if grid.shape[0] == 2 and not all(isinstance(name, str) or name is None for name in grid[:, 0]):
        grid = grid.T
    rows = [row for row in grid.tolist() if not all(map(is_blank, row))]
    if grid.shape[1] < 2 or not all(isinstance(row[0], str) for row in rows):
        raise InputError("design: give a range with input names down its first column and their values beside them.")
    if len({row[0] for row in rows}) < len(rows):
        raise InputError("design: an input is named twice.")
    twelve = {row[0]: row[1:] for row in rows if not all(map(is_blank, row[2:]))}
    return {row[0]: row[1] for row in rows if not is_blank(row[1])} | twelve


def _own_climate(site: Any) -> dict[str, Any]:
    from xlcalc.climate.formats.weather import climate_of_cells

    if hasattr(site, "columns"):
        site = [list(site.columns), *frame_rows(site)]
    if not isinstance(site, Mapping):
        if np.ndim(np.array(site, dtype=object)) != 2:
            raise InputError("site: give a town's name, or a climate table with its headings.")
        site = climate_of_cells([list(row) for row in site], "site")
    return dict(site) | {"site": "the range given"}


def inputs_for(template: str, site: Any, design: Any = None, **fixed: Any) -> "Values":
    from xlcalc.appraisal.core.request import resolve
    from xlcalc.appraisal.methods import get_method
    from xlcalc.inputs.schema import Given

    method = get_method(template)
    changes = {name: Given(value, "design") for name, value in _pairs(design).items()}
    for typed in changes:
        if (name := method.schema.resolve(typed)[0]) in (*fixed, "site"):
            raise InputError(f"design: {name} is an argument of the function, and cannot also be in the design.")
    place = {"site": site} if isinstance(site, str) else _own_climate(site)
    return resolve(method, {}, {name: Given(value) for name, value in (place | fixed).items()} | changes, [])


def _designer(monthly_load: Numeric, site: Any, design: Any, **fixed: Any) -> "Designer":
    from xlcalc.appraisal.methods.lifecycle.air_side import Designer
    from xlcalc.appraisal.methods.lifecycle.hourly import dryer_of

    if monthly_load is not None:
        fixed["monthly_load"] = np.ravel(monthly_load)
    elif not {"wetmass", "airflow", "annualfuel", "monthlyload"} & {
        match_key(name.split("[")[0]) for name in _pairs(design)
    }:
        raise InputError("monthly_load: it is empty. Give it, or give wet_mass, air_flow or annual_fuel in the design.")
    dryer = dryer_of(inputs_for("lifecycle", site, design, **fixed))
    dryer.require_load()
    return Designer(dryer)


def _sound_layout(designer: "Designer", area: Numeric) -> "Layout":
    """An appraisal warns of an array beyond its model. A cell has no room for that."""
    layout = designer.layout(area)
    if np.any(designer.starved(layout) > 0):
        raise NoAnswerError(
            f"A transpired plate of that area would draw under {designer.least_flow(1.0):g} kg/s on each m², where its "
            "model does not hold. Give it less area, or more air."
        )
    return layout


@worksheet(
    "SOLARFRACTION",
    _AREA,
    _LOAD,
    SITE,
    MONTH,
    _DESIGN,
    example=(85.46, _PUBLISHED_LOAD, "Ibadan"),
)
def solar_fraction(area: Numeric, monthly_load: Numeric, site: Any, month: Numeric = None, design: Any = None) -> Any:
    """Simulated share of the heat load that a collector array supplies, over the year or in one month.

    With a `crop` or `load_model` of dryer in `design`, it is simulated hour by hour in the best layout. Otherwise it is
    the published monthly method at 0.3 kg/s, an upper bound. What `design` leaves out is as in the lifecycle template.
    """
    designer, built = _designer(monthly_load, site, design), np.greater(area, 0)
    dryer, area = designer.dryer, np.maximum(area, 1e-9)
    if month is None:
        return dryer.fraction(_sound_layout(designer, area)) * built
    area, index = np.broadcast_arrays(area, np.asarray(month, dtype=int) - 1)
    if not dryer.load[index].all():
        raise NoAnswerError("That month has no load, so it has no solar fraction.")
    return (
        np.take_along_axis(dryer.solar(_sound_layout(designer, area)), index[..., None], axis=-1)[..., 0]
        / dryer.load[index]
        * built
    )


@worksheet("OPTIMALAREA", _LOAD, SITE, _DESIGN, example=(_PUBLISHED_LOAD, "Ibadan"))
def optimal_area(monthly_load: Numeric, site: Any, design: Any = None) -> float:
    """Area in m², in whole modules, with the greatest life-cycle savings. An error if no area saves anything.

    Prices and rates that `design` leaves out are those of the lifecycle template.
    """
    from xlcalc.appraisal.methods.lifecycle.sweep import sweep

    swept = sweep(_designer(monthly_load, site, design, collector_area=None))
    if swept.best_savings <= 0:
        raise NoAnswerError(f"No area pays: even the best loses {-swept.best_savings:,.0f}.")
    if swept.still_rising:
        raise NoAnswerError(f"There is no best area: the savings are still rising at {swept.best:,} modules.")
    return float(swept.best_layout.area)


@worksheet(
    "AREAFORFRACTION",
    fraction("target", "Yearly solar fraction wanted, such as 50%.", None, above=True),
    _LOAD,
    SITE,
    _DESIGN,
    example=(0.667, _PUBLISHED_LOAD, "Ibadan"),
)
def area_for_fraction(target: Numeric, monthly_load: Numeric, site: Any, design: Any = None) -> Any:
    """Least area in m² that supplies a given share of the year's load. An error if no area does at this air flow."""
    designer = _designer(monthly_load, site, design)
    areas = [designer.area_for(each) for each in np.ravel(target)]
    if None in areas:
        raise NoAnswerError(
            f"No area reaches that fraction: the most is {designer.most_fraction():.1%}. More air flow may raise it."
        )
    return np.array(areas).reshape(np.shape(target))


@worksheet("CLIMATE", SITE, example=("Ibadan",))
def site_climate(site: Any) -> "pd.DataFrame":
    """A site's twelve months of climate, as a table that the other functions take as their site."""
    import pandas as pd

    from xlcalc.climate.inputs import irradiation_of

    values = inputs_for("lifecycle", site)
    values["irradiation"] = irradiation_of(values)
    columns = {heading: values[name] for name, heading in _CLIMATE_HEADINGS.items()}
    if values["daily_spread"] is not None:
        columns["Spread of the days"] = values["daily_spread"]
    return pd.DataFrame({"Month": MONTHS} | columns)


@worksheet("SOLARSAVINGS", (_AREA, "series"), _LOAD, SITE, _DESIGN, example=(87.04102, _PUBLISHED_LOAD, "Ibadan"))
def solar_savings(area: Numeric, monthly_load: Numeric, site: Any, design: Any = None) -> "pd.DataFrame":
    """The yearly cash flow of a collector array, as a table from year 0. Its last column sums to the life-cycle
    savings.

    Prices and rates that `design` leaves out are those of the lifecycle template.
    """
    import pandas as pd

    from xlcalc.appraisal.methods.lifecycle.economics import Heat, appraise_money

    if np.ndim(area):
        raise InputError("area: give one area.")
    designer = _designer(monthly_load, site, design, collector_area=area)
    yearly = appraise_money(designer.dryer.values, Heat.counted(designer.dryer, _sound_layout(designer, area)))[1]
    shown = (
        "year", "fuel_savings", "other_benefits", "loan_payment", "upkeep", "property_tax", "tax_savings",
        "solar_savings", "salvage", "cash_flow", "present_worth",
    )  # fmt: skip
    return pd.DataFrame({name: yearly[name] for name in shown})
