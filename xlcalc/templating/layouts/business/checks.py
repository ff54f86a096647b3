"""What the business plan's workbook checks of itself."""

from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, EXPORTS, GAINS, OPEN_SUN, SELLS, crop_place
from xlcalc.arrays import MONTHS
from xlcalc.templating.check_sheets import Check, agreement
from xlcalc.templating.layouts._bill import bill_check
from xlcalc.templating.layouts.business import loan
from xlcalc.templating.layouts.business.choosing import CLIMATE_CHECKS

_SCALE = "MAX(project_cost,MAX(sheet_assets),-MIN(sheet_assets),MAX(sheet_credit),annual_sales)"
_SHARE = '(line_basis="sales")'
_WHOLE_LINES = (
    f'(line_name<>"")*(line_kind<>"")*(line_basis<>"")*({_SHARE}*(line_share<>"")+(1-{_SHARE})*(line_amount<>""))'
)


def _crop_checks(prefix: str) -> tuple[Check, ...]:
    crop, unused = crop_place(prefix), f"COUNT({prefix}wet_mass)=0"
    moistures = f"COUNT({prefix}initial_moisture_in_use,{prefix}final_moisture_in_use)"
    dries = f"AND({moistures}=2,{prefix}water_share>0.000000001)"
    prices = (
        f'IF(earns_by="sale",COUNT({prefix}raw_price,{prefix}product_price)=2,'
        f'IF(earns_by="fee",ISNUMBER({prefix}drying_fee),{prefix}price_used>0))'
    )
    gaps = "+".join(f"MOD(COUNT({prefix}{price}_price_index),{len(MONTHS)})" for price in ("raw", "product"))
    # A typed moisture that equals the stand-in can be told from it only by a run, which has then accepted it.
    typed = ",".join(f"{prefix}{end}_moisture_in_use<>listed_{prefix}{end}_moisture" for end in ("initial", "final"))
    return (
        Check(f"The {crop} crop is picked from the list, or has moistures of your own typed",
              f'OR({prefix}crop="",row_of_{prefix}crop>0,{typed},input_changes=0)', True),
        Check(f"The {crop} crop's final moisture is below its initial moisture", f"OR({unused},{dries})", True),
        Check(f"The {crop} crop on offer in one month alone has 0 in the others", f"COUNT({prefix}wet_mass)<>1", True),
        Check(f"The {crop} crop has its two prices; or its fee; or its sun-dried price and a gain",
              f"OR({unused},is_priced=0,{prices})", True),
        Check(f"The {crop} crop's price indexes are filled in for all twelve months, or for none", f"{gaps}=0", True),
    )  # fmt: skip


# fmt: off
CHECKS = (
    Check("The balance sheet balances in every year", agreement("0", "MAX(sheet_gap)", _SCALE)),
    Check("The months add up to the yearly cash flow",
          agreement("INDEX(cash_cash,years+1)-INDEX(sheet_credit,years+1)",
                    f"INDEX(timeline_balance,{len(MONTHS)}*years)", _SCALE)),
    Check("The means of finance add up to the cost", agreement("project_cost", "own_funds+loan_amount+grant_amount")),
    Check("The principal repaid is the loan", agreement("loan_amount", "SUM(debt_principal)")),
    Check("No more is dried than is on offer", "SUM(month_taken)<=SUM(month_offered)*(1+check_tolerance)"),
    *CLIMATE_CHECKS,
    Check("Fresh crop on offer is above 0 kg in at least one month",
          "SUM(wet_mass,second_wet_mass,third_wet_mass)>0", True),
    Check("Working days are filled in for all twelve months, or for none",
          f"MOD(COUNT(working_days),{len(MONTHS)})=0", True),
    *loan.CHECKS,
    bill_check(),
    Check("Each of your own lines has a name, a kind, what it is counted by, and an amount or a share",
          f"4*SUMPRODUCT({_WHOLE_LINES})=COUNTA(line_name,line_kind,line_basis,line_amount,line_share)", True),
    Check("An own line that is a share of sales has its yearly rise left empty",
          f'SUMPRODUCT({_SHARE}*(line_escalation<>""))=0', True),
    Check("Each own line's last year is no earlier than its first",
          'SUMPRODUCT((line_last_year<>"")*(line_first_year>line_last_year))=0', True),
    Check("With known_income, Your own lines has a line of income, and the dryer's area is typed",
          'OR(is_priced=1,AND(COUNTIF(line_kind,"income")>0,ISNUMBER(dryer_area)))', True),
    Check("With open_sun as the dryer, it earns by sale or fee, and not by gain",
          f"NOT({(GAINS & OPEN_SUN).formula})", True),
    Check("Buyers' currency, if not your own, and Exchange rate are both filled in, or both empty",
          f'OR(NOT({SELLS.formula}),IF({EXPORTS.formula},AND(sales_currency<>"",'
          'OR(sales_currency<>currency,exchange_rate=1)),sales_currency=""))', True),
    Check("A supplier's figure has the batch's kg, days and month, and the area of a unit or the dryer",
          'OR(COUNTA(batch_mass,batch_days)+is_solar*COUNTA(batch_month)=0,AND(COUNTA(batch_mass,batch_days)=2,'
          "COUNTA(batch_month)>=is_solar,COUNT(unit_area,dryer_area)>0))", True),
    Check("The heater has a fuel price, and a fuel that is sold in that unit or its net heat typed",
          "OR(has_heater=0,AND(ISNUMBER(fuel_price),fuel_energy_used>0))", True),
    Check("Packaging is filled in, with 0 if there is none", 'OR(earns_by<>"sale",ISNUMBER(packaging_cost))', True),
    *(check for prefix in CROP_PREFIXES for check in _crop_checks(prefix)),
)
# fmt: on
