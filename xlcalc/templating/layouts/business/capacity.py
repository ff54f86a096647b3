"""The Capacity and Crop by crop sheets: from the sun and the crop on offer to a full year's trade."""

from collections.abc import Callable
from typing import Any

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, HEATED, OPEN_SUN, SOLAR, crop_place
from xlcalc.arrays import MONTH_DAYS, MONTHS
from xlcalc.fuels import ELECTRICITY
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._fuel import emission_formula, heat_formula
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

#: The name of each crop's table, by the prefix of its inputs.
CROP_TABLES = {prefix: f"{crop_place(prefix)}_months" for prefix in CROP_PREFIXES}
_TABLES = tuple(CROP_TABLES.values())
_SUN, _DECLINED = '"sun"', '"declined"'
_NEARLY, _FLAG = "0.999999999", '"yes";;"no"'


def _all_crops(key: str) -> str:
    return "+".join(f"N([{table}.{key}])" for table in _TABLES)


def _any_crop(limit: str) -> str:
    return "OR({})".format(",".join(f"[{table}.limit]={limit}" for table in _TABLES))


def _used_before(prefix: str, of_a_kg: str) -> str:
    """Return what the crops before one take, where `of_a_kg` turns a crop's kg into that."""
    before = CROP_PREFIXES[: CROP_PREFIXES.index(prefix)]
    masses = {each: "([{0}_offer.by_sun]+[{0}_offer.by_heater])".format(crop_place(each)) for each in before}
    return "".join(f"-{mass}{of_a_kg.format(each)}" for each, mass in masses.items())


def _crop_table(prefix: str) -> Table:
    share, holding, offer = f"{prefix}water_share", f"{prefix}holding", f"{crop_place(prefix)}_offer"
    taken_up = f"IF(crops_used>{CROP_PREFIXES.index(prefix)},1,0)"
    limit = (
        f'IF([ready]=0,"no crop",IF([accepted]=0,"declined",IF([processed]>=[ready]*{_NEARLY},"crop",'
        f'IF(AND([lit]=0,[sun_limit]<[tray_limit]*{_NEARLY}),"sun",room_name))))'
    )
    by_the_sun = f'IF([calendar.evaporation]=0,"",MAX(batch_at_least,{holding}*{share}/[calendar.evaporation]))'
    sun_left = f"MAX([month.sun_water]{_used_before(prefix, '*{}water_share')},0)"
    # fmt: off
    return Table(CROP_TABLES[prefix], len(MONTHS), (
        Column("month", "Month", "", "General", f'IF(COUNT({prefix}wet_mass)=0,"",[month.name])'),
        Column("offered", "Fresh crop on offer", "kg", DASHED,
               f"N(INDEX({prefix}wet_mass,[calendar.number]))*supply_factor", total="sum"),
        Column("ready", "The same, peeled", "kg", DASHED, f"[offered]*(1-{prefix}peeling_loss)", total="sum"),
        Column("sun_limit", "It can dry with no fuel", "kg", DASHED,
               f"IF({OPEN_SUN.formula},[tray_limit],{sun_left}/{share})"),
        Column("tray_limit", "It has room for", "kg", DASHED,
               f"MAX(area*[month.days]/batch_at_least{_used_before(prefix, '/{}holding')},0)*{holding}"),
        Column("accepted", "Worth taking", "", _FLAG, f"[{offer}.accepted]*{taken_up}"),
        Column("lit", "Worth its fuel", "", _FLAG, f"[{offer}.lit]*[accepted]*heater_used"),
        Column("processed", "Into the dryer", "kg", DASHED,
               f"[{offer}.by_sun]*[accepted]+[{offer}.by_heater]*[lit]", total="sum", bold=True),
        Column("limit", "Limited by", "", "General", limit),
        Column("batch_days", "A full load takes", "days", "0.0",
               f'IF([ready]*[accepted]=0,"",IF(OR([lit]=1,is_solar=0),batch_at_least,{by_the_sun}))'),
        Column("room", "Room used", "m² × batches", DASHED, f"[processed]/{holding}"),
        Column("taken", "Fresh crop taken", "kg", DASHED, f"[processed]*{prefix}fresh_share", total="sum"),
        Column("water", "Water removed", "kg", DASHED, f"[processed]*{share}", total="sum"),
        Column("backup_water", "Of it, by fuel", "kg", DASHED, f"[{offer}.by_heater]*[lit]*{share}", total="sum"),
        Column("dried", "Out of the dryer", "kg", DASHED, "[processed]-[water]", total="sum"),
        Column("priced_mass", "Mass that earns", "kg {priced}", DASHED, f"[processed]*{prefix}priced_share",
               total="sum"),
        Column("sales", "Income", "¤", DASHED, f"[processed]*[{offer}.sales]", total="sum"),
        Column("raw_cost", "Fresh crop", "¤", DASHED, f"[processed]*[{offer}.raw_cost]", total="sum"),
        Column("handling_cost", "Labour, packaging, other", "¤", DASHED, f"[processed]*{prefix}unit_handling",
               total="sum"),
    ), guard="[month]")
    # fmt: on


