"""Where the appraised array loses: another size, or another fuel price, at which one would not."""

import math
from collections.abc import Iterator

import numpy as np

from xlcalc.appraisal.core.findings import Remark
from xlcalc.appraisal.core.method import area_text, money_text
from xlcalc.appraisal.methods.lifecycle.economics import project_worth
from xlcalc.appraisal.methods.lifecycle.sweep import Sweep, closed_in
from xlcalc.arrays import FloatArray
from xlcalc.inputs.schema import Values

_PARTS_OF_A_MODULE = np.geomspace(0.02, 0.9, 16)


def _worth(found: Sweep) -> FloatArray:
    return project_worth(found.designer.dryer.values, found.heat)


def _with_no_collector(found: Sweep) -> float:
    """Return what a cheaper backup heat would gain by itself, which is no reason to build any size."""
    bare = found.heat.with_no_collector()
    return max(float(project_worth(found.designer.dryer.values, bare)), 0.0)


def _worth_doing(swept: Sweep) -> Iterator[str]:
    """The search is for the owners, whom a grant draws to too large an array, and a dear loan to too small a one."""
    found = closed_in(swept, _worth)
    worth, values = found.ranked(_worth(found)), found.designer.dryer.values
    best = int(np.argmax(worth))
    if worth[best] <= _with_no_collector(found):
        return
    owners = float(found.savings[best])
    yield (
        f"At {area_text(found.heat.area[best])} the project would be worth doing: it gains "
        f"{money_text(worth[best], values)} before any grant, loan or tax. After them the owners "
        f"{'gain' if owners > 0 else 'lose'} {money_text(abs(owners), values)}. Set `collector_area` to see it."
    )


def _under_one_module(swept: Sweep) -> Iterator[str]:
    found = Sweep.of(swept.designer, _PARTS_OF_A_MODULE)
    gain = found.ranked(np.minimum(found.savings, _worth(found) - _with_no_collector(found)))
    if gain.max() > 0:
        yield (
            f"The search is in whole modules, and one is too large for this dryer. About "
            f"{area_text(found.heat.area[np.argmax(gain)])} would be worth doing: set `collector_area` to see it."
        )


def other_sizes(swept: Sweep, figures: Values) -> Iterator[str]:
    """Return the notes. The monthly method is an upper bound, and a known fraction has no size, so they get none."""
    values = swept.designer.dryer.values
    if swept.tries_every_count or values["solar_fraction"] is not None:
        return
    if figures["project_npv"] <= 0:
        yield from _worth_doing(swept)
    if swept.best_savings > 0:
        return
    if swept.best == 1 and values["collector_area"] is None:
        yield from _under_one_module(swept)
    if values["backup_fuel_price"] is not None or values["backup_efficiency"] is not None:
        return  # a dearer fuel would then favour the backup, and not the sun
    if (price := figures["break_even_fuel_price_any_area"]) and price > values["fuel_price"] > 0:
        digits = 2 if price >= 0.1 else 4
        each = f"{money_text(math.ceil(price * 10**digits) / 10**digits, values, digits)} per {values['fuel_unit']}"
        yield Remark(f"The owners would gain at some size if `fuel_price` were over {each}.")
