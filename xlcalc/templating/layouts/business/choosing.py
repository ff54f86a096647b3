"""What the drop-downs bring: the town's climate, each crop's figures and the dryer's. And which figure is in use."""

from collections.abc import Sequence

from xlcalc.appraisal.core.lookups import TOWNS
from xlcalc.appraisal.methods.business.choices import HEATED, LOOKUPS
from xlcalc.arrays import MONTHS
from xlcalc.climate.inputs import DULLEST_YEAR, EDITED, TYPED
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check
from xlcalc.templating.input_sheets import climate_sheet
from xlcalc.templating.layouts.business.pasting import PARAMETERS, draw_paste_area, draw_pasted
from xlcalc.templating.lookup_sheets import Adjustment, draw_in_use, draw_lookup, draw_table
from xlcalc.templating.page import Page

_TITLES = {"site": "Towns", "crop": "Crops", "dryer_type": "Dryers"}
_READ = ("latitude", "longitude", "irradiation", "humidity")  # of the climate, by the formulas
_SOURCE_COLUMN = 4
_YEAR = len(MONTHS)
_NEAR = 1  # degrees


def _whole(name: str) -> str:
    return f"MOD(COUNT({name}),{_YEAR})=0"


def _pasted_is_near(name: str) -> str:
    return f"IF(COUNT(pasted_{name},{name}_in_use)=2,ABS(pasted_{name}-{name}_in_use)<={_NEAR},TRUE)"


_NO_SUNSHINE = "COUNT(sunshine_hours)=0"
# fmt: off
_PASTE_CHECKS = (
    Check("What is pasted on Climate has POWER's twelve months of ALLSKY_SFC_SW_DWN",
          f"OR(NOT(is_pasted),COUNT(pasted_irradiation)={_YEAR})", True),
    Check("What is pasted on Climate is for this latitude and longitude",
          f"AND({_pasted_is_near('latitude')},{_pasted_is_near('longitude')})", True),
)
CLIMATE_CHECKS = (
    *_PASTE_CHECKS,
    Check("The climate has irradiation or sunshine hours, and not both",
          f"OR({_NO_SUNSHINE},COUNT(irradiation_in_use)=0)", True),
    Check("Irradiation, sunshine and humidity are each filled in for all twelve months, or for none",
          f"AND({','.join(map(_whole, ('irradiation_in_use', 'sunshine_hours', 'humidity_in_use')))})", True),
    Check("The irradiation is in MJ/m²/day. If yours is in kWh, multiply it by 3.6",
          f"OR(COUNT(irradiation_in_use)=0,year_clearness>={DULLEST_YEAR})", True),
    Check("No month outshines a clear sky. The unit is MJ/m²/day, and south is negative",
          "SUM(sun_too_bright)=0", True),
    Check("No month has more sunshine than daylight. A southern latitude is negative", "SUM(sun_too_long)=0", True),
    Check("The humidity is a percentage, such as 65 and not 0.65",
          "OR(COUNT(humidity_in_use)=0,MAX(humidity_in_use)>1)", True),
)
# fmt: on


def _pasted_first(name: str) -> Adjustment:
    return lambda town, month: f"IF(pasted_{name}_row>0,INDEX(pasted_{name},{month}),{town})"


def _irradiation(town: str, month: int) -> str:
    return f'IF(pasted_irradiation_row>0,INDEX(pasted_irradiation,{month}),IF({_NO_SUNSHINE},{town},""))'


def _of_the_sun(typed: str, pasted: str) -> Adjustment:
    return lambda town, _: f'IF(sun_is_typed,{typed},IF(is_pasted,"{pasted}",{town}))'


_CLIMATE: dict[str, Adjustment] = {
    **{name: _pasted_first(name) for name in PARAMETERS},
    "irradiation": _irradiation,
    "latitude": lambda town, _: f"IF(row_of_site=0,pasted_latitude,{town})",
    "longitude": lambda town, _: f"IF(row_of_site=0,pasted_longitude,{town})",
    "climate_source": _of_the_sun('"Typed by the user"', "NASA POWER climatology, derived from satellites"),
    "climate_basis": _of_the_sun(f'IF({_NO_SUNSHINE},"of unstated origin","estimated")', "estimated"),
    "climate_origin": _of_the_sun(f'IF(row_of_site=0,"{TYPED}","{EDITED}")', "NASA POWER"),
}


def _beside(page: Page, name: str, words: str) -> None:
    """Say, in the Source column, where an input's figure comes from."""
    page.put(_SOURCE_COLUMN, f'=IFERROR({words},"")', "line note", row=page.canvas[name].top, align="left")


