"""Find the symbols in plain text, so that figures, LaTeX and the booklet can each set them in italics."""

import re
from collections.abc import Callable

from kgrid._restraints.measures import Measure

# A, B, E, I, a and m are mostly left out: alone, they are more often an end, a table, a word or a unit.
_SYMBOL = re.compile(
    r"(?<![^\W\d])(?<![.'’])(?:(?P<base>[A-Za-zξηκψμτγβΣλ])_(?P<index>[A-Za-z0-9]{1,3})"
    r"|(?P<alone>EI|[KkS]L|t[INP]|sP|[Ia](?=/)|b(?!\))|(?<=of |to |'s )I|^[IVa]$|[BEIW](?= = )"
    r"|[EI](?= is | varies)|(?<=modulus )E|(?<=area )I|(?<![\d] )m(?= = | E?I| holds| from)|(?<=factor )m"
    r"|[GHKLMNPQRSchklnqstuxy]|[ξηκψμτγβθλ]))(?![^\W²³]|['’]|-\d)"
)


def with_symbols(text: str, symbol: Callable[[str, str], str], plain: Callable[[str], str]) -> str:
    """The text with each symbol passed to `symbol`, with its subscript, and the rest to `plain`."""
    parts, done = [], 0
    for found in _SYMBOL.finditer(text):
        parts += [
            plain(text[done : found.start()]),
            symbol(found["base"] or found["alone"], found["index"] or ""),
        ]
        done = found.end()
    return "".join([*parts, plain(text[done:])])


def plain_k(measure: Measure) -> str:
    """The factor's symbol in small text, which has no room for subscripts."""
    return "K" if "_" in measure.k_symbol else measure.k_symbol
