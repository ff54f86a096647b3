"""The Sun on the slope sheet. It is `solar.radiation` step for step, in formulas."""

from xlcalc.arrays import MONTH_DAYS, MONTHS
from xlcalc.climate.inputs import CLEAREST_MONTH, TWILIGHT
from xlcalc.solar.geometry import MEAN_DAYS, SOLAR_CONSTANT
from xlcalc.solar.radiation import STEPS
from xlcalc.templating.builder import Builder
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area, column_letters

_HALF_DAY = STEPS // 2
_FIRST_MONTH = 3  # the column
_ANGLE, _RATIO, _ENERGY, _DAILY = "0.00", "0.0000", "0.00", "MJ/m²/day"
_SIN, _COS = "SIN(RADIANS([facing]))", "COS(RADIANS([facing]))"
_SHORT_DAYS = "1.391-3.56*[capped]+4.189*[capped]^2-2.137*[capped]^3"
_LONG_DAYS = "1.311-3.022*[capped]+3.427*[capped]^2-1.821*[capped]^3"
_PHASE = "SIN(RADIANS([sun.sunset]-60))"
_TYPED = "INDEX(sunshine_hours,[calendar.number])"
_MONTH = Column("name", "Month", "", "General", values=MONTHS)

# fmt: off
_MEAN_DAY = Table("sun", len(MONTHS), (
    _MONTH,
    Column("days", "Days in the month", "", "0", values=tuple(MONTH_DAYS.tolist())),
    Column("day", "Mean day (Klein)", "of the year", "0", values=tuple(MEAN_DAYS.tolist())),
    Column("declination", "Declination (Cooper)", "°", _ANGLE, "23.45*SIN(2*PI()*(284+[day])/365)"),
    Column("facing", "The same, towards this hemisphere", "°", _ANGLE, "[declination]*hemisphere"),
    Column("steady", "Sine of the sun's height: its steady part", "", _RATIO, f"{_SIN}*SIN(latitude_angle)"),
    Column("swing", "Its part that follows cos(hour angle)", "", _RATIO, f"{_COS}*COS(latitude_angle)"),
    Column("sunset", "Hour angle of sunset", "°", _ANGLE,
           "IF([steady]>=[swing],180,IF(-[steady]>=[swing],0,DEGREES(ACOS(-[steady]/[swing]))))"),
    Column("hours", "Length of the day", "h", _ANGLE, "[sunset]*2/15"),
    Column("above", "Above the atmosphere, H0", _DAILY, _ENERGY,
           "MAX(0.0864/PI()*solar_constant*(1+0.033*COS(2*PI()*[day]/365))"
           "*([swing]*SIN(RADIANS([sunset]))+[steady]*RADIANS([sunset])),0)"),
    Column("estimate", "From sunshine hours (FAO paper 56)", _DAILY, _ENERGY,
           f'IF(ISNUMBER({_TYPED}),(0.25+0.5*MIN({_TYPED}/MAX([hours],0.000000001),1))*[above],"")'),
    Column("horizontal", "On the horizontal, H", _DAILY, _ENERGY,
           'IF([estimate]="",N(INDEX(irradiation_in_use,[calendar.number])),[estimate])', bold=True),
    Column("clearness", "Clearness index, H / H0", "", _RATIO, "IF([above]>0,[horizontal]/[above],0)"),
    Column("capped", "The same, up to 0.8", "", _RATIO, "MIN([clearness],0.8)"),
    Column("correlated", "Diffuse share (Erbs, Klein and Duffie)", "", _RATIO,
           f"MIN(IF([sunset]<=81.4,{_SHORT_DAYS},{_LONG_DAYS}),1)"),
    Column("diffuse", "With light beyond 0.8, or of a noon sun under 3°", "", _RATIO,
           "IF(AND([clearness]>0,[steady]+[swing]>SIN(RADIANS(3))),1-(1-[correlated])*[capped]/[clearness],1)",
           bold=True),
    Column("slope_steady", "Cosine of incidence on the slope: its steady part", "", _RATIO,
           f"{_SIN}*(SIN(latitude_angle)*COS(slope_angle)-COS(latitude_angle)*SIN(slope_angle)*COS(azimuth_angle))"),
    Column("slope_swing", "Its part that follows cos(hour angle)", "", _RATIO,
           f"{_COS}*(COS(latitude_angle)*COS(slope_angle)+SIN(latitude_angle)*SIN(slope_angle)*COS(azimuth_angle))"),
    Column("slope_side", "Its part that follows sin(hour angle)", "", _RATIO,
           f"{_COS}*SIN(slope_angle)*SIN(azimuth_angle)"),
    Column("too_bright", "Brighter than the clearest sky", "", '"yes";;"no"',
           f"IF([horizontal]-{CLEAREST_MONTH}*[above]>{TWILIGHT},1,0)"),
    Column("too_long", "More sunshine than daylight", "", '"yes";;"no"', f"IF(N({_TYPED})>[hours]+1,1,0)"),
), across=True)
# fmt: on


