"""What a business plan puts on its Summary."""

from xlcalc.appraisal.core.method import UNIT_PRICE
from xlcalc.appraisal.core.phrases import phrase_formula
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.layouts.business.accounts import cover_chart
from xlcalc.templating.layouts.business.capacity import capacity_chart
from xlcalc.templating.layouts.business.timeline import cash_chart, early_cash_chart
from xlcalc.templating.page import Page
from xlcalc.templating.summary_sheet import summary_sheet

_SEVERAL = "COUNT(second_wet_mass,third_wet_mass)>0"
_WHICH = f'IF({_SEVERAL},", main crop","")'
_PRICE = f'=IF(earns_by="fee","Drying fee",IF(earns_by="gain","Price of sun-dried crop","Selling price"))&{_WHICH}'
_TYPED_PRICE = 'IF(is_priced=0,"none",IF(earns_by="gain",crop_price,price_used))'


def _share(label: str, name: str) -> str:
    return f'="{label}"&IFERROR(" ("&FIXED(100*{name}/project_cost,0)&"%)","")'


# fmt: off
_FIGURES = (
    ("project_npv", "project_irr", "benefit_cost_ratio", "payback_years", "chance_of_loss", "area", "dried_mass",
     "co2_emitted"),
    ("life_cycle_savings", "irr", "min_dscr", "lowest_cash", "peak_credit", "effective_loan_rate",
     "turned_away_share", "break_even_mass"),
)
_BLOCKS = (
    ("Cost and means of finance", (
        ("Dryer and equipment", "investment", "¤", DASHED),
        ("Working capital", "working_capital_used", "¤", DASHED),
        ("Cost of the project", "project_cost", "¤", DASHED),
        (_share("Own funds", "own_funds"), "own_funds", "¤", DASHED),
        (_share("Loan", "loan_amount"), "loan_amount", "¤", DASHED),
        (_share("Grant", "grant_amount"), "grant_amount", "¤", DASHED),
        ("Besides: loan fee, paid by the owners", "loan_fee_amount", "¤", DASHED),
    )),
    ("A full year, at the prices typed", (
        ("Income", "annual_sales", "¤", DASHED),
        ("Running costs", "annual_sales-operating_surplus", "¤", DASHED),
        ("Operating surplus", "operating_surplus", "¤", DASHED),
        ("Net income, before interest and tax", "net_income", "¤", DASHED),
        (_PRICE, _TYPED_PRICE, "{sales} per kg {priced}", UNIT_PRICE),
        (f'="Break-even price"&{_WHICH}', "break_even_price", "{sales} per kg {priced}", UNIT_PRICE),
        # A cost that blends several crops says nothing beside one crop's price.
        ("Full cost of a kg", f'IF({_SEVERAL},"differs by crop",cost_per_kg)', "¤ per kg {priced}", UNIT_PRICE),
    )),
)
# fmt: on


def _for_the_committee(page: Page) -> None:
    top = page.row
    for column, (title, lines) in zip((1, 4), _BLOCKS, strict=True):
        page.row = top
        page.heading(title, column, 3)
        for label, formula, unit, number_format in lines:
            shown, bold = f'IF(run_banner<>"","",{formula})', formula in ("project_cost", "operating_surplus")
            page.line(label, shown, None, unit, number_format, column=column, bold=bold)


def draw_summary(builder: Builder) -> None:
    named = "&".join(f'IF({prefix}crop="","",", "&{prefix}crop)' for prefix in CROP_PREFIXES)
    crops = builder.sentence("crops_named", "The crops", named)
    term = phrase_formula("{years:years}, discounted at {discount_rate:%1}.")
    subtitle = f'IF(applicant="","",applicant&", ")&site&". "&IF({crops}="","",MID({crops},3,200)&". ")&{term}'
    close = 'IF(AND(dryer_area="",NOT(is_exact))," The area is close to the best, not exact.","")'
    subtitle += "&" + builder.sentence("area_is_close", "If the area is not exact", close)
    charts = capacity_chart(builder), cover_chart(builder), early_cash_chart(builder), cash_chart(builder)
    summary_sheet(builder, subtitle, _FIGURES, charts, findings_shown=6, chart_rows=11, draw_more=_for_the_committee)
