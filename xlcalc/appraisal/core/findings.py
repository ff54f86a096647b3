"""A finding: one sentence about an appraisal, with how grave it is and the inputs that it concerns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from xlcalc.inputs.schema import Schema

#: Worst first. A question is answered no; the answer is in doubt; something to check; a question is answered yes;
#: and what is neither good nor bad. The first two keep a verdict from saying that it pays.
FAIL, WARNING, NOTE, PASS, FACT = LEVELS = ("fail", "warning", "note", "pass", "fact")
GRAVE = (FAIL, WARNING)

_NAMED = re.compile(r"`(\w+)`")


class Caution(str):
    """A run's note that puts the answer in doubt. `headline` says so in at most 17 words."""

    headline: str

    def __new__(cls, text: str, headline: str = "In doubt: read the warning before you rely on this.") -> "Caution":
        caution = super().__new__(cls, text)
        caution.headline = headline
        return caution


class Remark(str):
    """A run's note that is neither good nor bad, such as where a figure came from."""


@dataclass(frozen=True)
class Finding:
    level: str
    text: str
    inputs: tuple[str, ...] = ()
    #: The question that it answers, if any.
    question: str | None = None
    #: How it reads when it is the worst.
    headline: str = ""
    #: The topic of the verdict that it comes from. A finding with none is a run's note, which no formula can tell.
    topic: str | None = None

    @property
    def line(self) -> str:
        return f"{self.question} {self.text}" if self.question else self.text

    def as_json(self) -> dict[str, Any]:
        return {"level": self.level, "text": self.text, "inputs": list(self.inputs), "question": self.question}


def listed(names: Iterable[str]) -> str:
    """Return inputs' names as a note writes them."""
    return ", ".join(f"`{name}`" for name in dict.fromkeys(names))


def with_labels(schema: Schema, text: str) -> str:
    """Return text in which each input's name in backticks has become its label."""
    return _NAMED.sub(lambda found: f"“{schema.label_of(found[1])}”" if found[1] in schema.inputs else found[0], text)


def named_in(schema: Schema, text: str) -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(_NAMED.findall(text)) if name in schema.inputs)


def finding_of(schema: Schema, note: str) -> Finding:
    text, inputs = with_labels(schema, note), named_in(schema, note)
    if isinstance(note, Caution):
        return Finding(WARNING, str.__str__(text), inputs, headline=with_labels(schema, note.headline))
    return Finding(FACT if isinstance(note, Remark) else NOTE, str.__str__(text), inputs)


def worst_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Return each finding once. Those of one level keep their order."""
    return tuple(sorted(dict.fromkeys(findings), key=lambda finding: LEVELS.index(finding.level)))
