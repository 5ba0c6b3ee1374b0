"""The vector path for any springs: Laguerre's iteration on a polynomial, then a proof by count."""

import math

import numpy as np

from kgrid._solver.compiler import BLOCK, COEFFICIENTS, Floats, Work, called, fma, inlined
from kgrid._solver.equation import (
    W_EULER,
    W_MAX,
    XI,
    Pair,
    column_terms,
    determinant,
    roots_below,
    spring_pair,
    tidy,
)

SEARCH = np.array(COEFFICIENTS["signed"]["search"])
SINC, BEND = (np.array(table) for table in COEFFICIENTS["signed"]["half_angle"])
NOISE = COEFFICIENTS["signed"]["noise"]
TERMS, HALF_ANGLE_TERMS = len(SEARCH), len(SINC)
ENCLOSURE = 2e-10  # relative half-width in q; the secant inside it is far closer
SETTLED = 1e-4  # convergence is cubic, so a step this small is the last
MAX_PASSES = 8
DEGREE = 2.5  # Laguerre's n: near 2, which is exact for a close pair of roots
_COLUMNS = ("a", "b", "kappa", "s_a", "f_a", "s_b", "f_b", "s", "f", "w", "open", "low", "high")
FIELDS = [
    *((name, "f8", BLOCK) for name in (*_COLUMNS, "mode", "q", "value", "slope", "curve")),
    ("series", "f8", (TERMS, BLOCK)),
    ("cell", "i8", BLOCK),
]


@inlined
def bounded(pair: Pair) -> Pair:
    scale = 1.0 / (abs(pair[0]) + pair[1])
    return pair[0] * scale, pair[1] * scale


@inlined
def horner(table: Floats, w: float) -> float:
    value = table[HALF_ANGLE_TERMS - 1]
    for k in range(HALF_ANGLE_TERMS - 2, -1, -1):
        value = fma(value, w, table[k])
    return value


@inlined
def laguerre_step(value: float, slope: float, curve: float) -> float:
    """The step to the next root at which the function falls; `curve` is half its second slope."""
    spread = (DEGREE - 1.0) * ((DEGREE - 1.0) * slope * slope - 2.0 * DEGREE * value * curve)
    return DEGREE * value / (math.sqrt(max(spread, 0.0)) - slope)


@inlined
def examine(work: Work, i: int, w: float, sinc: float, bend: float) -> tuple[float, int]:
    """The determinant at w and the count of roots below; the count is -1 if rounding could sway it."""
    a, b, lateral = (work.s_a[i], work.f_a[i]), (work.s_b[i], work.f_b[i]), (work.s[i], work.f[i])
    column = column_terms(sinc - w * bend, sinc, bend, w, lateral)
    value = determinant(column, a, b)
    sizes = (2.0, 1.0, 2.0 * (lateral[0] + 4.0 * w * lateral[1]), lateral[0] + 4.0 * lateral[1])
    noise = 2.0 * NOISE * determinant(sizes, (abs(a[0]), a[1]), (abs(b[0]), b[1]))
    count = roots_below(column, a, b, value)
    return value, (count if abs(value) > noise + 1e-280 else -1)


@inlined
def start_search(work: Work, measure: int, b0: float, c: float) -> None:
    """Write each determinant as a polynomial in w that is positive at 0, and step off from 0."""
    for i in range(BLOCK):
        work.s_a[i], work.f_a[i] = bounded(spring_pair(work.a[i], measure, b0, c))
        work.s_b[i], work.f_b[i] = bounded(spring_pair(work.b[i], measure, b0, c))
        work.s[i], work.f[i] = bounded(spring_pair(work.kappa[i], XI, b0, c))
    for i in range(BLOCK):
        unloaded, negative = examine(work, i, 0.0, 1.0, 1.0 / 3.0)
        work.mode[i] = negative + 1
        s, f = math.copysign(work.s[i], unloaded), math.copysign(work.f[i], unloaded)
        both, neither = work.s_a[i] * work.s_b[i], work.f_a[i] * work.f_b[i]
        one = work.s_a[i] * work.f_b[i] + work.s_b[i] * work.f_a[i]
        # κB/u⁴ + W/u, in the order of the functions in SEARCH; the columns are free until later.
        work.value[i], work.slope[i], work.curve[i] = s * both, s * one, s * neither + f * both
        work.low[i], work.high[i] = f * neither, f * one
    for k in range(TERMS):
        c0, c1, c2, c3, c4 = SEARCH[k, 0], SEARCH[k, 1], SEARCH[k, 2], SEARCH[k, 3], SEARCH[k, 4]
        for i in range(BLOCK):
            braced = fma(work.value[i], c0, fma(work.slope[i], c1, work.curve[i] * c2))
            work.series[k, i] = fma(work.low[i], c3, fma(work.high[i], c4, braced))
    for i in range(BLOCK):
        value, slope, curve = work.series[0, i], work.series[1, i], work.series[2, i]
        w = laguerre_step(value, slope, curve)
        # A rise at 0 means a root just below 0, which steps leave slowly: start past the crest.
        work.w[i] = max(w, min(-1.2 * slope / curve, 0.5 * W_MAX)) if slope > 0.0 else w
        work.open[i] = 1.0


@inlined
def refine(work: Work) -> bool:
    """One step for each cell that has not settled. A cell's steps never depend on its neighbours."""
    for i in range(BLOCK):
        w = work.w[i]
        value, slope, curve = work.series[TERMS - 1, i], 0.0, 0.0
        for k in range(TERMS - 2, -1, -1):
            curve = fma(curve, w, slope)
            slope = fma(slope, w, value)
            value = fma(value, w, work.series[k, i])
        work.value[i], work.slope[i], work.curve[i] = value, slope, curve
    unsettled = 0
    for i in range(BLOCK):
        step = laguerre_step(work.value[i], work.slope[i], work.curve[i])
        step = step if work.open[i] > 0.0 else 0.0
        work.w[i] += step
        moving = abs(step) > SETTLED * abs(work.w[i])
        work.open[i] = 1.0 if moving else 0.0
        unsettled += moving
    return unsettled > 0


@inlined
def probe(work: Work, factor: float, passed: int, values: Floats) -> None:
    """Keep the determinant at factor·w if just `passed` positive roots lie below; else NaN."""
    for i in range(BLOCK):
        w = factor * work.w[i]
        work.value[i], work.slope[i] = horner(SINC, w), horner(BEND, w)
    for i in range(BLOCK):
        value, count = examine(work, i, factor * work.w[i], work.value[i], work.slope[i])
        values[i] = value if (count >= 0) & (count + 1 - passed == work.mode[i]) else math.nan


@called
def solve_signed(work: Work, measure: int, b0: float, c: float) -> None:
    """Fill `work.q` and `work.mode`, with NaN in q wherever the root is not enclosed."""
    start_search(work, measure, b0, c)
    for _ in range(MAX_PASSES):
        if not refine(work):
            break
    probe(work, 1.0 - ENCLOSURE, 0, work.low)
    probe(work, 1.0 + ENCLOSURE, 1, work.high)
    for i in range(BLOCK):
        w, low, high = work.w[i], work.low[i], work.high[i]
        root = w + w * ENCLOSURE * (low + high) / (low - high)
        enclosed = (w > 0.0) & (w < W_MAX) & (work.mode[i] > 0.0)
        work.q[i] = tidy(root * (1.0 / W_EULER)) if enclosed else math.nan
