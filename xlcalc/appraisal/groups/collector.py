"""The inputs that describe a collector's construction, for the methods that simulate one."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from xlcalc.inputs.conditions import Condition, one_of
from xlcalc.inputs.schema import Group, Values
from xlcalc.inputs.spec import Input, choice, whole
from xlcalc.materials import COVERS, INSULATION, PLATES
from xlcalc.solar.collector import BarePlate, GlazedCollector, TranspiredPlate

_size = partial(Input, simulated=True, uncertain=True)

GLAZED, UNGLAZED, TRANSPIRED = COLLECTOR_TYPES = ("glazed", "unglazed", "transpired")
_COVER = (
    choice("cover_material", "Cover", "Glass", COVERS.names, simulated=True),
    whole("covers", "Number of covers", 1, "", "", 1, 3, simulated=True),
    _size("cover_thickness", "Cover thickness", 4.0, "mm", low=0.02, high=50),
    _size("cover_spacing", "Gap from plate to cover", 70.0, "mm", low=5, high=500),
)
_PLATE = (
    choice("plate_material", "Plate", "Copper black on copper", PLATES.names, simulated=True),
    Input("plate_thickness", "Plate thickness", 1.0, "mm", low=0.05, high=100, simulated=True),
)
_CASING = (
    choice("insulation_material", "Insulation", "Mineral fibre blanket", INSULATION.names, simulated=True),
    _size("back_insulation", "Back insulation", 70.0, "mm", low=2, high=500),
    _size("edge_insulation", "Edge insulation", 30.0, "mm", low=2, high=500),
)
_CONSTRUCTION = (
    Input("module_length", "Module length", 1.258, "m", "Along the air flow.", low=0.2, high=100, simulated=True),
    Input("module_width", "Module width", 1.258, "m", low=0.2, high=30, simulated=True),
    *_COVER,
    *_PLATE,
    _size("channel_depth", "Air channel depth", 30.0, "mm", "The air flows beneath the plate.", low=3, high=1000),
    *_CASING,
)
_BARE_PLATE = "Black paint on steel"


def orientation(*, uncertain: bool = True) -> tuple[Input, Input]:
    angle = partial(Input, unit="°", simulated=True, uncertain=uncertain)
    return (
        angle("collector_slope", "Slope", 15.0, help="From the horizontal.", high=90),
        angle("collector_azimuth", "Azimuth", 0.0, help="0 faces the equator; west is positive.", low=-180, high=180),
    )


def construction(*, uncertain: bool = True, **defaults: Any) -> Group:
    """Return the construction inputs, with other defaults where given."""
    inputs = tuple(
        replace(spec, default=defaults.get(spec.name, spec.default), uncertain=spec.uncertain and uncertain)
        for spec in _CONSTRUCTION
    )
    return Group("Collector construction", inputs)


def construction_of_any_type(built: Condition) -> Group:
    """Return the construction inputs with the choice of type. `built` holds unless a data sheet replaces them."""
    glazed, transpired = built & one_of("collector_type", GLAZED), built & one_of("collector_type", TRANSPIRED)
    applies = dict.fromkeys((*_PLATE, *_CASING), built) | dict.fromkeys(_COVER, glazed)
    hole = partial(Input, unit="mm", simulated=True, applies=transpired)
    inputs = (
        choice("collector_type", "Kind of collector", GLAZED, COLLECTOR_TYPES,
               "unglazed: a bare roof over an air channel. transpired: a perforated sheet.", simulated=True,
               applies=built),
        *(replace(spec, applies=applies.get(spec)) for spec in _CONSTRUCTION),
        hole("hole_diameter", "Hole diameter", 1.6, low=0.5, high=5),
        hole("hole_pitch", "Distance between holes", 20.0, help="In triangles.", low=6, high=60),
    )  # fmt: skip
    return Group("Collector construction", inputs)


def type_preset(kind: str, values: Mapping[str, Any]) -> Values:
    """A selective surface does not last in the open, and a transpired plate needs a deep space behind it."""
    plate: Values = {} if kind == GLAZED else {"plate_material": _BARE_PLATE}
    return plate | ({"channel_depth": 150.0} if kind == TRANSPIRED else {})


def cover_preset(name: str, values: Mapping[str, Any]) -> Values:
    thickness = COVERS.find(name)[1]["thickness"]
    return {} if thickness is None else {"cover_thickness": thickness}


def material_properties(values: Values) -> Values:
    """Return the properties of the three chosen materials."""
    cover, plate = COVERS.find(values["cover_material"])[1], PLATES.find(values["plate_material"])[1]
    return {
        "refractive_index": cover["refractive_index"],
        "extinction": cover["extinction"],
        "cover_emittance": cover["emittance"],
        "infrared_transmittance": cover["infrared_transmittance"] or 0.0,
        "absorptance": plate["absorptance"],
        "plate_emittance": plate["emittance"],
        "conductivity": INSULATION.find(values["insulation_material"])[1]["conductivity"],
    }


def _in_metres(values: Values, *names: str) -> dict[str, Any]:
    return {name: values[name] / 1000 for name in names}


def _plate_and_casing(values: Values, properties: Values) -> dict[str, Any]:
    return (
        {"length": values["module_length"], "width": values["module_width"]}
        | {name: properties[name] for name in ("absorptance", "plate_emittance", "conductivity")}
        | _in_metres(values, "plate_thickness", "channel_depth", "back_insulation", "edge_insulation")
    )


def glazed_collector(values: Values) -> GlazedCollector:
    properties = material_properties(values)
    cover = properties | _in_metres(values, "cover_thickness", "cover_spacing")
    return GlazedCollector(covers=values["covers"], **_plate_and_casing(values, properties) | cover)


def built_collector(values: Values) -> BarePlate:
    if values["collector_type"] == GLAZED:
        return glazed_collector(values)
    plate = _plate_and_casing(values, material_properties(values))
    if values["collector_type"] == TRANSPIRED:
        return TranspiredPlate(**plate, **_in_metres(values, "hole_diameter", "hole_pitch"))
    return BarePlate(**plate)
