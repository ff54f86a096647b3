"""How close a business workbook's table of sizes comes to the best: python -m benchmarks.live_sizes [PLANS]"""

import sys

import numpy as np

import xlcalc
from tests.support.plans import picked_plan
from tests.support.typing_in import blank_plan, figure, recalculated, typed_in
from tests.support.workbooks import QUICK


def main(plans: int = 200) -> None:
    blank, exact, shortfalls, flipped = blank_plan(), 0, [], 0
    for seed in range(plans):
        plan = picked_plan(seed)
        if "dryer_area" in plan:
            continue
        book, best = recalculated(typed_in(blank, **plan)), xlcalc.appraise(template="business", **plan, **QUICK)
        npv = figure(book, "project_npv")
        exact += figure(book, "area") == best["area"]
        flipped += (npv > 0) != (best["project_npv"] > 0)
        shortfalls.append((best["project_npv"] - npv) / max(abs(best["project_npv"]), best["investment"]))
        if shortfalls[-1] > 0.005:
            print(f"seed {seed}: {figure(book, 'area'):g} m² and {shortfalls[-1]:.1%} less than {best['area']:g}")
    print(f"{len(shortfalls)} plans. The same area in {exact}, and another answer to the first question in {flipped}.")
    print("Net present value forgone, over the greater of the best one and the investment:")
    print(", ".join(f"P{share} {np.percentile(shortfalls, share):.3%}" for share in (50, 95, 99, 100)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