def _say_what_is_in_use(builder: Builder, page: Page) -> None:
    schema, say = builder.method.schema, builder.sentence
    for lookup in (each for each in LOOKUPS if each is not TOWNS):
        source = say(
            f"source_of_{lookup.choice}",
            f"{schema.label_of(lookup.choice)}: what its figures are called",
            f'IF(row_of_{lookup.choice}=0,"the default","from "&{lookup.choice})',
        )
        for name in lookup.fields:
            listed, is_share = f"listed_{name}", schema.inputs[name].kind == "fraction"
            figure = f'FIXED(100*{listed},1)&"%"' if is_share else f"FIXED({listed},1)"
            figure = say(f"shown_{name}", f"{schema.label_of(name)}: listed", f'IF({listed}="","",{figure})')
            own = f'"your own"&IF({figure}="","",", not "&{figure})'
            whose = f'IF({name}="",{figure}&", "&{source},IF({name}={listed},{source},{own}))'
            _beside(page, name, say(f"whose_{name}", "Whose figure it is", f'IF({name}_in_use="","",{whose})'))
    town = 'IF(row_of_site>0,"climate from the list",IF(site="","","not listed: fill in Climate"))'
    listed_or_pasted = f'IF(is_pasted,"the sun is pasted on Climate",{town})'
    _beside(page, "site", f'IF(sun_is_typed,"the sun is typed on Climate",{listed_or_pasted})')
    best = 'FIXED(area,0)&IF(is_exact,", the best",", close to the best")'
    _beside(page, "dryer_area", f'IF(AND(dryer_area="",run_banner=""),{best},"")')
    for name, figure in (("fuel_energy", "fuel_energy_used"), ("emission_factor", "fuel_emission")):
        listed = f'FIXED({figure},1)&IF(fuel_type="","",", from "&fuel_type)'
        _beside(page, name, f'IF(AND({HEATED.formula},fuel_unit<>""),IF({name}="",{listed},"your own"),"")')


def _first_fault(builder: Builder, name: str, checks: Sequence[Check]) -> str:
    formula = '""'
    for check in reversed(checks):
        formula = f'IF(IFERROR({check.holds},FALSE),{formula},"This should hold: {check.label}.")'
    return builder.sentence(name, "The first fault of the climate", formula)


def _draw_climate(builder: Builder) -> None:
    page = climate_sheet(builder)
    subtitle = (
        "The town fills the yellow cells. One that you type wins, and is bold. For any other place, see the foot."
    )
    page.put(1, subtitle, "note", row=2)
    for name in TOWNS.keys:
        area = builder[name]
        listed = f"listed_{name}" if area.size == 1 else f"INDEX(listed_{name},ROW()-ROW(INDEX({name},1))+1)"
        page.highlight(area, f"{area.first.address}<>{listed}", style.TYPED_OVER)
    fault = _first_fault(builder, "climate_fault_found", CLIMATE_CHECKS)
    _first_fault(builder, "pasted_fault", _PASTE_CHECKS)
    ready = "AND(ISNUMBER(latitude_in_use),OR(is_pasted,COUNT(irradiation_in_use,sunshine_hours)>0))"
    state = page.paragraph(f'=IF({ready},{fault},"")', "banner", lines=1.2, name="climate_fault")
    page.highlight(state, 'climate_fault<>""', style.BAD)
    _draw_sun_in_use(page)
    page.print_to_here()
    draw_paste_area(page)


def _draw_sun_in_use(page: Page) -> None:
    page.heading("The sun in use, in MJ/m²/day. The hidden sheet Sun on the slope has the working")
    page.headings(("Month", "On the horizontal", "On the dryer"), (True, False, False))
    for number, month in enumerate(MONTHS, 1):
        page.row += 1
        page.put(1, month, "line", align="left")
        for column, name in ((2, "sun_horizontal"), (3, "slope_total")):
            page.put(column, f"=INDEX({name},{number})", "line", "0.0;;", align="right")
    page.row += 1


def draw_choices(builder: Builder, inputs: Page) -> None:
    """Draw the Climate sheet, and mark on `inputs` what the drop-downs have brought."""
    _draw_climate(builder)
    _say_what_is_in_use(builder, inputs)


def draw_lookups(builder: Builder) -> None:
    page = builder.page("Looked up", (52, *[12] * _YEAR), landscape=True, one_page=False)
    page.top("What the drop-downs bring", "A figure typed on Inputs or Climate wins over the listed one.").hide()
    schema = builder.method.schema
    for lookup in LOOKUPS:
        draw_lookup(builder, page, lookup, _CLIMATE if lookup is TOWNS else None)
        for name in _READ if lookup is TOWNS else lookup.fields:
            draw_in_use(page, schema.inputs[name])
        if lookup is TOWNS:
            typed = "OR(COUNT(sunshine_hours)>0,SUMPRODUCT(--(irradiation_in_use<>listed_irradiation))>0)"
            page.line("The sun is typed", typed, "sun_is_typed", "", "General")
    draw_pasted(page)
    for lookup in (each for each in LOOKUPS if each.choice in _TITLES):
        draw_table(builder, lookup, _TITLES[lookup.choice])
