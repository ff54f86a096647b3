"""Choosing among options that share a without, and so exclude each other. Staying with the without adds nothing."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from xlcalc.appraisal.methods.comparison.options import Change
from xlcalc.finance.irr import credible_irrs
from xlcalc.finance.time_value import present_worth

#: A change of choice is looked for at discount rates from 0 up to this.
HIGHEST_RATE = 1.0
#: Net present values are compared to this many decimals, so that rounding decides nothing.
DECIMALS = 6


@dataclass(frozen=True)
class Rivals:
    changes: list[Change]

    @classmethod
    def of(cls, change: Change, among: list[Change]) -> "Rivals":
        return cls([each for each in among if each.without is change.without])

    @property
    def leader(self) -> Change:
        return max(self.changes, key=lambda each: round(each.npv, DECIMALS))

    @property
    def economic_leader(self) -> Change:
        return max(self.changes, key=lambda each: round(each.economic_npv, DECIMALS))

    def _best(self, worths: list[float]) -> str:
        """Of equals, the without comes first, and then the options in their order."""
        names = [self.changes[0].without.name, *(each.name for each in self.changes)]
        return names[int(np.argmax(np.round([0.0, *worths], DECIMALS)))]

    def best_at(self, rate: float) -> str:
        return self._best([float(present_worth(rate, each.net)) for each in self.changes])

    @property
    def best(self) -> str:
        return self._best([each.npv for each in self.changes])

    @property
    def economic_best(self) -> str:
        return self._best([each.economic_npv for each in self.changes])

    def grant_for(self, name: str) -> float:
        """Return the sum in year 0 that makes an option, or the without, as good for the owners as their best."""
        own = next((each.npv for each in self.changes if each.name == name), 0.0)
        return max(self.leader.npv, 0.0) - own

    def next_choice(self, rate: float, limit: float) -> tuple[float | None, str | None]:
        """Return the first discount rate, going from `rate` to `limit`, at which the best changes, and the new best."""
        best = self.best
        flows = [0 * self.changes[0].net, *(each.net for each in self.changes)]
        own = next((each.net for each in self.changes if each.name == best), flows[0])
        ties = {tie for other in flows for tie in credible_irrs(own - other) if (tie - rate) * (limit - tie) > 0}
        for start, end in pairwise([rate, *sorted(ties, reverse=limit < rate), limit]):
            if (other := self.best_at((start + end) / 2)) != best:
                return start, other
        return None, None
