"""The worksheet function for what a solar dryer can dry."""

from typing import Any

import numpy as np

from xlcalc.arrays import Numeric
from xlcalc.functions.registry import worksheet
from xlcalc.functions.simulation import MONTH, SITE, inputs_for
from xlcalc.inputs.spec import Input, text


@worksheet(
    "DRYERCAPACITY",
    Input("area", "Area that catches the sun, or that of a fuel dryer's trays, in m².", None, high=1e6),
    SITE,
    (text("crop", "A crop of the library, such as mango. Its moistures can be replaced in the design.", None), "whole"),
    (text("dryer_type", "cabinet, tunnel, greenhouse, indirect, open_sun or fuel. Blank: tunnel.", None), "whole"),
    MONTH,
    (text("design", "A range of business input names, each with its value beside it.", None), "whole"),
    example=(36, "Kano", "Mango", "tunnel"),
)
def dryer_capacity(
    area: Numeric, site: Any, crop: Any, dryer_type: Any = None, month: Numeric = None, design: Any = None
) -> Any:
    """Kg of prepared crop that a solar dryer can take in a year or in one month, if there is always enough.

    It is the lesser of what the sun dries and what the trays hold. Any wet_mass in `design` is ignored. What `design`
    leaves out is as in the business template.
    """
    from xlcalc.appraisal.methods.business.capacity import dry, sun_on_dryer
    from xlcalc.appraisal.methods.business.choices import HEATED

    # A supplier's figure with no unit_area is for this very dryer.
    whole = {"dryer_area": area} if np.ndim(area) == 0 and area >= 0.01 else {}
    values = inputs_for("business", site, design, crop=crop, dryer_type=dryer_type or "tunnel", **whole)
    limits = dry(values, sun_on_dryer(values), 1.0).crops[""]
    each = limits.tray_limit if HEATED.holds(values) else np.minimum(limits.sun_limit, limits.tray_limit)
    return area * (each.sum() if month is None else each[np.asarray(month, dtype=int) - 1])
