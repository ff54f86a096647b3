"""The Capacity and Crop by crop sheets: from the sun and the crop on offer to a full year's trade."""

from collections.abc import Sequence
from typing import Any

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.inputs import CROP_PREFIXES
from xlcalc.arrays import MONTH_DAYS, MONTHS
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._fuel import heat_formula
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table

#: The name of each crop's table, by the prefix of its inputs.
CROP_TABLES = {prefix: f"{prefix or 'main_'}months" for prefix in CROP_PREFIXES}
_TABLES = tuple(CROP_TABLES.values())
_NEARLY = "0.999999999"


def _all_crops(key: str, tables: Sequence[str] = _TABLES) -> str:
    return "+".join(f"N([{table}.{key}])" for table in tables) or "0"


def _any_crop(limit: str) -> str:
    return "OR({})".format(",".join(f'[{table}.limit]="{limit}"' for table in _TABLES))


def _crop_table(prefix: str) -> Table:
    before = _TABLES[: CROP_PREFIXES.index(prefix)]
    share, holding, sells = f"{prefix}water_share", f"{prefix}holding", 'earns_by="sale"'
    limit = (
        f'IF([ready]=0,"no crop",IF([processed]>=[ready]*{_NEARLY},"crop",'
        f'IF(AND(backup_heater="no",[sun_limit]<[tray_limit]*{_NEARLY}),"sun","trays")))'
    )
    by_the_sun = f'IF([calendar.evaporation]=0,"",MAX(batch_at_least,{holding}*{share}/[calendar.evaporation]))'
    priced = f'IF({sells},[dried]*(1-{prefix}reject_loss),IF(earns_by="fee",[taken],[dried]))'
    handling = f"[taken]*(labour_cost+other_cost)+IF({sells},[priced_mass]*packaging_cost,0)"
    # fmt: off
    return Table(CROP_TABLES[prefix], len(MONTHS), (
        Column("month", "Month", "", "General", f'IF(COUNT({prefix}wet_mass)=0,"",[month.name])'),
        Column("offered", "Fresh crop on offer", "kg", DASHED,
               f"N(INDEX({prefix}wet_mass,[calendar.number]))*supply_factor", total="sum"),
        Column("ready", "The same, peeled", "kg", DASHED, f"[offered]*(1-{prefix}peeling_loss)", total="sum"),
        Column("sun_limit", "The sun can dry", "kg", DASHED,
               f"MAX([month.sun_water]-({_all_crops('water', before)}),0)/{share}"),
        Column("tray_limit", "The trays can take", "kg", DASHED,
               f"MAX(area*[month.days]/batch_at_least-({_all_crops('room', before)}),0)*{holding}"),
        Column("processed", "Into the dryer", "kg", DASHED,
               'MIN([ready],[tray_limit],IF(backup_heater="yes",[tray_limit],[sun_limit]))', total="sum", bold=True),
        Column("limit", "Limited by", "", "General", limit),
        Column("batch_days", "A full load takes", "days", "0.0",
               f'IF([ready]=0,"",IF(backup_heater="yes",batch_at_least,{by_the_sun}))'),
        Column("room", "Room used", "m² × batches", DASHED, f"[processed]/{holding}"),
        Column("taken", "Fresh crop taken", "kg", DASHED, f"[processed]/(1-{prefix}peeling_loss)", total="sum"),
        Column("water", "Water removed", "kg", DASHED, f"[processed]*{share}", total="sum"),
        Column("dried", "Out of the dryer", "kg", DASHED, "[processed]-[water]", total="sum"),
        Column("priced_mass", "Mass that earns", "kg {priced}", DASHED, priced, total="sum"),
        Column("sales", "Income", "¤", DASHED, f"[priced_mass]*{prefix}price_used", total="sum"),
        Column("raw_cost", "Fresh crop", "¤", DASHED, f"IF({sells},[taken]*N({prefix}raw_price),0)", total="sum"),
        Column("handling_cost", "Labour, packaging, other", "¤", DASHED, handling, total="sum"),
    ), guard="[month]")
    # fmt: on


_DAYS_OF_ALL = ",".join(f"N([{table}.batch_days])" for table in _TABLES)
# fmt: off
CALENDAR = Table("calendar", len(MONTHS), (
    Column("number", "Month", "", "0", values=tuple(range(1, len(MONTHS) + 1))),
    Column("days", "Days", "", "0", values=tuple(MONTH_DAYS.tolist())),
    Column("evaporation", "The sun evaporates", "kg/m² a day", DECIMAL,
           "[month.tilted_irradiation]*sunshine_factor*efficiency/latent_heat"),
    Column("opens", "A season opens", "", "0;;",
           f"IF(AND([month.offered]>0,INDEX(month_offered,MOD([number]-2,{len(MONTHS)})+1)=0),1,0)"),
))
MONTHLY = Table("month", len(MONTHS), (
    Column("name", "Month", number_format="General", values=MONTHS),
    Column("days", "Working days", "", "0",
           "IF(COUNT(working_days)=0,[calendar.days],MIN(N(INDEX(working_days,[calendar.number])),[calendar.days]))",
           total="sum"),
    Column("tilted_irradiation", "Sun on the dryer", "MJ/m²/day", "0.0"),
    Column("sun_water", "Water the sun can remove", "kg", DASHED, "area*[calendar.evaporation]*[days]", total="sum"),
    Column("offered", "Fresh crop on offer", "kg", DASHED, _all_crops("offered"), total="sum"),
    Column("turned_away", "Turned away", "kg", DASHED, "MAX([offered]-[taken],0)", total="sum"),
    Column("taken", "Fresh crop taken", "kg", DASHED, _all_crops("taken"), total="sum"),
    Column("processed", "Into the dryer", "kg", DASHED, _all_crops("processed"), total="sum", bold=True),
    Column("dried", "Out of the dryer", "kg", DASHED, _all_crops("dried"), total="sum", bold=True),
    Column("limit", "Limited by", "", "General",
           f'IF({_any_crop("sun")},"sun",IF({_any_crop("trays")},"trays",IF([offered]>0,"crop","no crop")))'),
    Column("batch_days", "A full load takes", "days", "0.0", f'IF(MAX({_DAYS_OF_ALL})=0,"",MAX({_DAYS_OF_ALL}))'),
    Column("backup_water", "Water the heater removes", "kg", DASHED,
           'IF(backup_heater="yes",MAX([processed]-[dried]-[sun_water],0),0)', total="sum"),
    Column("sales", "Income", "¤", DASHED, _all_crops("sales"), total="sum"),
    Column("variable_cost", "Costs by the kg", "¤", DASHED,
           f"{_all_crops('raw_cost')}+{_all_crops('handling_cost')}+[backup_water]*fuel_per_water*N(fuel_price)",
           total="sum"),
), source="monthly")
# fmt: on


