"""Covers, plates and insulation: typical handbook values, and the user's own."""

from xlcalc.inputs.schema import Group, Schema
from xlcalc.inputs.spec import Input, fraction, text
from xlcalc.library import Shelf

_SOLAR = "Duffie and Beckman, Solar Engineering of Thermal Processes"
_TYPICAL = "Typical values, not checked against the printed table in"
_GLASS = f"{_TYPICAL} {_SOLAR}, chapter 5"
_PLASTIC = f"{_GLASS}. Extinction and emittance are xlcalc's assumptions"
_SURFACE = f"{_TYPICAL} {_SOLAR}, chapter 4"
_PAINT = "xlcalc's assumption, typical of matt black finishes"
_FILM = "xlcalc's assumption, typical of stabilised polyethylene. Thermal film has an additive that holds in heat"
_BUILDING = f"{_TYPICAL} the ASHRAE Handbook of Fundamentals"

#: The built-in ones are round figures for each class of material, from no table. A product's own may differ.
_SERVICE_TEMPERATURE = Input("max_temperature", "Highest service temperature", None, "°C", low=30, high=2000)


def _shelf(kind: str, inputs: tuple[Input, ...], rows: dict[str, tuple[float | str | None, ...]]) -> Shelf:
    inputs = (*inputs, _SERVICE_TEMPERATURE, text("source", "Source", None))
    entries = {name: dict(zip((each.name for each in inputs), row, strict=True)) for name, row in rows.items()}
    for entry in entries.values():
        entry["source"] = f"{entry['source']}. The service temperature is xlcalc's assumption"
    return Shelf(kind, Schema((Group(kind, inputs),)), lambda: entries)


_EMITTANCE = fraction("emittance", "Long-wave emittance", 0.9, low=0.01)
_HEAT_CAPACITY = Input("heat_capacity", "Heat capacity", 2.0, "MJ/m³K", low=0.01, high=6, optional=True)

COVERS = _shelf(
    "cover",
    (
        Input("refractive_index", "Refractive index", 1.5, low=1.05, high=2.5),
        Input("extinction", "Extinction coefficient", 16.0, "1/m", high=5000),
        _EMITTANCE,
        _HEAT_CAPACITY,
        fraction("infrared_transmittance", "Long-wave transmittance", None, below=True),
        Input("thickness", "Usual thickness, if not that of glass", None, "mm", low=0.02, high=50),
    ),
    {
        "Glass": (1.526, 16.0, 0.88, 2.1, None, None, 200.0, _GLASS),
        "Low-iron glass": (1.526, 4.0, 0.88, 2.1, None, None, 200.0, _GLASS),
        "Green-edged glass": (1.526, 32.0, 0.88, 2.1, None, None, 200.0, _GLASS),
        "Acrylic": (1.49, 10.0, 0.90, 1.7, None, None, 80.0, _PLASTIC),
        "Polycarbonate": (1.60, 20.0, 0.90, 1.4, None, None, 120.0, _PLASTIC),
        "Greenhouse film": (1.51, 250.0, 0.20, 2.1, 0.70, 0.18, 80.0, _FILM),
        "Thermal greenhouse film": (1.51, 350.0, 0.60, 2.1, 0.30, 0.18, 80.0, _FILM),
    },
)

PLATES = _shelf(
    "plate",
    (fraction("absorptance", "Solar absorptance", 0.9, low=0.05), _EMITTANCE, _HEAT_CAPACITY),
    {
        "Copper black on copper": (0.89, 0.17, 3.4, 250.0, _SURFACE),
        "Black chrome on steel": (0.95, 0.09, 3.6, 300.0, _SURFACE),
        "Nickel black on galvanised steel": (0.81, 0.17, 3.6, 250.0, _SURFACE),
        "Black paint on steel": (0.96, 0.88, 3.6, 180.0, _PAINT),
        "Black paint on aluminium": (0.96, 0.88, 2.4, 180.0, _PAINT),
        "Black anodised aluminium": (0.88, 0.88, 2.4, 300.0, _PAINT),
        "Weathered galvanised steel": (0.80, 0.28, 3.6, 200.0, _SURFACE),
    },
)

INSULATION = _shelf(
    "insulation",
    (Input("conductivity", "Thermal conductivity", 0.04, "W/m K", low=0.003, high=2),),
    {
        "Mineral fibre blanket": (0.040, 230.0, _BUILDING),
        "Glass fibre board": (0.036, 230.0, _BUILDING),
        "Expanded polystyrene": (0.037, 75.0, _BUILDING),
        "Polyurethane foam": (0.025, 110.0, _BUILDING),
        "Sawdust or shavings": (0.065, 90.0, _BUILDING),
        "Plywood": (0.12, 90.0, _BUILDING),
    },
)

MATERIALS = {shelf.kind: shelf for shelf in (COVERS, PLATES, INSULATION)}
