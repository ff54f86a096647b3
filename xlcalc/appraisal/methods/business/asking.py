"""When a workbook asks for the inputs that its drop-downs fill. It needs no run, so none of them is simulated."""

from dataclasses import replace

from xlcalc.appraisal.core.lookups import PROVENANCE, TOWNS
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, LOOKUPS
from xlcalc.inputs.conditions import Condition
from xlcalc.inputs.schema import Group
from xlcalc.inputs.spec import Input


def in_the_sheet(formula: str) -> Condition:
    """Return a condition that only a workbook's formulas can meet."""
    return Condition(lambda values: False, formula, ())


def _asked_of_a_crop(prefix: str) -> dict[str, str]:
    """The crop is asked for first. One who types a moisture, or a name that is not listed, is asked for the rest."""
    used = f"COUNT({prefix}wet_mass)>0" if prefix else "TRUE"
    known = f"COUNT({prefix}initial_moisture_in_use,{prefix}final_moisture_in_use)"
    other = f'AND({used},OR({known}=1,{prefix}crop<>""),{{}}_in_use="")'
    moistures = (f"{prefix}initial_moisture", f"{prefix}final_moisture")
    return {f"{prefix}crop": f"AND({used},{known}=0)"} | {name: other.format(name) for name in moistures}


#: When each is asked for, if its cell shows nothing.
_ASKED = {
    **{name: "FALSE" for lookup in LOOKUPS if lookup is not TOWNS for name in lookup.fields},
    **{name: when for prefix in CROP_PREFIXES for name, when in _asked_of_a_crop(prefix).items()},
    "latitude": 'AND(site<>"",latitude_in_use="")',
    "irradiation": 'AND(site<>"",NOT(is_pasted),COUNT(irradiation_in_use,sunshine_hours)=0)',
}


def _with_no_run(spec: Input) -> Input:
    needed = in_the_sheet(_ASKED[spec.name]) if spec.name in _ASKED else spec.needed
    return replace(spec, simulated=False, needed=needed, caption=spec.caption or spec.name in PROVENANCE)


def with_no_run(group: Group) -> Group:
    return replace(group, inputs=tuple(map(_with_no_run, group.inputs)))