def crop_total(key: str) -> str:
    return "SUM({})".format(",".join(f"{table}_{key}" for table in _TABLES))


def capacity_chart(builder: Builder) -> Any:
    series = ("Taken", builder["month_taken"]), ("Turned away", builder["month_turned_away"])
    return charts.bars("Fresh crop on offer", ("Month", "General"), ("kg", "#,##0"), builder["month_name"], series,
                       stacked=True, colours=(style.AMBER, "C9CFD6"))  # fmt: skip


def draw_rating(page: Page) -> None:
    """Draw the figures for each m² and each kg, that the monthly tables multiply."""
    page.heading("The dryer and its crops")
    page.line("Which kg earns", 'IF(earns_by="sale","sold",IF(earns_by="fee","brought","dried"))', "priced_kg", "", "@")
    for prefix in CROP_PREFIXES:
        crop, wet, dry = (prefix[:-1] or "main").capitalize(), f"{prefix}initial_moisture", f"{prefix}final_moisture"
        share = f"MAX((N({wet})-N({dry}))/(1-N({dry})),0.000000001)"
        page.line(f"{crop} crop: water removed", share, f"{prefix}water_share", "kg per kg", "0.000")
        holding = f"tray_ratio*{prefix}tray_load"
        of_trial = f'IF(batch_mass="",{holding},batch_mass/IF(unit_area="",dryer_area,unit_area))'
        page.line(f"{crop} crop: a full load", holding if prefix else of_trial, f"{prefix}holding", "kg/m²", DECIMAL)
        gain = f"N({prefix}crop_price)*(spoilage_avoided+price_premium)"
        price = f'IF(earns_by="sale",N({prefix}product_price),IF(earns_by="fee",N({prefix}drying_fee),{gain}))'
        page.line(f"{crop} crop: income", price, f"{prefix}price_used", "¤ per kg {priced}", "#,##0.000")
    light = "INDEX(month_tilted_irradiation,MATCH(batch_month,month_name,0))"
    page.result("efficiency", f'IF(batch_mass="",drying_efficiency,holding*water_share*latent_heat/{light}/batch_days)')
    shortest = 'IF(batch_mass="",shortest_batch,MIN(shortest_batch,batch_days))'
    page.line("Shortest batch", shortest, "batch_at_least", "days", DECIMAL)
    heat = heat_formula("fuel_energy", "fuel_type", "fuel_unit")
    page.line("Heat in the backup fuel", heat, "fuel_energy_used", "MJ per {fuel}", DECIMAL)
    fuel = 'IF(backup_heater="yes",heat_per_water/furnace_efficiency/fuel_energy_used,0)'
    page.line("Fuel for a kg of water", fuel, "fuel_per_water", "{fuel}", "0.0000")
    page.row += 1
    page.table(CALENDAR)


def draw_capacity(builder: Builder) -> None:
    page = builder.page("Capacity", (9, *[11.5] * 13), landscape=True)
    subtitle = "A full year, at year 1's prices. Each month dries the least of the crop, the sun and the trays."
    page.top("What the dryer can dry", subtitle, "run_banner").table(MONTHLY, freeze=True)
    page.row += 1
    sizes = ("Each size", builder["size_area"], builder["size_project_npv"])
    by_size = charts.lines(
        "Net present value by size, at the last run",
        ("Area of the dryer (m²)", "#,##0"),
        ("Net present value", "#,##0"),
        [sizes, ("Appraised", builder["area"], builder["project_npv"])],
    )
    page.chart(capacity_chart(builder), 1, 7, 19, advance=False)
    page.chart(by_size, 8, 14, 19)


def draw_crops(builder: Builder) -> None:
    page = builder.page("Crop by crop", (9, *[11.5] * 15), landscape=True)
    page.top("Crop by crop", "Each crop gets the sun and the trays that those above it leave.", "run_banner")
    for prefix in CROP_PREFIXES:
        title = f'"{(prefix[:-1] or "main").capitalize()} crop"'
        page.heading(f'={title}&IF(COUNT({prefix}wet_mass)=0,": none",IF({prefix}crop="","",": "&{prefix}crop))')
        page.table(_crop_table(prefix))
