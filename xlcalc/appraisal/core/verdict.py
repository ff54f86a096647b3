"""A method's verdict, declared once. Python words it here, and `templating.verdict_sheet` turns it into formulas."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlcalc.appraisal.core.findings import GRAVE, PASS, WARNING, Finding, named_in, with_labels
from xlcalc.appraisal.core.phrases import phrase_text
from xlcalc.inputs.conditions import ALWAYS, Condition
from xlcalc.inputs.schema import Schema

WORTH_DOING = "Is the project worth doing?"
OWNERS_GAIN = "Do the owners gain, after grant, loan and tax?"
PAYS_ITS_WAY = "Can it pay its way?"
OWN_FIGURES = "Are the prices and rates your own?"
PAYS = "It pays."
#: What follows the worst finding in a headline, while examples bear on it.
ON_EXAMPLES = "That is on example figures, not yours."

#: True in a workbook whose inputs have changed since its last run. A run itself is never out of date.
CHANGED = Condition(lambda known: False, "input_changes>0", ())
_ANY_EXAMPLES = Condition(lambda known: bool(known["example_inputs"]), 'example_inputs<>"none"', ())


@dataclass(frozen=True)
class Case:
    """One thing that may be said. `text` and `headline` are phrases, and may name inputs in backticks."""

    level: str
    when: Condition
    text: str
    #: At most 17 words, for a case that fails or warns. A note's is a proviso, which follows "It pays."
    headline: str = ""
    #: The inputs concerned, besides those that the text names.
    inputs: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.level in GRAVE and not self.headline:
            raise ValueError(f"a grave case needs a headline: {self.text}")


@dataclass(frozen=True)
class Topic:
    """Of its cases, the first that holds is said; if none does, nothing is. Its cell is named verdict_KEY."""

    key: str
    cases: tuple[Case, ...]
    question: str | None = None


EXAMPLES = Topic(
    "examples",
    (
        Case(WARNING, _ANY_EXAMPLES, "No. These are still examples: {example_labels}.", ON_EXAMPLES),
        Case(PASS, ALWAYS, "Yes. No example bears on the result."),
    ),
    OWN_FIGURES,
)


@dataclass(frozen=True)
class Verdict:
    """Of findings that are equally grave, the headline names the first."""

    topics: tuple[Topic, ...]
    #: The headline when nothing fails or warns, and no example bears on it.
    sound: str = "It pays. All three answers are yes, on your own figures."
    #: The headline when only examples stand in the way of that.
    on_examples: str = "No verdict yet: it would pay on the example figures, but they are not yours."
    #: Said of any appraisal, and never the reason for a headline.
    examples: Topic = EXAMPLES

    @property
    def in_order(self) -> tuple[Topic, ...]:
        """The questions, whose figures they are, and then the rest."""
        asked = [topic for topic in self.topics if topic.question]
        return (*asked, self.examples, *(topic for topic in self.topics if not topic.question))

    def findings(self, schema: Schema, known: Mapping[str, Any]) -> list[Finding]:
        """Return what is said, given the inputs, the results and the facts."""
        found = []
        for topic in self.in_order:
            case = next((case for case in topic.cases if case.when.holds(known)), None)
            if case is None:
                continue
            text, headline = (phrase_text(with_labels(schema, each), known) for each in (case.text, case.headline))
            concerned = [*named_in(schema, case.text), *case.inputs]
            if topic is self.examples:
                concerned += [name.partition("[")[0] for name in known["example_inputs"]]
            found.append(
                Finding(case.level, text, tuple(dict.fromkeys(concerned)), topic.question, headline, topic.key)
            )
        return found

    def headline(self, worst_first: Sequence[Finding], known: Mapping[str, Any]) -> str:
        grave = [finding for finding in worst_first if finding.level in GRAVE]
        on_examples = any(finding.topic == self.examples.key for finding in grave)
        worst = next((finding for finding in grave if finding.topic != self.examples.key), None)
        if worst is not None:
            return f"{worst.headline} {ON_EXAMPLES}" if on_examples else worst.headline
        if on_examples:
            return phrase_text(self.on_examples, known)
        proviso = next((finding.headline for finding in worst_first if finding.headline), None)
        return phrase_text(self.sound, known) if proviso is None else f"{PAYS} {proviso}"


def whole_verdict(headline: str, findings: Iterable[Finding]) -> str:
    """Return the headline, what is said of each topic, and the run's warnings, a line each."""
    return "\n".join([headline, *(finding.line for finding in findings if finding.topic or finding.level in GRAVE)])