def season_opens(table: str) -> Column:
    """Return the column that marks where a table's `season` follows a month of none."""
    before = f"INDEX({table}_season,MOD([calendar.number]-2,{len(MONTHS)})+1)"
    return Column("opens", "A season opens", "", "0;;", f"IF(AND([season]>0,{before}=0),1,0)")


def opening_month(table: str) -> str:
    return f'IF(start_month="",IFERROR(MATCH(1,{table}_opens,0),1),MATCH(start_month,month_name,0))'


_DAYS_OF_ALL = ",".join(f"N([{table}.batch_days])" for table in _TABLES)
# fmt: off
CALENDAR = Table("calendar", len(MONTHS), (
    Column("number", "Month", "", "0", values=tuple(range(1, len(MONTHS) + 1))),
    Column("days", "Days", "", "0", values=tuple(MONTH_DAYS.tolist())),
    Column("evaporation", "The sun evaporates", "kg/m² a day", DECIMAL,
           "[month.tilted_irradiation]*sunshine_factor*N(efficiency)/latent_heat"),
    Column("season", "Crops taken", "", "0;;",
           "+".join(f"IF(N([{table}.offered])>0,[{table}.accepted],0)" for table in _TABLES)),
    season_opens("calendar"),
    Column("limit", "Limited by the sun or the room", "", "General",
           f'IF({_any_crop(_SUN)},"sun",IF({_any_crop("room_name")},room_name,""))'),
))
MONTHLY = Table("month", len(MONTHS), (
    Column("name", "Month", number_format="General", values=MONTHS),
    Column("days", "Working days", "", "0",
           "IF(COUNT(working_days)=0,[calendar.days],MIN(N(INDEX(working_days,[calendar.number])),[calendar.days]))",
           total="sum"),
    Column("tilted_irradiation", "Sun on the dryer", "MJ/m²/day", "0.0", "[slope.total]"),
    Column("sun_water", "Water the sun can remove", "kg", DASHED, "area*[calendar.evaporation]*[days]", total="sum"),
    Column("offered", "Fresh crop on offer", "kg", DASHED, _all_crops("offered"), total="sum"),
    Column("turned_away", "Turned away", "kg", DASHED, "MAX([offered]-[taken],0)", total="sum"),
    Column("taken", "Fresh crop taken", "kg", DASHED, _all_crops("taken"), total="sum"),
    Column("processed", "Into the dryer", "kg", DASHED, _all_crops("processed"), total="sum", bold=True),
    Column("dried", "Out of the dryer", "kg", DASHED, _all_crops("dried"), total="sum", bold=True),
    Column("limit", "Limited by", "", "General",
           f'IF([calendar.limit]<>"",[calendar.limit],IF({_any_crop(_DECLINED)},"declined",'
           'IF([offered]>0,"crop","no crop")))'),
    Column("batch_days", "A full load takes", "days", "0.0", f'IF(MAX({_DAYS_OF_ALL})=0,"",MAX({_DAYS_OF_ALL}))'),
    Column("backup_water", "Water that fuel removes", "kg", DASHED, _all_crops("backup_water"), total="sum"),
    Column("sales", "Income", "¤", DASHED, _all_crops("sales"), total="sum"),
    Column("variable_cost", "Costs by the kg", "¤", DASHED,
           f"{_all_crops('raw_cost')}+{_all_crops('handling_cost')}+[backup_water]*water_cost", total="sum"),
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
    page.line("The sun is what dries", f"IF({SOLAR.formula},1,0)", "is_solar", "", _FLAG)
    page.line("There is a heater", f"IF({HEATED.formula},1,0)", "has_heater", "", _FLAG)
    page.line("The crop lies on", f'IF({OPEN_SUN.formula},"floor","trays")', "room_name", "", "@")
    page.line("Which kg earns", 'IF(earns_by="sale","sold",IF(earns_by="fee","brought","dried"))', "priced_kg", "", "@")
    several = 'priced_kg&IF(COUNT(second_wet_mass,third_wet_mass)>0,", all crops","")'
    page.line("Which kg is costed", several, "costed_kg", "", "@")
    for prefix in CROP_PREFIXES:
        crop = crop_place(prefix).capitalize()
        wet, dry = f"{prefix}initial_moisture_in_use", f"{prefix}final_moisture_in_use"
        share = f"MAX((N({wet})-N({dry}))/(1-N({dry})),0.000000001)"
        page.line(f"{crop} crop: water removed", share, f"{prefix}water_share", "kg per kg", "0.000")
        holding = f"tray_ratio_in_use*{prefix}tray_load_in_use"
        of_trial = f'IF(batch_mass="",{holding},batch_mass/IF(unit_area="",dryer_area,unit_area))'
        page.line(f"{crop} crop: a full load", holding if prefix else of_trial, f"{prefix}holding", "kg/m²", DECIMAL)
        gain = f"N({prefix}crop_price)*(spoilage_avoided+price_premium)"
        price = f'IF(earns_by="sale",N({prefix}product_price),IF(earns_by="fee",N({prefix}drying_fee),{gain}))'
        page.line(
            f"{crop} crop: income", f"is_priced*{price}", f"{prefix}price_used", "{sales} per kg {priced}", "#,##0.000"
        )
    light = "INDEX(month_tilted_irradiation,MATCH(batch_month,month_name,0))"
    of_trial = f"holding*water_share*latent_heat/{light}/batch_days"
    page.result("efficiency", f'IF(is_solar=0,"none",IF(batch_mass="",drying_efficiency_in_use,{of_trial}))')
    shortest = 'IF(batch_mass="",shortest_batch_in_use,IF(is_solar=0,batch_days,MIN(shortest_batch_in_use,batch_days)))'
    page.line("Shortest batch", shortest, "batch_at_least", "days", DECIMAL)
    heat = heat_formula("fuel_energy", "fuel_type", "fuel_unit")
    page.line("Heat in the fuel", heat, "fuel_energy_used", "MJ per {fuel}", DECIMAL)
    fuel = "IF(has_heater=1,heat_per_water/furnace_efficiency/fuel_energy_used,0)"
    page.line("Fuel for a kg of water", fuel, "fuel_per_water", "{fuel}", "0.0000")
    unknown = f'OR(fuel_type="",AND(fuel_type="{ELECTRICITY}",grid_emission_factor=""))'
    listed = f'IF({unknown},"not known",{emission_formula("fuel_type", "0")})'
    page.line("The CO2 of such a fuel", listed, "listed_emission", "kg per GJ", DECIMAL)
    emission = 'IF(emission_factor="",listed_emission,emission_factor)'
    page.line("The fuel's CO2", emission, "fuel_emission", "kg per GJ", DECIMAL)
    page.row += 1
    page.table(CALENDAR)


def draw_capacity(builder: Builder, by_size: Callable[[Builder], Any]) -> None:
    page = builder.page("Capacity", (9, *[11.5] * 13), landscape=True)
    limits = 'IF(is_solar=1,"the least of the crop, the sun and the trays","the lesser of the crop and the "&room_name)'
    subtitle = f'="A full year, at the prices typed. Each month dries "&{limits}&", unless that would lose money."'
    page.top("What can be dried", subtitle, "run_banner")
    header = page.row
    page.table(MONTHLY, freeze=True)
    left, right = builder["month_tilted_irradiation"].left, builder["month_sun_water"].left
    page.highlight(Area(page.name, header, left, page.row - 1, right), "is_solar=0", style.UNSEEN)
    page.row += 1
    page.chart(capacity_chart(builder), 1, 7, 19, advance=False)
    page.chart(by_size(builder), 8, 14, 19)


def draw_crops(builder: Builder) -> None:
    page = builder.page("Crop by crop", (9, *[11.5] * 18), landscape=True)
    page.top("Crop by crop", "Each crop gets what those above it leave.").hide()
    for prefix in CROP_PREFIXES:
        title = f'"{crop_place(prefix).capitalize()} crop"'
        page.heading(f'={title}&IF(COUNT({prefix}wet_mass)=0,": none",IF({prefix}crop="","",": "&{prefix}crop))')
        page.table(_crop_table(prefix))
