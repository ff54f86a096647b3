"""What the reader of a business plan should be warned of."""

from collections.abc import Iterator

import numpy as np

from xlcalc.appraisal.core.examples import example_volume
from xlcalc.appraisal.core.method import Caution
from xlcalc.appraisal.groups.loan import discount_slip
from xlcalc.appraisal.methods.business.inputs import CROP_PREFIXES, SCHEMA
from xlcalc.appraisal.methods.business.project import Project
from xlcalc.arrays import floats, months_where
from xlcalc.inputs.schema import Values

_PEELED = ("Mango", "Pineapple", "Banana", "Cassava chips", "Onion", "Fish")
_BEST_TRIAL = 0.34  # drying efficiency
_LONGEST_BATCH = 6.0  # days
_HUMID = 80.0  # %
_TOO_GOOD = 1.0  # a rate of return


def _of_crops(values: Values) -> Iterator[str]:
    moistures = ("initial_moisture", "final_moisture")
    if values["crop"] is None and all(values[name] == SCHEMA.defaults[name] for name in moistures):
        yield "No crop is chosen, so the moistures are the example's: 80% and 10%."
    yield from example_volume(SCHEMA, values)
    for prefix in CROP_PREFIXES:
        crop, on_offer = values[f"{prefix}crop"], values[f"{prefix}wet_mass"] is not None
        if on_offer and crop in _PEELED and not values[f"{prefix}peeling_loss"] and values["earns_by"] == "sale":
            yield Caution(f"Warning: {crop.lower()} loses weight in its preparation, but {prefix}peeling_loss is 0.")


def _of_dryer(project: Project, figures: Values, monthly: Values) -> Iterator[str]:
    values, efficiency = project.values, figures["efficiency"]
    if efficiency > _BEST_TRIAL:
        source = "the supplier's figure implies" if values["batch_mass"] else "this plan assumes"
        yield Caution(
            f"Warning: {source} a drying efficiency of {efficiency:.0%}, and few trials pass {_BEST_TRIAL:.0%}."
        )
    elif values["batch_mass"] is None:
        yield (
            f"The output rests on a drying efficiency of {efficiency:.0%}, and trials give 9% to 34%. A trial's or a "
            "supplier's batch_mass, batch_days and batch_month would be firmer."
        )
    if slow := months_where(np.nan_to_num(monthly["batch_days"]) > _LONGEST_BATCH):
        yield (
            f"In {slow} a full load takes over {_LONGEST_BATCH:g} days (up to {np.nanmax(monthly['batch_days']):.0f}), "
            "in which it may go mouldy. Load the trays more thinly, or add a backup heater."
        )
    damp = (floats(values["humidity"] or 0.0) > _HUMID) & (monthly["processed"] > 0)
    if values["backup_heater"] == "no" and (humid := months_where(damp)):
        yield f"In {humid} the air is over {_HUMID:g}% humid, so the sun alone may not reach the final moisture."
    if values["unit_area"] and abs((units := figures["area"] / values["unit_area"]) - round(units)) > 1e-6:
        yield f"dryer_area is {units:.2f} units, which is not a whole number."
    if values["backup_heater"] == "yes":
        if not values["heater_cost"]:
            yield "The backup heater has no cost of its own. Give heater_cost, unless the bill has it."
        if (share := monthly["backup_water"].sum() / max(monthly["water"].sum(), 1e-9)) > 0.5:
            yield f"The heater removes {share:.0%} of the water, so this is more a fuel dryer than a solar one."


def _of_money(project: Project, figures: Values) -> Iterator[str]:
    values = project.values
    if figures["break_even_mass"] is None and figures["processed_mass"]:
        yield Caution("Warning: each kg earns less than it costs to buy and handle, so no volume breaks even.")
    if (figures["project_irr"] or 0) > _TOO_GOOD:
        yield (
            f"A return of {figures['project_irr']:.0%} a year is rare. Check the prices, the labour and the overheads, "
            "and that there is a buyer for all of the output."
        )
    if any(values["item_name"]) and values["area_cost"]:
        yield "The bill is counted on top of area_cost. Set that to 0 if the bill has the whole dryer."
    if figures["loan_amount"] and values["loan_years"] > values["years"]:
        yield f"The loan outlasts the plan, so what is left of it is repaid in year {values['years']}."
    if not values["income_tax"]:
        yield "No income tax is counted. A lender will ask why."
    yield from discount_slip(values)


def notes_on(project: Project, figures: Values, monthly: Values) -> list[str]:
    return [*_of_crops(project.values), *_of_dryer(project, figures, monthly), *_of_money(project, figures)]
