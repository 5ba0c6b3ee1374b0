"""Fit a formula's named coefficients for the least worst-case error."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from kgrid._base.elementwise import Floats
from kgrid._base.minimax import Errors
from kgrid._formulas.coefficients import check_start, check_used, fitted, no_safe_fit, written_in
from kgrid._formulas.compare import SAFE, Region, Score, counted_points, region_of, score
from kgrid._formulas.evaluate import arithmetic
from kgrid._formulas.extremes import NEAREST, Span, nodes
from kgrid._formulas.formula import Formula, parse_formula
from kgrid._formulas.parser import Node, variables_named
from kgrid._restraints.conversion import converted

_TAKEN = ("ga", "gb", "xia", "xib", "ra", "rb")
_EXCHANGES = 8


@dataclass(frozen=True)
class Fit:
    """Fitted coefficients, the formula with them written in, and that very formula's score."""

    coefficients: dict[str, float]
    formula: Formula
    score: Score


def fit(
    frame: str,
    expression: str,
    start: Mapping[str, float],
    *,
    never_unsafe: bool = False,
    digits: int | None = None,
    g_range: Span | None = None,
    r_range: Span | None = None,
    max_k: float | None = None,
) -> Fit:
    """The coefficients, near their values in `start`, that make the worst error least.

    `never_unsafe` allows no error below zero. `digits` searches among coefficients of that many
    significant digits, so a rounded formula is still never unsafe if that was asked for.
    """
    region = region_of(frame, g_range, r_range, max_k)
    check_start(start, digits, _TAKEN)
    tree = parse_formula(expression, frame, None, variables_named(start))
    check_used(tree, start)
    r = nodes(region.span, 33)
    r = r[np.isin(r, (0, 1)) | (np.minimum(np.abs(r), np.abs(1 - r)) > 1e-4)]
    points = np.array(np.meshgrid(r, r)).reshape(2, -1)
    values = np.array(list(start.values()), dtype=float)
    # Fit on a sample; add the true extremes to it until they are no worse than the sample's.
    for _ in range(_EXCHANGES):
        errors = _sampled_errors(tree, list(start), region, points)
        values, coefficients = fitted(errors, values, list(start), never_unsafe, digits)
        text = written_in(expression, tree, coefficients)
        formula = Formula(text, frame, text)
        found = score(formula.name, formula, region)
        true = np.array([found.min_error_pct, found.max_error_pct]) / 100
        seen = errors(np.array(list(coefficients.values())))
        safe = not never_unsafe or true[0] >= SAFE
        if safe and true[0] > seen.min() - 1e-6 and true[1] < seen.max() + 1e-6:
            break
        worst = converted(np.transpose([found.min_at, found.max_at]), "g", "r", region.frame)
        points = np.hstack([points, worst, worst[::-1]])
    if not safe:
        raise no_safe_fit(found.min_error_pct, digits)
    return Fit(coefficients, formula, found)


def _sampled_errors(tree: Node, names: list[str], region: Region, points: Floats) -> Errors:
    # Just off the ideal ends, where plain arithmetic serves; the final score takes true limits.
    r_a, r_b = np.where(points == 0, NEAREST, np.where(points == 1, 1 - NEAREST, points))
    exact = region.exact(r_a, r_b)
    counted = counted_points(exact)
    ends, exact = {"GA": region.g(r_a[counted]), "GB": region.g(r_b[counted])}, exact[counted]
    return lambda values: arithmetic(tree, ends | dict(zip(names, values, strict=True))) / exact - 1
