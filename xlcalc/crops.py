"""Crops: their moistures, the hottest air that they bear and their isotherms. The user can add more."""

from collections.abc import Iterator

from xlcalc.inputs.schema import Group, Schema, Values
from xlcalc.inputs.spec import Input, fraction, text
from xlcalc.library import Shelf

_ASSUMED = ". No air limit was found, so {} °C is xlcalc's assumption"
_FRUIT = ". The air limit is that for fruit in general"
_CIRCULAR = "Illinois Extension Circular 1100"
_SORGHUM = "Grain Sorghum Harvesting, Drying, and Storing"
# Modified Henderson constants A, B and C, as transcribed from ASABE D245.
_MAIZE, _WHEAT = (8.6541e-5, 1.8634, 49.810), (2.3007e-5, 2.2857, 55.815)
_MILO, _NONE = (8.532e-6, 2.4757, 113.725), (None, None, None)

# Initial and final moisture, the air limit, the isotherm, and the source. Where a source gives a span, its middle.
# fmt: off
_CROPS = {
    "Maize": (0.25, 0.135, 60.0, *_MAIZE, f"{_CIRCULAR}; Arkansas Corn Production Handbook"),
    "Maize seed": (0.25, 0.135, 43.0, *_MAIZE, f"{_CIRCULAR}; Arkansas Corn Production Handbook"),
    "Paddy": (0.24, 0.14, 43.0, 1.9187e-5, 2.4451, 51.161, "Hall (1980), as cited"),
    "Wheat": (0.24, 0.135, 65.0, *_WHEAT, f"{_CIRCULAR}; Canadian drying guidelines. 24% is the wettest harvest"),
    "Wheat seed": (0.24, 0.135, 60.0, *_WHEAT, f"{_CIRCULAR}; Canadian drying guidelines. 24% is the wettest harvest"),
    "Sorghum": (0.20, 0.12, 60.0, *_MILO, _SORGHUM),
    "Sorghum seed": (0.20, 0.12, 43.0, *_MILO, _SORGHUM),
    "Soybean": (0.16, 0.11, 49.0, 3.05327e-4, 1.2164, 134.136,
                f"{_CIRCULAR}; Canadian drying guidelines. 16% is the driest harvest"),
    "Groundnut": (0.425, 0.10, 40.0, 6.50413e-4, 1.4984, 50.561, "Peanut Science. The isotherm is the kernel's"),
    "Coffee": (0.575, 0.12, 40.0, *_NONE, "Processing and Drying of Coffee: A Review. The limit is for parchment"),
    "Cocoa": (0.575, 0.07, 65.0, *_NONE, "doi 10.1201/b16546-14"),
    "Copra": (0.51, 0.07, 65.0, *_NONE, "Development of a Solar Copra Dryer Incorporated with Evacuated Tubes"),
    "Cassava chips": (0.675, 0.14, 60.0, *_NONE, "Cassava Drying (CIAT, 1979)" + _ASSUMED.format(60)),
    "Chilli": (0.80, 0.10, 55.0, *_NONE,
               "Drying of Malaysian Capsicum annuum L. Dried by Open and Solar Drying" + _ASSUMED.format(55)),
    "Mango": (0.855, 0.13, 60.0, *_NONE,
              f"Design and Testing of a Natural Convection Solar Tunnel Dryer for Mango{_FRUIT}"),
    "Pineapple": (0.87, 0.10, 60.0, *_NONE, f"Solar Dryer with Thermal Storage and Biomass-Backup Heater{_FRUIT}"),
    "Banana": (0.82, 0.18, 60.0, *_NONE,
               f"Design and Performance Evaluation of a New Hybrid Solar Dryer for Banana{_FRUIT}"),
    "Grapes": (0.79, 0.22, 60.0, *_NONE, f"Sun Drying of Seedless and Seeded Grapes{_FRUIT}"),
    "Tomato": (0.945, 0.11, 60.0, *_NONE, "Air-Drying Characteristics of Tomatoes"),
    "Onion": (0.86, 0.07, 55.0, *_NONE, "Development of a Solar-Assisted Dryer and Evaluation of Energy Requirement "
              "for the Drying of Onion. The limit is the coolest air tested"),
    "Ginger": (0.81, 0.10, 60.0, *_NONE,
               "Studies on Thin Layer Drying Characteristics of Ginger in a Mechanical Tray Drier"),
    "Fish": (0.83, 0.165, 45.0, *_NONE,
             "Comparative Study of Solar and Sun Drying of Fish in Ecuador (NRI)" + _ASSUMED.format(45)),
    "Black tea": (0.72, 0.03, 110.0, *_NONE, "doi 10.3390/agriengineering5040122. It is dried at 100 to 121 °C"),
}
# fmt: on
_ISOTHERM = ("henderson_a", "henderson_b", "henderson_c")
_FIELDS = (
    fraction("initial_moisture", "Initial moisture, wet basis", 0.25, above=True, below=True),
    fraction("final_moisture", "Final moisture, wet basis", 0.13, below=True),
    Input("safe_temperature", "Hottest drying air", 60.0, "°C", low=10, high=300),
    Input("henderson_a", "Modified Henderson constant A, for % dry basis", None, above=True, high=1),
    Input("henderson_b", "Its constant B", None, low=0.1, high=10),
    Input("henderson_c", "Its constant C", None, "°C", above=True, high=1000),
    text("source", "Source", None),
)
CROP_CREDIT = (
    "Crop figures are from public transcriptions and abstracts of the works that `xlcalc library show crop NAME` "
    "names. "
    "Many are one trial's, and are a starting point only."
)


def _check(entry: Values) -> Iterator[tuple[str, str]]:
    if entry["final_moisture"] >= entry["initial_moisture"]:
        yield "final_moisture", "it must be below the initial moisture."
    if len({entry[name] is None for name in _ISOTHERM}) > 1:
        yield "henderson_a", "an isotherm needs all three of its constants."


def isotherm_of(entry: Values) -> tuple[float, float, float] | None:
    a, b, c = (entry[name] for name in _ISOTHERM)
    return None if a is None else (a, b, c)


_ENTRIES = {name: dict(zip((each.name for each in _FIELDS), row, strict=True)) for name, row in _CROPS.items()}
CROPS = Shelf("crop", Schema((Group("crop", _FIELDS),), (_check,)), lambda: _ENTRIES)
#: Other names for the built-in crops.
CROP_SYNONYMS = {"corn": "Maize", "rice": "Paddy", "peanut": "Groundnut", "cassava": "Cassava chips", "chili": "Chilli"}
