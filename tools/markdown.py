"""What the generated pages share."""

GENERATED = "<!-- Made by `python -m tools.refresh` from the declarations in the code. -->\n"


def table(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (headings, ("---",) * len(headings), *rows))
