"""The verdict of the cost budget."""

from xlcalc.appraisal.core.findings import FACT, NOTE, WARNING
from xlcalc.appraisal.core.verdict import Case, Topic, Verdict
from xlcalc.appraisal.groups.unfinanced import SOUND, unfinanced_answers
from xlcalc.appraisal.studies.uncertainty import RISK
from xlcalc.inputs.conditions import ALWAYS, exceeds

_UNLIKE = 0.2  # a difference in water removed, per unit of crop, beyond which two systems do different jobs
_JOBS = (
    "The two do different jobs: {solar_system} removes {water_ratio:%} of the water that {fuel_system} does from each "
    "{lot_unit}."
)

# fmt: off
VERDICT = Verdict((
    *unfinanced_answers("annual_saving", "a year, against {fuel_system}", exceeds("running_excess", 0),
                        "it costs more to run than the other system does in all"),
    Topic("jobs", (
        Case(WARNING, exceeds(1 - _UNLIKE, "water_ratio"), _JOBS,
             "In doubt: the solar system removes much less water than the one that it is compared with.",
             ("solar_system", "fuel_system")),
        Case(NOTE, exceeds("water_ratio", 1 + _UNLIKE), _JOBS, inputs=("solar_system", "fuel_system")),
    )),
    Topic("capacity", (
        Case(WARNING, exceeds(1 - 1e-9, "capacity_share"),
             "The units given for {solar_system} dry only {capacity_share:%} of the volume compared.",
             "In doubt: the solar units cannot dry the volume that is compared.", ("system_units",)),
    )),
    Topic("solar", (
        Case(FACT, ALWAYS,
             "On {comparison_volume:0} {lot_unit} a year, {solar_system} costs {solar_cost:money4} per {lot_unit}, "
             "against {conventional_cost:money4} for {fuel_system}."),
    )),
    RISK,
), SOUND)
# fmt: on
