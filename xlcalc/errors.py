"""The errors that xlcalc raises. Each message is written for the user, and names the place and the cause."""


class XlcalcError(ValueError):
    """Base of every error that the user can put right. `problems` holds one sentence for each fault."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)

    def place(self, where: str) -> None:
        """Say where the fault lies, ahead of each problem."""
        self.problems = tuple(f"{where}: {problem}" for problem in self.problems)
        self.args = self.problems


class InputError(XlcalcError):
    """An input is missing, unreadable or of the wrong kind. In a cell: #VALUE!."""


class RangeError(InputError):
    """A number lies outside what is allowed. In a cell: #NUM!."""


class UnknownNameError(InputError):
    """No site, material or input has this name. In a cell: #N/A."""


class NoAnswerError(XlcalcError):
    """The inputs are sound but the question has no answer: it never pays back, there is no IRR. In a cell: #N/A."""
