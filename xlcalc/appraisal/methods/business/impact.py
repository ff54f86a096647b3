"""What a comparison of options needs of a plan: its CO2, its days of work, and its flows line by line."""

import numpy as np

from xlcalc.appraisal.groups.fuel import emission_factor, fuel_energy
from xlcalc.appraisal.methods.business.project import Project
from xlcalc.arrays import FloatArray
from xlcalc.drying.schedule import days_worked
from xlcalc.fuels import ELECTRICITY

_LABOUR = ("labour",)


def fuel_burnt(project: Project) -> float:
    """Return a full year's fuel, in its own unit."""
    return float(np.sum(project.drying.total("backup_water") * project.prices.fuel_per_water))


def co2_emitted(project: Project) -> float:
    """Return a full year's tonnes, or NaN if the fuel's emission is not known."""
    values, burnt = project.values, fuel_burnt(project)
    if not burnt:
        return 0.0
    factor = values["emission_factor"]
    if factor is None:
        if values["fuel_type"] == ELECTRICITY and values["grid_emission_factor"] is None:
            return np.nan
        factor = emission_factor(values["fuel_type"], values["grid_emission_factor"], np.nan)
    return burnt * fuel_energy(values) / 1000 * factor / 1000


def _piece_work(project: Project) -> FloatArray:
    return project.drying.total("taken") * project.values["labour_cost"]


def work_days(project: Project) -> float:
    """Return the days that a full year's wages pay for. With no wage, one person attends in each month of work."""
    values = project.values
    if values["daily_wage"] is None:
        return float(np.sum(days_worked(values["working_days"]) * (project.drying.total("processed") > 0)))
    wages = np.sum(_piece_work(project) + project.own_lines_typed(_LABOUR)) + values["annual_labour"]
    return float(wages / values["daily_wage"])


def lines(project: Project) -> dict[str, FloatArray]:
    """Return the project's cash flow line by line, before finance and tax. Costs are positive."""
    salaries = project.values["annual_labour"] * project.prices.index * (project.year > 0)
    named = {
        "crop": project.by_year(project.trade("raw_cost")),
        "labour": project.by_year(_piece_work(project)) + salaries + project.own_lines(_LABOUR),
        "fuel": project.by_year(project.fuel_cost),
    }
    return {
        "year": project.year,
        "investment": project.outlay - project.returned,
        "sales": project.income,
        **named,
        "other": project.running_costs - sum(named.values()),
        "co2": np.where(project.prices.use > 0, co2_emitted(project) * project.prices.use, 0.0),
    }
