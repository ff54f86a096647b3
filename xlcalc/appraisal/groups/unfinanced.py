"""The three answers of a method that knows no grant, loan or tax."""

from xlcalc.appraisal.core.findings import FAIL, PASS
from xlcalc.appraisal.core.verdict import OWNERS_GAIN, PAYS_ITS_WAY, WORTH_DOING, Case, Topic
from xlcalc.inputs.conditions import ALWAYS, Condition, exceeds

#: The headline of such a method claims no more than it has counted.
SOUND = "It pays. That is on your own figures, and before any grant, loan or tax."


def unfinanced_answers(gain: str, period: str, is_short: Condition, shortage: str) -> tuple[Topic, ...]:
    """`gain` names the result, over `period`. `shortage` says how cash is short while `is_short` holds."""
    gains, amount = exceeds(gain, 0), f"{{{gain}:amount}}"
    loses = f"It does not pay. It loses {amount}."
    none = "This method counts no grant, loan or tax."
    project = (
        Case(PASS, gains, f"Yes. It gains {amount} {period}."),
        Case(FAIL, ALWAYS, f"No. It loses {amount} {period}.", loses),
    )
    owners = (
        Case(PASS, gains, f"Yes, if they pay for it themselves. {none}"),
        Case(FAIL, ALWAYS, f"No, if they pay for it themselves. {none}", loses),
    )
    cash = (
        Case(FAIL, is_short, f"No: {shortage}.", f"It cannot pay its way: {shortage}."),
        Case(PASS, ALWAYS, "Yes. It meets its running costs, and no loan is counted."),
    )
    return (
        Topic("project", project, WORTH_DOING),
        Topic("owners", owners, OWNERS_GAIN),
        Topic("cash", cash, PAYS_ITS_WAY),
    )
