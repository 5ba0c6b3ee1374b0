"""A catalogue formula's tree as Typst mathematics."""

import re

from kgrid._formulas.formula import Formula, parse_formula
from kgrid._formulas.parser import Node

_BINDING = {"+": 1, "-": 1, "negate": 1, "*": 2, "/": 3, "^": 3}


def equations(formula: Formula) -> list[str]:
    """K first, then each definition."""
    definitions = dict(formula.definitions)
    lines = [
        f"{_name(name)} = {_math(parse_formula(text, formula.frame, formula.c, definitions))}"
        for name, text in (("K", formula.expression), *formula.definitions)
    ]
    return lines + ([] if formula.c is None else [f"R = frac(xi, xi + {formula.c:g})"])


def _name(name: str) -> str:
    parts = re.fullmatch(r"(G|R|XI)([AB])|([A-Za-z]+)(\d)", name)
    if parts is None:
        return name if len(name) == 1 or name == "pi" else f'"{name}"'
    return f"{(parts[1] or parts[3]).replace('XI', 'xi')}_{parts[2] or parts[4]}"


def _math(node: Node, binding: int = 0) -> str:
    kind, parts = node.kind, node.children
    if kind in ("number", "name"):
        return node.text if kind == "number" else _name(node.text)
    own = _BINDING.get(kind, 9)
    if kind == "/":
        text = f"frac({_math(parts[0])}, {_math(parts[1])})"
    elif kind == "^":
        text = f"{_math(parts[0], 4)}^({_math(parts[1])})"
    elif kind == "negate":
        text = f"-{_math(parts[0], 2)}"
    elif kind == "if":
        text = (
            f'cases(display({_math(parts[1])}) quad & "if" {_math(parts[0])}, '
            f'display({_math(parts[2])}) quad & "otherwise")'
        )
    elif kind in ("sqrt", "abs", "min", "max"):
        text = f"{kind}({', '.join(map(_math, parts))})"
    else:
        sign = {
            "*": "times" if parts[1].kind == "number" else "thin",
            "and": '"and"',
            "or": '"or"',
            "==": "=",
        }.get(kind, kind)
        level = _BINDING.get(kind, 0)
        text = f"{_math(parts[0], level)} {sign} {_math(parts[1], level + (kind == '-'))}"
    return f"({text})" if own < binding else text
