"""The vector path for 0 <= R <= 1, braced and sway: a fitted start, one Halley step, and a proof.

The determinant is F0(q) + x·F1(q) + y·F2(q), with x = R_A + R_B and y = R_A·R_B. The loops have no
branches and no calls, and are short enough for the processor to overlap their passes.
"""

import math

import numpy as np

from kgrid._solver.compiler import BLOCK, COEFFICIENTS, Floats, Work, called, fma, inlined
from kgrid._solver.equation import XI, G, tidy

ENCLOSURE = 4e-13  # relative half-width in q, twice that in K
# Constants, not arguments: LLVM will not vectorise a loop whose stores might change its tables.
BRACED, SWAY = (
    tuple(np.array(COEFFICIENTS[frame][table]) for table in ("start", "determinant", "bounds"))
    for frame in ("braced", "sway")
)
TERMS = len(BRACED[1])
FIELDS = [(name, "f8", BLOCK) for name in ("r_a", "r_b", "x", "y", "value", "slope", "curve")]


@inlined
def to_fixity(values: Floats, r: Floats, measure: int, b0: float, c: float) -> None:
    """R, or NaN for a negative restraint, which no later test accepts."""
    if measure == G:
        for i in range(BLOCK):
            r[i] = 1.0 / (1.0 + (c / b0) * values[i]) if values[i] >= 0.0 else math.nan
    elif measure == XI:
        for i in range(BLOCK):
            r[i] = 1.0 / (1.0 + c / values[i]) if values[i] >= 0.0 else math.nan
    else:
        for i in range(BLOCK):
            r[i] = values[i] if (values[i] >= 0.0) & (values[i] <= 1.0) else math.nan


@inlined
def cubic(c: Floats, row: int, x: float, y: float) -> float:
    first = fma(fma(fma(c[row, 3], x, c[row, 2]), x, c[row, 1]), x, c[row, 0])
    second = fma(fma(c[row, 6], x, c[row, 5]), x, c[row, 4])
    return fma(fma(fma(c[row, 9], y, fma(c[row, 8], x, c[row, 7])), y, second), y, first)


@inlined
def coefficient(table: Floats, k: int, x: float, y: float) -> float:
    return fma(table[k, 2], y, fma(table[k, 1], x, table[k, 0]))


@inlined
def find_root(work: Work, start_table: Floats, table: Floats, bounds: Floats) -> None:
    centre, q_low, q_high, noise, third = bounds[0], bounds[1], bounds[2], bounds[3], bounds[4]
    for i in range(BLOCK):
        x, y = work.r_a[i] + work.r_b[i], work.r_a[i] * work.r_b[i]
        work.x[i], work.y[i] = x, y
        work.q[i] = cubic(start_table, 0, x, y) / cubic(start_table, 1, x, y)

    for i in range(BLOCK):
        x, y, t = work.x[i], work.y[i], work.q[i] - centre
        value, slope, curve = coefficient(table, TERMS - 1, x, y), 0.0, 0.0
        for k in range(TERMS - 2, -1, -1):
            curve = fma(curve, t, slope)
            slope = fma(slope, t, value)
            value = fma(value, t, coefficient(table, k, x, y))
        work.value[i], work.slope[i], work.curve[i] = value, slope, curve

    for i in range(BLOCK):
        start, value, slope, curve = work.q[i], work.value[i], work.slope[i], work.curve[i]
        step = value * slope / (value * curve - slope * slope)  # Halley
        # Taylor's theorem: over q ± margin the determinant falls by more than all that is unknown
        # about it, so it changes sign there. In this range of q only the first root is a fall.
        margin = ENCLOSURE * start
        reach = abs(step) + margin
        residual = abs(fma(fma(curve, step, slope), step, value))
        unknown = residual + third * reach * reach * reach + noise * (start + work.x[i])
        fall = margin * (-slope - 2.0 * abs(curve) * reach)
        enclosed = (unknown < fall) & (start - reach > q_low) & (start + reach < q_high)
        work.q[i] = tidy(start + step) if enclosed else math.nan


@called
def solve_positive(work: Work, braced: bool, measure: int, b0: float, c: float) -> None:
    """Fill `work.q` from `work.a` and `work.b`, with NaN wherever the root is not enclosed."""
    to_fixity(work.a, work.r_a, measure, b0, c)
    to_fixity(work.b, work.r_b, measure, b0, c)
    if braced:
        find_root(work, BRACED[0], BRACED[1], BRACED[2])
    else:
        find_root(work, SWAY[0], SWAY[1], SWAY[2])
