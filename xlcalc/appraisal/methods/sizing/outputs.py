"""The results of the sizing template."""

from xlcalc.appraisal.core.method import COUNT, DECIMAL, EXAMPLE_INPUTS, PERCENT, Output
from xlcalc.appraisal.methods.sizing.inputs import MAX_TRAYS
from xlcalc.appraisal.studies import uncertainty

BREAK_EVEN_OUTPUTS = (
    uncertainty.sensitivity_output("break_even_savings", "Break-even savings", "¤ a year"),
    uncertainty.sensitivity_output("break_even_unit_cost", "Break-even cost of one unit", "¤"),
)
DAY_OUTPUTS = (
    Output("day_load", "Wet mass in one unit", "kg", DECIMAL, live=False),
    Output("day_water", "Water removed by one unit on the design day", "kg", DECIMAL, live=False),
    Output("day_water_share", "Design day: share of the water removed", "", PERCENT, live=False),
    Output("day_drying_rate", "Mean drying rate", "kg an hour", "0.000", live=False),
    Output("day_efficiency", "Drying efficiency on the design day", "", PERCENT, live=False),
    Output("day_irradiation", "Irradiation while loaded", "MJ/m²", DECIMAL, live=False),
    Output("day_peak_outlet", "Hottest air from the collector", "°C", "0.0", live=False),
    Output("day_energy_error", "Energy balance, unexplained", "", "0.000%", live=False),
    Output("day_water_error", "Water balance, unexplained", "", "0.000%", live=False),
)
OUTPUTS = (
    EXAMPLE_INPUTS,
    Output("daily_mass", "Wet mass", "kg a day", "#,##0.0"),
    Output("daily_water", "Water to remove", "kg a day", DECIMAL),
    Output("daily_energy", "Heat to evaporate it", "MJ a day", DECIMAL),
    Output("area", "Collecting area needed", "m²", DECIMAL),
    Output("unit_area", "Collecting area of one unit", "m²", DECIMAL),
    Output("units", "Units", "", COUNT),
    Output("collector_width", "Built as one: collector width", "m", DECIMAL),
    Output("collector_length", "Built as one: collector length", "m", DECIMAL),
    Output("chamber_length", "Built as one: chamber length", "m", DECIMAL),
    Output("tray_count", "Trays in all", "", COUNT),
    Output("bed_depth", "Depth of the layer on a tray", "mm", "#,##0.0"),
    Output("air_flow_needed", "Air flow needed, all units", "kg/s", "0.0000"),
    Output("unit_cost", "Cost of one unit", "¤"),
    Output("investment", "Investment", "¤"),
    Output("tariff_savings", "Savings at the tariff", "¤ a year"),
    Output("counted_savings", "Savings counted", "¤ a year"),
    Output("payback_years", "Payback", "years", DECIMAL, missing="never"),
    Output("net_present_value", "Net present value", "¤"),
    *DAY_OUTPUTS,
    *BREAK_EVEN_OUTPUTS,
    *uncertainty.RISK_OUTPUTS,
)


_TEMPERATURES = tuple(f"{part}_temperature" for part in ("ambient", "plate", "cover", "outlet", "exhaust"))
SIMULATED_COLUMNS = {
    "hour": (
        "hourly",
        ("hour", "irradiance", *_TEMPERATURES, "exhaust_humidity", "air_flow", "drying_rate", "water_removed"),
    ),
    "air": ("hourly", ("hour", *(f"tray_{tray}_temperature" for tray in range(1, MAX_TRAYS + 1)))),
    "tray": ("tray", ("number", "water_removed", "final_moisture", "peak_temperature", "peak_humidity")),
}
