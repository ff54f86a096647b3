"""How workings read a table that users lengthen, shorten and sort."""


def line_of(name: str, place: str, *, across: bool = False) -> str:
    """Return a formula for one line of an input's column. It is "" beyond the end, since rows may have been deleted.

    >>> line_of("item_price", "[line]")
    'IF([line]>ROWS(item_price),"",INDEX(item_price,[line]))'
    """
    return f'IF({place}>{"COLUMNS" if across else "ROWS"}({name}),"",INDEX({name},{place}))'