def _steps(page: Page, title: str, formula: str) -> list[str]:
    """Draw a figure for each step from noon to sunset, and return each month's cells."""
    page.heading(title)
    first, rows = page.row, {each.key: page.canvas[f"sun_{each.key}"].top for each in _MEAN_DAY.columns}
    for step in range(_HALF_DAY):
        page.put(1, f"Step {step + 1}, and how far it is from noon to sunset", "line")
        page.put(2, (step + 0.5) / _HALF_DAY, "line", _RATIO)
        for column in range(_FIRST_MONTH, _FIRST_MONTH + len(MONTHS)):
            letter = column_letters(column)
            cells = {key: f"{letter}${row}" for key, row in rows.items()}
            angle, cosine = f"RADIANS({cells['sunset']}*$B{page.row})", f"{letter}{page.row - _HALF_DAY - 2}"
            page.put(column, "=" + formula.format(**cells, angle=angle, cosine=cosine), "text", _RATIO)
        page.row += 1
    block = Area(page.name, first, _FIRST_MONTH, page.row - 1, _FIRST_MONTH)
    return [block._replace(left=at, right=at).address for at in range(_FIRST_MONTH, _FIRST_MONTH + len(MONTHS))]


def _sums(cosines: list[str], incidences: list[str]) -> Table:
    def summed(key: str, label: str, formula: str) -> Column:
        each = (formula.format(cosine=one, incidence=other) for one, other in zip(cosines, incidences, strict=True))
        return Column(key, label, "", _RATIO, values=tuple(f"={one}" for one in each))

    # fmt: off
    return Table("slope", len(MONTHS), (
        _MONTH,
        summed("cosines", "Sum of cos(hour angle), over the day", "2*SUM({cosine})"),
        summed("squares", "Sum of its square", "2*SUMPRODUCT({cosine}*{cosine})"),
        summed("incidences", "Sum of the cosines of incidence", "SUM({incidence})"),
        summed("products", "Sum of those, times cos(hour angle)", "SUMPRODUCT({cosine}*{incidence})"),
        Column("a", "The day's profile (Collares-Pereira and Rabl): a", "", _RATIO, f"0.409+0.5016*{_PHASE}"),
        Column("b", "And b, in a + b cos(hour angle)", "", _RATIO, f"0.6609-0.4767*{_PHASE}"),
        Column("level", "Sum of the sines of the sun's height", "", _RATIO,
               f"{STEPS}*[sun.steady]+[sun.swing]*[cosines]"),
        Column("peaked", "The same, weighted by the profile", "", _RATIO,
               "[a]*[level]+[b]*([sun.steady]*[cosines]+[sun.swing]*[squares])"),
        Column("beam", "Beam on the slope", _DAILY, _ENERGY,
               "IF([sun.sunset]=0,0,[sun.horizontal]*MAX(([a]*[incidences]+[b]*[products])/[peaked]"
               "-[sun.diffuse]*[incidences]/[level],0))"),
        Column("sky", "From the sky", _DAILY, _ENERGY, "IF([sun.sunset]=0,0,[sun.horizontal]*[sun.diffuse]*sky_view)"),
        Column("ground", "From the ground", _DAILY, _ENERGY,
               "IF([sun.sunset]=0,0,[sun.horizontal]*ground_reflectance*(1-sky_view))"),
        Column("total", "Sun on the dryer", _DAILY, _ENERGY, "[beam]+[sky]+[ground]", bold=True),
    ), across=True)
    # fmt: on


def draw_sun(builder: Builder) -> None:
    page = builder.page("Sun on the slope", (48, 11, *[9] * len(MONTHS)), landscape=True, one_page=False)
    method = (
        f"Each month's mean day, in {STEPS} steps from sunrise to sunset, under a sky that is equally bright all over. "
        "See Duffie and Beckman, Solar Engineering of Thermal Processes, chapters 1 and 2."
    )
    page.top("Sun on the slope", method).hide()
    page.sheet.freeze_panes = page.sheet.cell(1, _FIRST_MONTH)
    for label, formula, name, unit in (
        ("North is 1. The south mirrors it, and is -1", "IF(N(latitude_in_use)<0,-1,1)", "hemisphere", ""),
        ("Latitude, without its sign", "RADIANS(ABS(N(latitude_in_use)))", "latitude_angle", "radians"),
        ("Slope", "RADIANS(N(collector_slope_in_use))", "slope_angle", "radians"),
        ("Azimuth: 0 faces the equator, and west is positive", "RADIANS(N(collector_azimuth))",
         "azimuth_angle", "radians"),
        ("Share of the sky that the slope sees", "(1+COS(slope_angle))/2", "sky_view", ""),
        ("Reflectance of the ground", "0.2", "ground_reflectance", ""),
        ("Solar constant", f"{SOLAR_CONSTANT:g}", "solar_constant", "W/m²"),
        ("The year's clearness index", "SUMPRODUCT(sun_horizontal*sun_days)/SUMPRODUCT(sun_above*sun_days)",
         "year_clearness", ""),
    ):  # fmt: skip
        page.line(label, formula, name, unit, "0.000")
    page.heading("The mean day")
    page.table(_MEAN_DAY)
    cosines = _steps(page, "Cosine of the hour angle. The morning mirrors the afternoon", "COS({angle})")
    incidences = _steps(
        page,
        "Cosine of incidence on the slope, afternoon and morning together. It is 0 while the sun is behind the slope",
        "+".join(
            f"MAX({{slope_steady}}+{{slope_swing}}*{{cosine}}{sign}{{slope_side}}*SIN({{angle}}),0)" for sign in "+-"
        ),
    )
    page.heading("The day's sums, and the sun on the slope")
    page.table(_sums(cosines, incidences))
